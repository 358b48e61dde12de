package figure

import (
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/sim"
	"snapscope/truss"
)

// The numbers are those of the reference tables, rounded.
func TestLessonsQuoteTheReference(t *testing.T) {
	for text, want := range map[string]string{
		"{k12} {damping} {rate} {other}": "0.002 0.2 1e-2 {other}",
		"{pathway} {static_pathway}":     "A→C→D A→B→D",
		"{delta_a} {delta_b} {delta_c}":  "0.8460 0.8706 0.8425",
		"{snap1} {snap2}":                "0.9655 0.9100",
		"{min1} {sn2_delta} {zero3}":     "0.9655 0.8706 {zero3}",
		"{delay1} {delay2}":              "0.119 0.0394",
		"{critical_rate}":                "1.34e-3",
		"{boundary1} {boundary2}":        "0.0519 none",
	} {
		r := usual(paperAt(0.2, 1e-2))
		r.Needs = QuoteNeeds(text, r.Setup)
		if got := solve(t, r).Quote(text); got != want {
			t.Errorf("%s gives %q, want %q", text, got, want)
		}
	}
}

func TestQuotesWaitForAReleaseThatIsUnderWay(t *testing.T) {
	r := usual(paperAt(0.2, 1e-2))
	r.Needs = background.RunPart
	s := *solve(t, r)
	partial := *s.Run
	partial.Complete, partial.Result = false, sim.Observation{}
	s.Run, s.Settled = &partial, false
	for _, name := range []string{"{zero1}", "{min2}", "{snap1}", "{delay1}", "{order}", "{pathway}"} {
		if got := s.Quote(name); got != "…" {
			t.Errorf("%s gives %q before the release has ended", name, got)
		}
	}
}

func TestSentencesGiveTheRightReason(t *testing.T) {
	coupled := func(k12 float64) truss.Release {
		r := truss.Paper()
		r.K12 = k12
		return r
	}
	for release, want := range map[truss.Release]string{
		truss.Paper():      "Unit 1 snaps first and lands in B, which holds until unit 2 snaps",
		paperAt(0.2, 1e-3): "B has vanished by the time it lands",
		paperAt(0.2, 3e-3): "Unit 2 snaps first, but unit 1 follows before it has landed",
		paperAt(0.2, 1e-2): "unit 2 overtakes it",
		paperAt(100, 0.1):  "before every unit has snapped",
		coupled(0.1):       "No mixed state can catch the truss",
	} {
		contains(t, solve(t, usual(release), Plane).Why(), want)
	}
	contains(t, solve(t, usual(truss.Paper())).WhyStatic(), "Δ = 0.8460 (the paper's quartic value), B still exists")
	contains(t, solve(t, usual(coupled(0.1))).WhyStatic(), "Δ = 0.8688 (the paper's quartic value) no mixed state")
}

// At the paper's example the delays are 0.004925 and 0.001355.
func TestErrorsOfTheLaws(t *testing.T) {
	contains(t, solve(t, usual(truss.Paper()), Delay).LawErrors(),
		"matched law is within 1%", "underdamped law is 38% short: it leaves out damping")
}

func TestOldResultsAreDimmedUntilTheyAreRedone(t *testing.T) {
	s := solve(t, usual(truss.Paper()), Snap)
	dimmed := func(name string) bool {
		for _, series := range s.Plots(Snap)[0].Series {
			if series.Name == name {
				return series.Stale
			}
		}
		t.Fatalf("no series %q", name)
		return false
	}
	for release, want := range map[truss.Release][3]bool{
		truss.Paper():      {false, false, false},
		paperAt(0.2, 1e-3): {true, false, false},
		paperAt(0.3, 1e-4): {true, true, true},
	} {
		s.Now.Setup = usual(release).Setup
		got := [3]bool{dimmed("this release unit 1"), dimmed("simulated unit 1"), dimmed("matched unit 1")}
		if got != want {
			t.Errorf("for %+v the release, the curve and the law are dimmed: %v, want %v", release, got, want)
		}
	}
}

func TestEveryFigureHasFiniteAxes(t *testing.T) {
	for _, release := range []truss.Release{truss.Paper(), truss.Overdamped()} {
		for _, name := range Names {
			if name.Fits(usual(release).Setup) != nil {
				continue
			}
			for _, p := range glance(t, usual(release), name).Plots(name) {
				for _, axis := range []chart.Axis{p.X, p.Y} {
					near(t, "the middle of an axis of "+string(name), axis.Fraction(axis.At(0.5)), 0.5, 1e-9)
				}
			}
		}
	}
}
