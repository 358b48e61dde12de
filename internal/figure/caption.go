package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// Caption lists the [Parameters] of a setup, and how it is analysed.
func Caption(s setup.Setup, ignored ...*setup.Parameter) string {
	potential := when(s.Shows(setup.Walls), string(s.Potential)+" potential, ")
	return fmt.Sprintf("%s; %scriterion %s.", Parameters(s, ignored...), potential, s.Criterion)
}

// Parameters lists those of a setup that matter.
func Parameters(s setup.Setup, ignored ...*setup.Parameter) string {
	const mostListed = 3 // the parameters of more units would not fit two lines
	var parts []string
	if !s.Shows(setup.PairDiagram) || s.PairWeight() != 1 {
		parts = append(parts, s.Describe())
	}
	for _, p := range s.Release.Parameters() {
		if slices.Contains(ignored, p) || s.Idle(p) || p.Implied(s) || p.Of > 0 && s.Units() > mostListed {
			continue
		}
		name := p.Symbol
		if strings.Contains(p.Name, ".") { // such as mass.2, whose symbol only a slider's label explains
			name = p.Name
		}
		if value, used := valueInUnits(p, s, s.Units() <= mostListed); used {
			parts = append(parts, name+"="+value)
		}
	}
	return strings.Join(parts, ", ")
}

// valueInUnits writes a parameter's value as the units have it, since each may have its own in place of
// its law's. If those are listed apart, the law's value is used only by the rest. If not, all give their range.
func valueInUnits(p *setup.Parameter, s setup.Setup, listed bool) (text string, used bool) {
	owns := s.OfEachUnit(p)
	if len(owns) == 0 || listed {
		implied := func(own *setup.Parameter) bool { return own.Implied(s) }
		return shownValue(p, s), len(owns) == 0 || slices.ContainsFunc(owns, implied)
	}
	byValue := func(a, b *setup.Parameter) int { return cmp.Compare(a.Get(s), b.Get(s)) }
	ends := []string{shownValue(slices.MinFunc(owns, byValue), s), shownValue(slices.MaxFunc(owns, byValue), s)}
	return strings.Join(slices.Compact(ends), " to "), true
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
	unit := s.Shown(p.Dimension)
	return unit.With(p.Show(unit.Factor * p.Get(s)))
}
