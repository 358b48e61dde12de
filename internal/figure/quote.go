package figure

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"snapscope/internal/background"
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

// lookup returns the quantity with a name, if an assembly of so many units has it.
func lookup(name string, units int) (quantity, bool) {
	if q, ok := quantities[name]; ok {
		return q, true
	}
	if q, ok := pairQuantities[name]; ok && units == 2 {
		return q, true
	}
	kind := strings.TrimRight(name, "0123456789")
	number, err := strconv.Atoi(name[len(kind):])
	if of, ok := unitQuantities[kind]; ok && err == nil && number >= 1 && number <= units {
		return of(number - 1), true
	}
	return quantity{}, false
}

var quantities = map[string]quantity{
	"order": {background.RunPart, func(s *Scene) string {
		return ShortOrder(s.Run.Result.Order(s.Now.Setup.Criterion).String(), quotedOrder)
	}},
	"static_order": {0, func(s *Scene) string { return ShortOrder(s.Statics.Sequence.Order().String(), quotedOrder) }},
	"state":        {background.DrivePart, func(s *Scene) string { return StateName(s.Drive.Memory.State) }},
}

// quotedOrder is the room for an order in running text.
const quotedOrder = 24

var unitQuantities = map[string]func(unit int) quantity{
	"snap": func(unit int) quantity {
		return quantity{background.RunPart, func(s *Scene) string {
			e := s.snapOf(s.Run, unit)
			return when(e.Happened, ShowDelta(s.Now.Setup.Structure, e.Delta))
		}}
	},
	"delay": func(unit int) quantity {
		return quantity{background.RunPart, func(s *Scene) string {
			delay, ok := s.Statics.Delay(s.Run.Result, unit, s.Now.Setup.Criterion)
			return when(ok, Delayed(s.Now.Setup, delay))
		}}
	},
	"slope": func(unit int) quantity {
		return quantity{background.CurvePart, func(s *Scene) string { return s.slope(unit) }}
	},
}

var pairQuantities = map[string]quantity{
	"pathway":        {background.RunPart, func(s *Scene) string { return Arrows(s.Run.Result.Pathway) }},
	"static_pathway": {0, func(s *Scene) string { return Arrows(s.Statics.Pathway) }},
	"critical_rate": {background.CurvePart, func(s *Scene) string {
		crossing, _ := s.Curve.Crossing(s.Now.Setup.Criterion)
		if crossing.Err != nil {
			return unknown
		}
		return when(crossing.Rate > 0, numeral.ShortRate(crossing.Rate))
	}},
	"delta_a": threshold(truss.A), "delta_b": threshold(truss.B), "delta_c": threshold(truss.C),
	"boundary1": boundary(0), "boundary2": boundary(1),
}

func threshold(state truss.State) quantity {
	return quantity{background.DiagramPart, func(s *Scene) string {
		fold, ok := s.Diagram.Threshold(state)
		return when(ok, fmt.Sprintf("%.4f", fold.Delta))
	}}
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
		q, _ := lookup(strings.Trim(name, "{}"), s.Units())
		needs |= q.needs
	}
	if !s.Shows(setup.PairDiagram) {
		needs &^= background.PairParts
	}
	if !s.HasDrive() {
		needs &^= background.DrivePart
	}
	return needs
}

// Quote replaces each known {placeholder} in text by its current value.
func (s *Scene) Quote(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		key := strings.Trim(name, "{}")
		if p := quotedParameter(key, s.Now.Setup); p != nil {
			return p.Show(p.Get(s.Now.Setup))
		}
		q, known := lookup(key, s.Now.Setup.Units())
		if _, forPair := pairQuantities[key]; !known && forPair {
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
		case value != "" && value != Arrows(""):
			return value
		case !s.Settled:
			return "…"
		case s.Err != nil:
			return unknown
		}
		return "none"
	})
}
