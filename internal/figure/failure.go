package figure

import (
	"errors"
	"slices"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/sim"
)

// noAnswer names what could not be computed, in every figure and in its CSV. A blank
// would say that the thing does not exist.
const noAnswer = "no answer"

// Cause names the reason for a failure in a few words.
func Cause(err error) string {
	switch {
	case errors.Is(err, bifurcation.ErrNoStateA):
		return "no state A"
	case errors.Is(err, bifurcation.ErrQuartic):
		return "no quartic state A"
	case errors.Is(err, bifurcation.ErrUnresolved):
		return "unresolved branches"
	case errors.Is(err, sim.ErrBudget):
		return "over the step budget"
	}
	return err.Error()
}

// noSlowRelease explains statics that have no answer, although the motion has one.
func noSlowRelease(solved *statics.Statics) string {
	return "A very slow release has no answer here (" + Cause(solved.Unresolved) + "), so only the motion is known."
}

// failures collects the places along a plot's X that have no answer.
type failures struct {
	at     []float64
	causes []string
}

// add does nothing if err is nil.
func (f *failures) add(x float64, err error) {
	if err != nil {
		f.at = append(f.at, x)
		f.note(err)
	}
}

// note records the cause of a failure that the plot shows in some other way.
func (f *failures) note(err error) {
	if cause := Cause(err); !slices.Contains(f.causes, cause) {
		f.causes = append(f.causes, cause)
	}
}

// mark puts a cross at each place, on the lower edge of a plot whose axes are final.
// The causes go in the first note, which is the last to lose its room.
func (f *failures) mark(p *chart.Plot) {
	p.Failures = append(p.Failures, f.causes...)
	if len(f.causes) > 0 {
		p.Notes = slices.Insert(p.Notes, 0, noAnswer+": "+strings.Join(f.causes, ", "))
	}
	if len(f.at) == 0 {
		return
	}
	crosses := chart.Series{Name: noAnswer, Legend: noAnswer, Ink: chart.Yellow, Marker: chart.Cross, Sparse: true}
	for _, x := range f.at {
		crosses.Points = append(crosses.Points, xy(x, p.Y.Min))
	}
	p.Series = append(p.Series, crosses)
}

// markCurveFailures marks the rates whose release failed. scale turns a rate into its X.
func (s *Scene) markCurveFailures(p *chart.Plot, scale float64) {
	var failed failures
	for _, release := range s.Curve.Points {
		failed.add(release.Rate*scale, release.Err)
	}
	failed.mark(p)
}

func (s *Scene) addCriticalFailures(failed *failures) {
	for i, cell := range s.Critical.Rates {
		failed.add(s.Critical.Values[i], cell.Err)
	}
}

// curveFailed reports whether any release of the curve has no answer.
func (s *Scene) curveFailed() bool {
	return slices.ContainsFunc(s.Curve.Points, func(p background.CurvePoint) bool { return p.Err != nil })
}
