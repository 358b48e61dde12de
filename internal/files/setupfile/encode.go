package setupfile

import (
	"fmt"
	"slices"
	"strconv"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// encode returns the file as TOML that [Parse] reads back exactly, in the oldest format that can hold it.
// Parameters are written dimensionless, since dividing by a scale would round them.
func (f File) encode() []byte {
	w := writer{scale: f.Scale, labels: f.repeatedCurves(), written: map[setup.Points]bool{}}
	w.line("version", strconv.Itoa(f.version()))
	w.layer(f.Layer)
	w.text("theme", string(f.Theme))
	if f.ASCII != nil {
		w.line("ascii", strconv.FormatBool(*f.ASCII))
	}
	if f.Scale != (truss.Scale{}) {
		w.table("physical")
		for _, q := range scaleKeys(&f.Scale) {
			w.line(q.key, numeral.Format(*q.value))
		}
	}
	w.lists(f.Layer, f.start(setup.Layer{}), "")
	for _, step := range f.Steps {
		w.header("step")
		w.text("title", step.Title)
		w.prose("text", step.Text)
		w.task(step.Task)
		if step.Slider != nil {
			w.text("slider", step.Slider.Name)
		}
		w.layer(step.Layer)
		w.lists(step.Layer, step.Start(Resolve(setup.Layer{}, f)), "step.")
	}
	return w.out
}

type writer struct {
	out   []byte
	scale truss.Scale

	labels  map[setup.Points]string // of the curves that are repeated
	written map[setup.Points]bool
}

func (w *writer) table(name string) { w.out = fmt.Appendf(w.out, "\n[%s]\n", name) }

// header starts one of a list of tables.
func (w *writer) header(name string) { w.table("[" + name + "]") }

func (w *writer) line(key, value string) {
	w.out = fmt.Appendf(w.out, "%s = %s\n", tomlKey(key), value)
}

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
		w.line(key, numeral.Format(value))
	}
}

func (w *writer) layer(l setup.Layer) {
	w.text("preset", string(l.Preset))
	for _, p := range l.Parameters() {
		w.line(p.Name, numeral.Format(l.Values[p]))
	}
	if l.SI != nil {
		w.line("si", strconv.FormatBool(*l.SI))
	}
	w.text("link_law", l.LinkLaw)
	if l.Links != setup.Listed {
		w.text("links", string(l.Links))
	} else if l.Springs.Len() == 0 {
		w.line("spring", "[]")
	}
	if l.Legs != nil && l.Legs.Len() == 0 {
		w.line("leg", "[]")
	}
	w.text("potential", string(l.Potential))
	w.text("criterion", string(l.Criterion))
	w.text("view", string(l.View))
}

// lists writes the tables of a layer that is to lie over base.
func (w *writer) lists(l setup.Layer, base setup.Setup, prefix string) {
	w.scatter(l.Scatter, prefix)
	for _, law := range l.Laws {
		w.table(prefix + "law." + tomlKey(law.Name))
		w.law(law)
	}
	w.units(l.Units, slices.Concat(l.Laws, base.Laws()), prefix)
	for _, spring := range l.Springs.All() {
		w.header(prefix + "spring")
		w.line("between", fmt.Sprintf("[%d, %d]", spring.Between[0]+1, spring.Between[1]+1))
		w.number("weight", spring.Weight, 1)
	}
	if l.Legs == nil {
		return
	}
	for _, leg := range l.Legs.All() {
		w.header(prefix + "leg")
		w.line("to", numeral.Format(leg.To))
		w.number("rate_factor", leg.RateFactor, 1)
		w.number("hold", leg.Hold, 0)
	}
}
