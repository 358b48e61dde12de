package setup

import (
	"fmt"
	"slices"

	"snapscope/truss"
)

// Capture returns the file with its assembly, parameters, drive and view replaced, and all else kept.
func (f File) Capture(s Setup, view View) File {
	before := Resolve(Layer{}, f)
	s = s.tidied().withinLimits()
	preset := Default(s.Preset)
	f.Layer = Layer{Preset: s.Preset, Potential: s.Potential, Criterion: s.Criterion, View: view}
	f.Scatter = s.fittingScatter()
	if s.Units() != 2 || preset.Units() != 2 || s.mounts != "" || preset.rig {
		f.takeStructure(s.Structure)
	}
	if s.links != Chain {
		f.Links = s.links
		f.springs = s.springs
	}
	if s.SI || preset.SI {
		f.si = &s.SI
	}
	if !s.Pulsed() && (s.HasDrive() || preset.HasDrive()) {
		f.legs = &s.legs
	}
	for _, p := range s.Parameters() {
		listed := p.place != ofWhole && f.units != nil
		unused := p == Turn && !s.Pulsed() || p == Hold && s.Hold == 0
		if !listed && !unused {
			f.Set(p, p.Get(s))
		}
	}
	f.Scale = s.Scale
	f.Steps = slices.Clone(f.Steps)
	f.StepLines = nil
	for i, step := range f.Steps {
		f.Steps[i] = step.keptFor(before, s)
	}
	return f
}

// tidied returns s less what has been set to its default, and so needs no newer format.
func (s Setup) tidied() Setup {
	if s.mounts != "" && s.laws == nil {
		s.rebuild(s.specs(), nil, "")
	}
	if s.DeltaEnd() == truss.DeltaEnd && s.laws == nil {
		s.deltaEnd = 0
		s.hasEnd = false
	}
	return s
}

// Moved returns a remark for a setup that is saved with a value moved into its range, or else nothing.
func (s Setup) Moved() string {
	if s = s.tidied(); s == s.withinLimits() {
		return ""
	}
	return " (with what lay outside its range moved to the nearest end)"
}

// withinLimits returns s such that its file will open. Moving the end of a range can leave a drive outside it,
// and taking a grip from trusses narrows all their limits.
func (s Setup) withinLimits() Setup {
	clamp := func(p *Parameter, value float64) float64 { return min(max(value, p.Min), p.Max) }
	for _, p := range wholeTable {
		if value := clamp(p.In(s), p.Get(s)); value != p.Get(s) && (p != Turn || s.Pulsed()) {
			p.Set(&s, value)
		}
	}
	keys := s.legKeys()
	legs := unpackAll(s.legs, func(leg row) row { return leg })
	for i := range legs {
		for column := range keys {
			legs[i][column] = clamp(&keys[column], legs[i][column])
		}
	}
	s.legs = pack(legs...)
	return s
}

func (l *Layer) takeStructure(s Structure) {
	l.units = s.specs()
	l.laws = s.Laws()
	l.linkLaw = s.linkLawName()
}

// keptFor returns a step that was written for the setup before, such that it still opens with the one
// after. If it sets a unit or a law that is gone, it takes its assembly along. One with a task keeps its
// whole setup, on which the answer depends.
func (s Step) keptFor(before, after Setup) Step {
	if own := s.Setup(before); s.given() && s.Setup(after) != own {
		s.Layer = File{}.Capture(own, s.View).Layer
		return s
	}
	if _, err := s.misfit(after); err == nil {
		return s
	}
	if s.gives(Hold) && after.Legs() > 0 {
		s.legs = new(rows)
	}
	if _, err := s.misfit(after); err == nil {
		return s
	}
	own := s.Setup(before)
	if own.rig || after.rig { // their numbers have nothing in common
		view := s.View
		s.Layer = File{}.Capture(own, view).Layer
		return s
	}
	s.takeStructure(own.Structure)
	s.Links = own.links
	s.springs = own.springs
	if s.Slider != nil && own.Has(s.Slider) != nil {
		s.Slider = nil
	}
	return s
}

// version returns the first format that can hold the layer.
func (l Layer) version() int {
	version := l.Preset.row().version
	for p := range l.Values {
		version = max(version, p.version())
	}
	mounted := func(u unitSpec) bool { return u.law != "" || u.mount != usualMount }
	pushes := func(s truss.Spring) bool { return s.Weight < 0 }
	switch {
	case l.laws != nil, l.linkLaw != "", l.si != nil, len(l.Scatter) > 0, l.Links == Series, slices.ContainsFunc(l.units, mounted),
		slices.ContainsFunc(unpackAll(l.springs, row.spring), pushes):
		return 3
	case l.units != nil, l.Links != "", l.legs != nil, l.View == Memory:
		return max(version, 2)
	}
	return version
}

// version returns the first format that knows the parameter, which may be nil.
func (p *Parameter) version() int {
	switch {
	case p == nil:
		return 1
	case p.rank >= endRank:
		return 3
	case p.Of > 2, p == Turn, p == Hold:
		return 2
	}
	return 1
}

func (f File) version() int {
	version := f.Layer.version()
	for _, step := range f.Steps {
		version = max(version, step.version(), step.Slider.version())
		if step.given() {
			version = max(version, 3)
		}
	}
	return version
}

// Saved returns the text of the file with a setup and a view in place of its own. All that is written goes
// through here, since it reads the text back: a file that would not open must never replace one that does.
func (f File) Saved(s Setup, view View) ([]byte, error) {
	text := f.Capture(s, view).Encode()
	if len(text) > maxFileSize {
		return nil, fmt.Errorf("the setup would take %.1f MB, and a file of over %d MB does not open",
			float64(len(text))/(1<<20), maxFileSize>>20)
	}
	if _, err := Parse(string(text)); err != nil {
		return nil, fmt.Errorf("the file would not open again; its %w", err)
	}
	return text, nil
}
