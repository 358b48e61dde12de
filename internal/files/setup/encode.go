package setup

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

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
			w.line(q.key, numeral.Format(*q.value))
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
		w.line(key, numeral.Format(value))
	}
}

func (w *writer) layer(l Layer) {
	w.text("preset", string(l.Preset))
	for _, p := range l.parameters() {
		w.line(p.Name, numeral.Format(l.Values[p]))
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
		w.line("to", numeral.Format(leg.To))
		w.number("rate_factor", leg.RateFactor, 1)
		w.number("hold", leg.Hold, 0)
	}
}

func (w *writer) law(l Law) {
	l.source.write(w)
	if l.Range != [2]float64{} {
		w.line("range", "["+numeral.Format(l.Range[0])+", "+numeral.Format(l.Range[1])+"]")
	}
	if l.Middle != nil {
		w.line("middle", numeral.Format(*l.Middle))
	}
	w.number("start", l.Start, 0)
	for column, key := range l.Keys {
		w.line(key, numeral.Format(l.Values[column]))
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
		w.line(key, numeral.Format(u.own[key]))
	}
	for column, p := range mountKeys {
		w.number(p.Name, u.mount[column], usualMount[column])
	}
}

// truss writes stiffnesses in SI units if there is a scale, unless they would not be read back exactly.
func (w *writer) truss(unit row, scale truss.Scale) {
	for column, p := range unitKeys {
		key := p.Name
		text := numeral.Format(unit[column])
		if scale != (truss.Scale{}) && p.toSI != nil {
			si := numeral.Digits(unit[column]*p.toSI(scale), numeral.ExactDigits)
			if back, err := p.parseIn(p.toSI(scale), si); err == nil && back == unit[column] {
				text = si
			} else {
				key += relative
			}
		}
		w.line(key, text)
	}
}
