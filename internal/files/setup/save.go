package setup

import (
	"fmt"
	"slices"
	"strconv"

	"snapscope/truss"
)

// Capture returns the file with its assembly, parameters, drive and view replaced, and all else kept.
func (f File) Capture(s Setup, view View) File {
	before, preset := Resolve(Layer{}, f), Default(s.Preset)
	f.Layer = Layer{Preset: s.Preset, Potential: s.Potential, Criterion: s.Criterion, View: view}
	if s.Units() != 2 || preset.Units() != 2 {
		f.units = s.units
	}
	if s.links != Chain {
		f.Links, f.springs = s.links, s.springs
	}
	if s.Turn == 0 && (s.HasDrive() || preset.HasDrive()) {
		f.legs = &s.legs
	}
	for _, p := range s.Parameters() {
		listed, unused := p.Of > 0 && f.units != "", (p == Turn || p == Hold) && p.Get(s) == 0
		if !listed && !unused {
			f.Set(p, p.Get(s))
		}
	}
	f.Scale, f.Steps = s.Scale, slices.Clone(f.Steps)
	for i, step := range f.Steps {
		f.Steps[i] = step.keptFor(before, s)
	}
	return f
}

// keptFor returns a step that was written for the setup before, such that it still opens with the one
// after. If it sets a unit that is gone, it takes its assembly along.
func (s Step) keptFor(before, after Setup) Step {
	if _, err := s.misfit(after); err == nil {
		return s
	}
	if _, holds := s.Values[Hold]; holds && after.Legs() > 0 {
		s.legs = new(rows)
	}
	if _, err := s.misfit(after); err == nil {
		return s
	}
	own := s.Setup(before)
	s.units, s.Links, s.springs = own.units, own.links, own.springs
	if s.Slider != nil && own.Has(s.Slider) != nil {
		s.Slider = nil
	}
	return s
}

// version returns the first format that can hold the layer.
func (l Layer) version() int {
	lists := l.units != "" || l.Links != "" || l.legs != nil
	if lists || l.View == Memory || slices.ContainsFunc(l.parameters(), (*Parameter).needsVersion2) {
		return 2
	}
	return l.Preset.row().version
}

func (p *Parameter) needsVersion2() bool { return p != nil && (p.Of > 2 || p == Turn || p == Hold) }

func (f File) version() int {
	for _, step := range f.Steps {
		if step.version() == 2 || step.Slider.needsVersion2() {
			return 2
		}
	}
	return f.Layer.version()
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
		w.text("text", step.Text)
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

func (w *writer) line(key, value string) { *w = fmt.Appendf(*w, "%s = %s\n", key, value) }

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
	for i := 0; i < l.units.len(); {
		count := 1
		for i+count < l.units.len() && l.units.at(i+count) == l.units.at(i) {
			count++
		}
		w.header(prefix + "unit")
		w.unit(l.units.at(i), scale)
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

// unit writes stiffnesses in SI units if there is a scale, unless they would not be read back exactly.
func (w *writer) unit(unit row, scale truss.Scale) {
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
