package figure

import (
	"regexp"
	"strconv"
	"strings"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/background"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// quantity is a computed value that a lesson's text can quote.
type quantity struct {
	needs background.Part
	text  func(*Scene) string // empty if the value does not exist
}

// unknown stands for a value whose computation failed, as "none" does for one that does not exist.
const unknown = "unknown"

var placeholder = regexp.MustCompile(`\{[A-Za-z][\w.]*\}`)

// lookup returns the quantity with a name, if the setup has it: one of those below, or a field.
func lookup(name string, at setup.Setup) (quantity, bool) {
	if q, ok := quantities[name]; ok {
		return q, true
	}
	if q, ok := pairQuantities[name]; ok && at.Shows(setup.Plane) {
		return q, true
	}
	kind := strings.TrimRight(name, "0123456789")
	number, err := strconv.Atoi(name[len(kind):])
	if of, ok := unitQuantities[kind]; ok && err == nil && number >= 1 && number <= at.Units() {
		return of(number - 1), true
	}
	if giver, f, ok := study.Giving(name, at); ok {
		return fieldQuantity(giver, f)
	}
	return quantity{}, false
}

// lacksPair reports whether a name that [lookup] does not know would stand for something if the setup had two units.
func lacksPair(name string, at setup.Setup) bool {
	_, forPair := pairQuantities[name]
	return forPair || study.Lacking(name, at) == study.TwoUnits
}

// fieldQuantity quotes a field, if a scene holds its result: any of folds, and what run simulates.
func fieldQuantity(giver *study.Study, f study.Field) (q quantity, ok bool) {
	var result func(*Scene) study.Result
	switch {
	case giver == study.Run && f.Spec.InRange == "" && !f.Spec.Diagnostic:
		q.needs = background.RunPart
		result = func(s *Scene) study.Result {
			return study.RunResult{At: s.Now.Setup, Statics: s.Statics, Observation: s.Run.Result}
		}
	case giver == study.Folds:
		if f.Kind == study.NumberKind && f.Unit == 0 { // a threshold
			q.needs = background.DiagramPart
		}
		result = func(s *Scene) study.Result {
			return study.FoldsResult{At: s.Now.Setup, Folds: s.Statics.Folds, Diagram: s.Diagram}
		}
	default:
		return q, false
	}
	q.text = func(s *Scene) string {
		if giver == study.Folds && s.Statics.Unresolved != nil {
			return unknown
		}
		value, _ := giver.Get(f.Name, s.Now.Setup, result(s))
		if f.Spec.Dimension == measure.Control && !f.Spec.SI {
			return when(value.Exists, ShowDelta(s.Now.Setup.Structure, value.Number))
		}
		return when(value.Exists, Spoken(value))
	}
	return q, true
}

// Spoken gives a field's value as the screens do.
func Spoken(f study.Field) string {
	const orderRoom, digits = 24, 5 // in running text
	switch f.Kind {
	case study.NumberKind:
		return numeral.Digits(f.Number, digits)
	case study.OrderKind:
		return ShortOrder(f.Text, orderRoom)
	case study.StateKind:
		return StateName(truss.Signs(f.Text))
	case study.PathwayKind:
		return statics.Arrows(truss.Pathway(f.Text))
	}
	return f.Text
}

var quantities = map[string]quantity{
	"state": {background.DrivePart, func(s *Scene) string { return StateName(s.Drive.Memory.State) }},
}

var unitQuantities = map[string]func(unit int) quantity{
	"snap": func(unit int) quantity {
		return quantity{background.RunPart, func(s *Scene) string {
			e := s.snapOf(s.Run, unit)
			return when(e.Happened, ShowDelta(s.Now.Setup.Structure, e.Delta))
		}}
	},
	"delay": func(unit int) quantity {
		return quantity{background.RunPart, func(s *Scene) string {
			delay, ok := s.Statics.Delay(s.Run.Result.Outcome, unit, s.Now.Setup.Criterion)
			return when(ok, Delayed(s.Now.Setup, delay))
		}}
	},
	"slope": func(unit int) quantity {
		return quantity{background.CurvePart, func(s *Scene) string { return s.slope(unit) }}
	},
}

var pairQuantities = map[string]quantity{
	"critical_rate": {background.CurvePart, func(s *Scene) string {
		crossing, _ := s.Curve.Crossing(s.Now.Setup.Criterion)
		if crossing.Err != nil {
			return unknown
		}
		return when(crossing.Rate > 0, numeral.ShortRate(crossing.Rate))
	}},
	"boundary1": boundary(0), "boundary2": boundary(1),
}

func boundary(regime int) quantity {
	return quantity{background.CouplingPart, func(s *Scene) string {
		if regimes := s.Coupling.Regimes; regime+1 < len(regimes) {
			return numeral.Short(regimes[regime].To)
		}
		return ""
	}}
}

func when(ok bool, text string) string {
	if ok {
		return text
	}
	return ""
}

// QuoteNeeds returns the parts that the placeholders in text need.
func QuoteNeeds(text string, s setup.Setup) (needs background.Part) {
	for _, name := range placeholder.FindAllString(text, -1) {
		q, _ := lookup(strings.Trim(name, "{}"), s)
		needs |= q.needs
	}
	return needs & background.PartsOf(s)
}

// Quote replaces each known {placeholder} in text by its current value.
func (s *Scene) Quote(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		key := strings.Trim(name, "{}")
		if p := quotedParameter(key, s.Now.Setup); p != nil {
			return p.Show(p.Get(s.Now.Setup))
		}
		q, known := lookup(key, s.Now.Setup)
		if !known && lacksPair(key, s.Now.Setup) {
			return "none"
		}
		if !known {
			return name
		}
		value := ""
		if !s.stale(q.needs | background.StaticsPart) {
			value = q.text(s)
		}
		switch {
		case value != "":
			return value
		case !s.Settled:
			return "…"
		case s.Err != nil:
			return unknown
		}
		return "none"
	})
}
