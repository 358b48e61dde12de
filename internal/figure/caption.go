package figure

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// Caption lists a setup, less the parameters that do not matter.
func Caption(s setup.Setup, ignored ...*setup.Parameter) string {
	const mostListed = 3 // the parameters of more units would not fit two lines
	var parts []string
	if !s.Shows(setup.PairDiagram) || s.PairWeight() != 1 {
		parts = append(parts, s.Describe())
	}
	for _, p := range s.Release.Parameters() {
		idle := p == setup.K12 && !s.Shows(setup.Joints)
		if slices.Contains(ignored, p) || idle || p.Implied(s) || p.Of > 0 && s.Units() > mostListed {
			continue
		}
		name := p.Symbol
		if strings.Contains(p.Name, ".") { // such as mass.2, whose symbol only a slider's label explains
			name = p.Name
		}
		parts = append(parts, name+"="+shownValue(p, s))
	}
	if !s.Shows(setup.Walls) {
		return fmt.Sprintf("%s; criterion %s.", strings.Join(parts, ", "), s.Criterion)
	}
	return fmt.Sprintf("%s; %s potential, criterion %s.", strings.Join(parts, ", "), s.Potential, s.Criterion)
}

// driveCaption gives the rates of listed legs in place of the setup's, which none of them need have.
func driveCaption(s setup.Setup) string {
	const mostListed = 6
	if s.Legs() == 0 {
		return fmt.Sprintf("%s Pulse: turn=%s, hold=%s.", Caption(s), shownValue(setup.Turn, s), shownValue(setup.Hold, s))
	}
	var rates []float64
	var listed []string
	for _, leg := range s.Drive() {
		rates = append(rates, s.Rate*leg.RateFactor)
		listed = append(listed, numeral.ShortRate(s.Rate*leg.RateFactor))
	}
	text := strings.Join(listed, ", ")
	if len(rates) > mostListed {
		text = numeral.ShortRate(slices.Min(rates)) + " to " + numeral.ShortRate(slices.Max(rates))
	}
	text = withUnit(text, setup.Rate.In(s).Suffix)
	return fmt.Sprintf("%s Legs of the drive: %d, at rate %s.", Caption(s, setup.Rate), s.Legs(), text)
}

func shownValue(p *setup.Parameter, s setup.Setup) string {
	p = p.In(s)
	return withUnit(p.Show(p.Get(s)), p.Suffix)
}
