package study

import (
	"context"
	"fmt"
	"strings"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/unmeasured"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// Run is one release at the setup's rate.
var Run = newStudy(Study{
	Name:    "run",
	Inputs:  func(at setup.Setup) []*setup.Parameter { return at.Release.Parameters() },
	choices: []choice{potential, criterion},
}, computeRun, runFields())

// RunResult is the result of [Run].
type RunResult struct {
	At      setup.Setup
	Statics *statics.Statics
	Matched *theory.Matched // nil if the statics are unresolved
	sim.Observation
}

func computeRun(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (r RunResult, err error) {
	r.At = at
	r.Statics, err = c.ForMotion(ctx, statics.KeyOf(at), o.Progress)
	if err == nil && r.Statics.Unresolved == nil {
		r.Matched, err = r.Statics.Matched(ctx, at.Damping)
	}
	if err == nil {
		r.Observation, err = r.Statics.Solver.By(at.Criterion).Observe(ctx, at.Damping, at.Rate, o)
	}
	return r, err
}

// BeyondData implements [Result].
func (r RunResult) BeyondData(ctx context.Context) string { return unmeasured.Moving(ctx, r.At, false) }

const (
	spreadField = "spread"
	// matchedLaw names the law of [theory.Matched] beside those of [theory.Laws].
	matchedLaw theory.Law = "matched"
)

func runFields() (t Table[RunResult]) {
	t.Text(Spec{
		Name: "pathway", Label: "pathway", Kind: PathwayKind, Needs: TwoUnits,
		Meaning: "The states that this release rests in: `ABD`, `AD` or `ACD`.",
	}, func(r RunResult) string { return string(r.Pathway) })
	t.Text(staticPathway, func(r RunResult) string { return string(r.Statics.Pathway) })
	t.Text(snapOrder, func(r RunResult) string { return r.Outcome.Order(r.At.Criterion).String() })
	t.Text(staticOrder, func(r RunResult) string { return r.Statics.Order.String() })
	t.Numbers(Spec{
		Name: "zero#", Label: "zero crossing", Heading: "zero crossing", Short: "zero", Dimension: measure.Control,
		Meaning: "Where the unit first passes its middle.", reword: pastTheMiddle,
	}, snapBy(truss.Zero))
	t.Numbers(Spec{
		Name: "min#", Label: "minimum", Heading: "minimum", Dimension: measure.Control, reword: firstTurn,
		Meaning: "Where it first turns back after that. For a rig it is found only with `--criterion min`.",
	}, snapBy(truss.Min))
	for _, law := range theory.Laws() {
		t.Numbers(prediction(law), func(r RunResult, unit int) (float64, bool) { return r.predicted(law, unit) })
	}
	t.Given(releaseRate, func(at setup.Setup) float64 { return at.Rate })
	t.onlyTwins("rate")
	t.Twins("zero#", "min#")
	t.Numbers(Spec{
		Name: "delay#", Label: "delay", Heading: "delay", Dimension: measure.Time,
		Meaning: "The time from the unit's fold to its snap.",
	}, func(r RunResult, unit int) (float64, bool) {
		delay, ok := r.Statics.Delay(r.Outcome, unit, r.At.Criterion)
		return delay / r.At.Rate, ok
	})
	t.onlyTwins("delay#")
	t.moveHere(TwoUnits, NotTwoUnits, "order", "static_order")
	t.Numbers(prediction(matchedLaw), func(r RunResult, unit int) (float64, bool) {
		if r.Matched == nil {
			return 0, false
		}
		return r.Matched.Snap(unit, r.At.Rate, r.At.Criterion)
	})
	t.Always(Spec{
		Name: spreadField, Label: "spread", Dimension: measure.Control, Diagnostic: true,
		Meaning: "0 if the snap points are good to 1e-6, or with arches to 1e-4. Otherwise they did not converge as the " +
			"tolerance was tightened, as in chaotic ringing. It is then the most that one of them moved, and the order is in doubt too.",
	}, func(r RunResult) float64 { return r.Spread })
	for _, law := range delayLaws() {
		t.Bool(inRange(law, "for every unit to which it gives a value"),
			func(r RunResult) (bool, bool) { return r.inRange(law) })
	}
	t.Numbers(Spec{
		Name: "asymmetry#", Label: "asymmetry", Heading: "asymmetry", Needs: Arches,
		Meaning: "Half the difference of an arch's heights at ¼ and ¾ of its span as it snaps, over its starting height.",
	}, func(r RunResult, unit int) (float64, bool) { return knownAt(r.Asymmetries, unit) })
	t.Texts(Spec{
		Name: "way#", Label: "way", Heading: "gives way", Needs: Arches,
		Meaning: fmt.Sprintf("`lopsided` if that is above %g, and else `symmetric`.", sim.Lopsided),
	}, func(r RunResult, unit int) string { return WayOf(r.Observation, unit) })
	return t
}

// The ways in which an arch passes its chord.
const (
	Lopsided  = "lopsided"
	Symmetric = "symmetric"
)

// WayOf returns that of a unit. It is empty if the unit did not pass its chord, or is no arch.
func WayOf(o sim.Observation, unit int) string {
	switch asymmetry, known := knownAt(o.Asymmetries, unit); {
	case !known:
		return ""
	case asymmetry > sim.Lopsided:
		return Lopsided
	}
	return Symmetric
}

var (
	snapOrder = Spec{
		Name: "order", Label: "order", Kind: OrderKind,
		Meaning: "The units by their snap points, as in `2>1>3`. It is empty unless all snap.",
	}
	releaseRate = Spec{Name: "rate", Label: "rate", Dimension: measure.Rate, Meaning: "The setup's rate."}
)

func pastTheMiddle(s *Spec, at setup.Setup) {
	words := at.Words()
	s.Heading, s.Short = words.Crossing, strings.TrimPrefix(words.Middle, "the ")
}

// firstTurn leaves the row out where the solver does not look for it.
func firstTurn(s *Spec, at setup.Setup) {
	s.Heading = at.Words().Turning
	if at.Sought() != truss.Min {
		s.Heading = ""
	}
}

func delayLaws() []theory.Law {
	laws := theory.Laws()
	return append(laws[:], matchedLaw)
}

func prediction(law theory.Law) Spec {
	name := string(law)
	return Spec{
		Name: name + "#", Label: name + " prediction", Heading: name + " law", Short: name, Dimension: measure.Control,
		Meaning: "The snap point that the " + name + " delay law predicts.", InRange: inRange(law, "").Name,
	}
}

func inRange(law theory.Law, where string) Spec {
	name := string(law)
	return Spec{
		Name: name + "_in_range", Label: "validity of the " + name + " law", Diagnostic: true,
		Meaning: "Whether the " + name + " law holds " + where + ".",
	}
}

func snapBy(c truss.Criterion) func(RunResult, int) (float64, bool) {
	return func(r RunResult, unit int) (float64, bool) {
		snap, _ := element(r.Units, unit) // a release that is still under way has none
		event := snap.By(c)
		return event.Delta, event.Happened
	}
}

// predicted returns the snap point by one of [theory.Laws], if the unit has a plain fold.
func (r RunResult) predicted(law theory.Law, unit int) (float64, bool) {
	form, plain := r.Statics.Form(unit)
	if !plain {
		return 0, false
	}
	return form.Snap(law, r.At.Damping, r.At.Rate, r.At.Criterion), true
}

// inRange tells whether a law holds for every unit to which it gives a snap point, if there is any.
func (r RunResult) inRange(law theory.Law) (holds, predicts bool) {
	at := r.At
	if r.Statics.Unresolved != nil {
		return false, false
	}
	holds = true
	for unit := range at.Units() {
		if law == matchedLaw {
			if _, ok := r.Matched.Delay(unit, at.Rate, at.Criterion); ok {
				predicts = true
				holds = holds && r.Matched.Range(unit, at.Rate, at.Criterion) == theory.InRange
			}
		} else if form, ok := r.Statics.Form(unit); ok {
			predicts = true
			reached := form.Snap(law, at.Damping, at.Rate, at.Criterion) <= at.DeltaEnd()
			holds = holds && reached && form.Applies(law, at.Damping, at.Rate)
		}
	}
	return holds, predicts
}
