package figure

import (
	"errors"
	"strings"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/background"
	"snapscope/sim"
	"snapscope/truss"
)

// The simulation refuses a criterion that it does not know only when it searches for the
// critical rate. That stands in for a search that runs out of steps, which takes seconds.
func TestFailedSearchIsNotCalledNoCrossing(t *testing.T) {
	s := solve(t, request(truss.Paper(), truss.Quartic, "neither"), Snap, Critical)
	contains(t, words(s.Plots(Snap)[0]), "critical rate unknown", "neither")
	if got := s.Quote("{critical_rate}"); got != "unknown" {
		t.Errorf("a lesson calls it %q", got)
	}
	p := s.Plots(Critical)[0]
	series(t, p, "no answer", 41)
	if text := words(p); strings.Contains(text, "never") || !strings.Contains(text, "neither") {
		t.Errorf("the plot says %q", text)
	}
}

func TestNoCrossingIsNotCalledAFailure(t *testing.T) {
	twins := truss.Paper()
	twins.K2s, twins.K2t, twins.Alpha2 = 1, twins.K1t, twins.Alpha1
	s := solve(t, usual(twins), Snap, Critical)
	if got := s.Quote("{critical_rate}"); got != "none" {
		t.Errorf("a lesson calls it %q", got)
	}
	if text := words(s.Plots(Critical)[0]); text != "the order never reverses" {
		t.Errorf("the plot says %q", text)
	}
}

func TestFailedReleasesAreMarked(t *testing.T) {
	s := solve(t, usual(truss.Paper()), Snap)
	curve := *s.Curve
	curve.Points = append(curve.Points[:0:0], curve.Points...)
	curve.Points[0].Result, curve.Points[0].Err = sim.Observation{}, sim.ErrBudget
	s.Curve = &curve
	for _, name := range []Name{Snap, Delay, Prefactor} {
		p := s.Plots(name)[0]
		contains(t, words(p), "no answer: over the step budget")
		if marks := series(t, p, "no answer", 1); len(marks) > 1 || marks[0].X != curve.Points[0].Rate {
			t.Errorf("%s marks %v", name, marks)
		}
	}
	if bands := s.Plots(Snap)[0].Bands; bands[0].Text != "no answer" || bands[1].Text != "A→B→D" {
		t.Errorf("the bands are %+v", bands)
	}
}

func TestCouplingsWithoutStateAAreMarked(t *testing.T) {
	held := truss.Paper() // only the coupling keeps unit 1 inverted
	held.K12, held.K2t, held.Delta0, held.Damping = 0.1, 1, 0.86, 1
	s := solve(t, request(held, truss.Exact, truss.Min), Map, Thresholds)
	for _, name := range []Name{Map, Critical, Thresholds} {
		p := s.Plots(name)[0]
		contains(t, words(p), "no answer: no state A")
		for _, at := range series(t, p, "no answer", 10) {
			structure := held.Structure
			structure.K12 = at.X
			if _, err := bifurcation.Analyse(structure, truss.Exact); !errors.Is(err, bifurcation.ErrNoStateA) {
				t.Errorf("%s marks K12 = %g, where the error is %v", name, at.X, err)
			}
		}
	}
	p := s.Plots(Map)[0]
	if weak, firm := classAt(p, 1e-3, 1e-3), classAt(p, 0.5, 1e-3); weak != "no answer" || firm != "A→D" {
		t.Errorf("the map has %q and %q", weak, firm)
	}
}

func TestLessonDoesNotCallAFailureNone(t *testing.T) {
	r := usual(truss.Paper())
	s := &Scene{Now: r, Settled: true}
	s.Err = sim.ErrBudget
	if got := s.Quote("{pathway} {snap1} {delta_a}"); got != "unknown unknown unknown" {
		t.Errorf("a lesson says %q", got)
	}
}

// The statics of a rig that is forced over thousands of periods run out of steps, and its motion snaps early.
func TestMotionStandsWithoutItsStatics(t *testing.T) {
	r := setupOf(t, `delta0 = 0
delta_end = 30
rate = 1e-3
damping = 0.25
[law.a]
force = "y^3 - y - 0.3*sin(1000*delta)"
range = [-2, 2]
start = -1
middle = 0
[[unit]]
law = "a"
`)
	r.Needs = background.RunPart | background.LawsPart
	names := []Name{History, Snap, Rig, Forces, Well, Map, Delay, Route}
	s := solve(t, r)
	if s.Statics.Unresolved == nil {
		t.Fatal("the statics have an answer, so this rig no longer tests their absence")
	}
	for _, name := range names {
		if isEmpty(s.Plots(name)[0]) {
			t.Errorf("%s is an empty frame", name)
		}
	}
	series(t, s.Plots(History)[0], "path", 50)
	for _, sentence := range []string{s.Why(), s.WhyStatic(), s.Wells(), s.LawErrors()} {
		contains(t, sentence, "very slow release")
	}
	contains(t, s.Quote("{sn1_delta}"), unknown)
}
