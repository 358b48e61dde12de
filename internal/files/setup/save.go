package setup

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"snapscope/internal/terminal/safetext"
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
	if own := s.Setup(before); s.Task.given() && s.Setup(after) != own {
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
		if step.Task.given() {
			version = max(version, 3)
		}
	}
	return version
}

// Encode returns the file as TOML that [Parse] reads back exactly, in the oldest format that can hold it.
// Parameters are written dimensionless, since dividing by a scale would round them.
func (f File) Encode() []byte {
	var w writer
	w.line("version", strconv.Itoa(f.version()))
	w.layer(f.Layer)
	w.text("theme", string(f.Theme))
	if f.ASCII != nil {
		w.line("ascii", strconv.FormatBool(*f.ASCII))
	}
	if f.Scale != (truss.Scale{}) {
		w = append(w, "\n[physical]\n"...)
		for _, q := range scaleKeys(&f.Scale) {
			w.line(q.key, Format(*q.value))
		}
	}
	w.lists(f.Layer, "", f.Scale)
	for _, step := range f.Steps {
		w.header("step")
		w.text("title", step.Title)
		w.prose("text", step.Text)
		w.task(step.Task)
		if step.Slider != nil {
			w.text("slider", step.Slider.Name)
		}
		w.layer(step.Layer)
		w.lists(step.Layer, "step.", f.Scale)
	}
	return w
}

type writer []byte

func (w *writer) header(name string) { *w = fmt.Appendf(*w, "\n[[%s]]\n", name) }

func (w *writer) line(key, value string) { *w = fmt.Appendf(*w, "%s = %s\n", tomlKey(key), value) }

var bareKey = safetext.Pattern(`^[\w-]+$`)

func tomlKey(key string) string {
	if bareKey().MatchString(key) {
		return key
	}
	return quote(key)
}

func (w *writer) text(key, value string) {
	if value != "" {
		w.line(key, quote(value))
	}
}

// number writes a value unless it is the default.
func (w *writer) number(key string, value, usual float64) {
	if value != usual {
		w.line(key, Format(value))
	}
}

func (w *writer) layer(l Layer) {
	w.text("preset", string(l.Preset))
	for _, p := range l.parameters() {
		w.line(p.Name, Format(l.Values[p]))
	}
	if l.si != nil {
		w.line("si", strconv.FormatBool(*l.si))
	}
	w.text("link_law", l.linkLaw)
	if l.Links != Listed {
		w.text("links", string(l.Links))
	} else if l.springs == "" {
		w.line("spring", "[]")
	}
	if l.legs != nil && *l.legs == "" {
		w.line("leg", "[]")
	}
	w.text("potential", string(l.Potential))
	w.text("criterion", string(l.Criterion))
	w.text("view", string(l.View))
}

func (w *writer) lists(l Layer, prefix string, scale truss.Scale) {
	w.scatter(l.Scatter, prefix)
	for _, law := range l.laws {
		*w = fmt.Appendf(*w, "\n[%slaw.%s]\n", prefix, tomlKey(law.Name))
		w.law(law)
	}
	for i := 0; i < len(l.units); {
		count := 1
		for i+count < len(l.units) && l.units[i+count].equals(l.units[i]) {
			count++
		}
		w.header(prefix + "unit")
		w.unit(l.units[i], scale)
		w.number("count", float64(count), 1)
		i += count
	}
	for _, spring := range unpackAll(l.springs, row.spring) {
		w.header(prefix + "spring")
		w.line("between", fmt.Sprintf("[%d, %d]", spring.Between[0]+1, spring.Between[1]+1))
		w.number("weight", spring.Weight, 1)
	}
	if l.legs == nil {
		return
	}
	for _, leg := range unpackAll(*l.legs, row.leg) {
		w.header(prefix + "leg")
		w.line("to", Format(leg.To))
		w.number("rate_factor", leg.RateFactor, 1)
		w.number("hold", leg.Hold, 0)
	}
}

func (w *writer) law(l Law) {
	l.source.write(w)
	if l.Range != [2]float64{} {
		w.line("range", "["+Format(l.Range[0])+", "+Format(l.Range[1])+"]")
	}
	if l.Middle != nil {
		w.line("middle", Format(*l.Middle))
	}
	w.number("start", l.Start, 0)
	for column, key := range l.Keys {
		w.line(key, Format(l.Values[column]))
	}
}

func (u unitSpec) equals(other unitSpec) bool {
	return u.law == other.law && u.truss == other.truss && u.mount == other.mount && maps.Equal(u.own, other.own)
}

func (w *writer) unit(u unitSpec, scale truss.Scale) {
	if u.law == "" {
		w.truss(u.truss, scale)
	}
	w.text("law", u.law)
	for _, key := range slices.Sorted(maps.Keys(u.own)) {
		w.line(key, Format(u.own[key]))
	}
	for column, p := range mountKeys {
		w.number(p.Name, u.mount[column], usualMount[column])
	}
}

// truss writes stiffnesses in SI units if there is a scale, unless they would not be read back exactly.
func (w *writer) truss(unit row, scale truss.Scale) {
	for column, p := range unitKeys {
		key, text := p.Name, Format(unit[column])
		if scale != (truss.Scale{}) && p.toSI != nil {
			si := Digits(unit[column]*p.toSI(scale), exactDigits)
			if back, err := p.parseIn(p.toSI(scale), si); err == nil && back == unit[column] {
				text = si
			} else {
				key += relative
			}
		}
		w.line(key, text)
	}
}
