package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// ShowDelta writes a value of the control to about a ten-thousandth of its range, as the setup holds it.
func ShowDelta(s setup.Structure, delta float64) string { return scaledDelta(s, delta, 1) }

// ShownDelta is [ShowDelta] in the unit that screens give the control, which it leaves to the caller.
func ShownDelta(s setup.Setup, delta float64) string {
	return scaledDelta(s.Structure, delta, s.Shown(measure.Control).Factor)
}

func scaledDelta(s setup.Structure, delta, factor float64) string {
	if s.Shows(setup.Walls) && factor == 1 {
		return fmt.Sprintf("%.4f", delta)
	}
	const mostDecimals = 6 // more would not fit a read-out
	decimals := 4 - int(math.Round(math.Log10(factor*(s.DeltaEnd()-s.Delta0))))
	if decimals < 0 || decimals > mostDecimals {
		return numeral.Digits(factor*delta, 4)
	}
	return strconv.FormatFloat(factor*delta, 'f', decimals, 64)
}

// deltaWithUnit is [ShownDelta] for running text, where nothing else gives the unit.
func deltaWithUnit(s setup.Setup, delta float64) string {
	return s.Shown(measure.Control).With(ShownDelta(s, delta))
}

func endWithUnit(s setup.Setup) string {
	return s.Shown(measure.Control).Digits(s.DeltaEnd(), numeral.ExactDigits)
}

func delayWithUnit(s setup.Setup, delay float64) string {
	return s.Shown(measure.Control).Digits(delay, 3)
}

// ThroughMiddle says what a unit passes when it snaps.
func ThroughMiddle(s setup.Structure) string { return "through " + s.Words().Middle }

// Unfinished explains a release that ends before something has happened, as in "unit 2 can snap".
func Unfinished(at setup.Setup, solved *statics.Statics, o sim.Outcome, what string) string {
	s := solved.Structure
	creeping := slices.IndexFunc(o.Units, func(unit sim.Snap) bool { return !unit.Min.Happened })
	if !s.Shows(setup.Walls) && o.Order(truss.Zero) != nil && creeping >= 0 {
		return fmt.Sprintf("Unit %d snaps but never swings back, so the criterion min has no point for it. "+
			"Choose zero, or lower the damping.", creeping+1)
	}
	if stuck := whyStuck(at, solved, o); stuck != "" {
		return stuck
	}
	remedy := "Lower the rate, or a heavy damping."
	if solved.Exact.Order == nil && solved.Unresolved == nil {
		remedy = "Even a very slow release would need a larger delta_end."
	}
	return fmt.Sprintf("%s Δ = %s before %s. %s", s.Words().Reaches, endWithUnit(at), what, remedy)
}
