package figure

import (
	"fmt"
	"regexp"
	"strings"

	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/truss"
)

// quantity is a computed value that a lesson's text can quote.
type quantity struct {
	needs solver.Part
	text  func(*Scene) string // empty if the value does not exist
}

// unknown stands for a value whose computation failed, as "none" does for one that does not exist.
const unknown = "unknown"

var placeholder = regexp.MustCompile(`\{[a-z0-9_]+\}`)

var quantities = func() map[string]quantity {
	q := map[string]quantity{
		"pathway":        {solver.RunPart, func(s *Scene) string { return Arrows(s.Run.Result.Pathway) }},
		"static_pathway": {0, func(s *Scene) string { return Arrows(s.Statics.Diagram.Pathway) }},
		"critical_rate": {solver.CurvePart, func(s *Scene) string {
			crossing, _ := s.Curve.Crossing(s.Now.Setup.Criterion)
			if crossing.Err != nil {
				return unknown
			}
			return when(crossing.Rate > 0, setup.ShortRate(crossing.Rate))
		}},
	}
	for _, state := range []truss.State{truss.A, truss.B, truss.C} {
		q["delta_"+strings.ToLower(string(state))] = quantity{0, func(s *Scene) string {
			fold, ok := s.Statics.Diagram.Threshold(state)
			return when(ok, fmt.Sprintf("%.4f", fold.Delta))
		}}
	}
	for i := range 2 {
		q[fmt.Sprint("snap", i+1)] = quantity{solver.RunPart, func(s *Scene) string {
			e := s.Run.Result.Units[i].By(s.Now.Setup.Criterion)
			return when(e.Happened, fmt.Sprintf("%.4f", e.Delta))
		}}
		q[fmt.Sprint("delay", i+1)] = quantity{solver.RunPart, func(s *Scene) string {
			delay, ok := s.Statics.Sim.Delay(s.Run.Result, i, s.Now.Setup.Criterion)
			return when(ok, Delayed(s.Now.Setup, delay))
		}}
		q[fmt.Sprint("slope", i+1)] = quantity{solver.CurvePart, func(s *Scene) string { return s.slope(i) }}
		q[fmt.Sprint("boundary", i+1)] = quantity{solver.CouplingPart, func(s *Scene) string {
			if regimes := s.Coupling.Regimes; i+1 < len(regimes) {
				return setup.Short(regimes[i].To)
			}
			return ""
		}}
	}
	return q
}()

func when(ok bool, text string) string {
	if ok {
		return text
	}
	return ""
}

// QuoteNeeds returns the parts that the placeholders in text need.
func QuoteNeeds(text string) (needs solver.Part) {
	for _, name := range placeholder.FindAllString(text, -1) {
		needs |= quantities[strings.Trim(name, "{}")].needs
	}
	return needs
}

// Quote replaces each known {placeholder} in text by its current value.
func (s *Scene) Quote(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		key := strings.Trim(name, "{}")
		if p, ok := setup.Lookup(key); ok && s.Now.Setup.Has(p) == nil {
			return p.Show(p.Get(s.Now.Setup))
		}
		q, known := quantities[key]
		if !known {
			return name
		}
		value := ""
		if !s.stale(q.needs | solver.StaticsPart) {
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
