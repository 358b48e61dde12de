package figure

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/chart"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

var criteria = []truss.Criterion{truss.Min, truss.Zero}

// eachRelease visits the reference's releases of the paper's structure at one damping, with
// each unit's snap point and its delay past the exact fold.
func eachRelease(t *testing.T, damping float64, c truss.Criterion, visit func(unit int, rate, snap, delay float64)) {
	t.Helper()
	folds, visited := foldsOf(t, truss.Paper().Structure, truss.Exact), 0
	for _, row := range reference.Table(t, "releases.csv") {
		rate := row.Number("rate")
		decade := math.Abs(math.Remainder(math.Log10(rate), 1)) < 1e-9 // where a curve has a point
		if releaseOf(row) != paperAt(damping, rate) || !decade || rate*max(1, damping) > 0.02 {
			continue
		}
		for unit := 1; unit <= 2; unit++ {
			snap := row.Number(fmt.Sprint(c, unit))
			visit(unit, rate, snap, snap-folds.Number(fmt.Sprintf("sn%d_delta", unit)))
		}
		visited++
	}
	if visited < 3 {
		t.Fatalf("only %d releases at Υ = %g", visited, damping)
	}
}

// formOf returns a unit's normal form as the reference has it.
func formOf(row reference.Row, unit int) theory.NormalForm {
	var n theory.NormalForm
	field := func(name string) float64 { return row.Number(fmt.Sprintf("sn%d_%s", unit, name)) }
	n.Delta, n.A, n.B = field("delta"), field("a"), field("b")
	return n
}

func criticalOf(t *testing.T, damping float64, c truss.Criterion) float64 {
	t.Helper()
	for _, row := range reference.Table(t, "critical.csv") {
		same := row.Structure() == truss.Paper().Structure && row.Number("damping") == damping
		if same && row.Text("criterion") == string(c) {
			return row.Number("rate_simulated")
		}
	}
	t.Fatalf("critical.csv lacks Υ = %g, %s", damping, c)
	return 0
}

func TestSimulatedSnapsAndDelaysAreTheReference(t *testing.T) {
	for _, damping := range []float64{0.2, 10} {
		for _, c := range criteria {
			s := solve(t, request(paperAt(damping, 1e-3), truss.Quartic, c), Snap)
			snaps, delays := s.Plots(Snap)[0], s.Plots(Delay)[0]
			s.ScaledRate = true
			scaled := s.Plots(Delay)[0]
			eachRelease(t, damping, c, func(unit int, rate, snap, delay float64) {
				name := fmt.Sprint("simulated unit ", unit)
				what := fmt.Sprintf("%s at Υ = %g, rate %g, by %s", name, damping, rate, c)
				got, _ := valueAt(snaps, name, rate)
				near(t, "the snap of "+what, got, snap, 1e-6)
				got, _ = valueAt(delays, name, rate)
				near(t, "the delay of "+what, got, delay, 1e-6)
				got, _ = valueAt(scaled, name, damping*rate)
				near(t, "against Υ·rate, the delay of "+what, got, delay, 1e-6)
				if rate == 1e-3 {
					got, _ = valueAt(snaps, fmt.Sprint("this release unit ", unit), rate)
					near(t, "the marker of "+what, got, snap, 1e-6)
				}
			})
			cross := series(t, snaps, "critical rate", 1)[0]
			near(t, "the critical rate over the reference's", cross.X/criticalOf(t, damping, c), 1, 1e-3)
			curve := series(t, snaps, "simulated unit 1", 40)
			next := slices.IndexFunc(curve, func(at chart.Point) bool { return at.X > cross.X })
			if cross.Y < curve[next-1].Y || cross.Y > curve[next].Y {
				t.Errorf("the crossing %v is not between %v and %v", cross, curve[next-1], curve[next])
			}
		}
	}
}

// matchedOf returns the matched law of a structure, by the science packages alone.
func matchedOf(t *testing.T, r truss.Release) *theory.Matched {
	t.Helper()
	sequence, err := bifurcation.Follow(t.Context(), r.Assembly(), truss.Exact, nil)
	must(t, err)
	law, err := theory.Match(t.Context(), sequence, r.Damping)
	must(t, err)
	return law
}

func TestPlottedLawsAreTheTheory(t *testing.T) {
	for _, c := range []struct {
		damping   float64
		potential truss.Potential
		criterion truss.Criterion
	}{{0.2, truss.Quartic, truss.Min}, {10, truss.Quartic, truss.Min}, {10, truss.Exact, truss.Zero}} {
		release := paperAt(c.damping, 1e-4)
		s, law := solve(t, request(release, c.potential, c.criterion), Snap), matchedOf(t, release)
		s.ScaledRate = true
		snaps, delays := s.Plots(Snap)[0], s.Plots(Delay)[0]
		for unit := range 2 {
			name := "matched " + unitName(unit)
			for _, at := range series(t, delays, name, 10) {
				want, _ := law.Delay(unit, at.X/c.damping, c.criterion)
				near(t, name, at.Y/want, 1, 1e-5)
				if law.Range(unit, at.X/c.damping, c.criterion) != theory.InRange {
					t.Errorf("%s is drawn as in range at %g", name, at.X)
				}
			}
			for _, at := range series(t, snaps, name, 3) {
				want, _ := law.Snap(unit, at.X, c.criterion)
				near(t, "a predicted snap", at.Y, want, 1e-6)
			}
			form := formOf(foldsOf(t, release.Structure, c.potential), unit+1)
			for _, at := range series(t, snaps, "threshold "+unitName(unit), 2) {
				near(t, "a threshold", at.Y, form.Delta, 1e-8)
			}
		}
	}
}

func TestRatiosAreTheLawsOverTheReference(t *testing.T) {
	folds := foldsOf(t, truss.Paper().Structure, truss.Quartic)
	for _, damping := range []float64{0.2, 10} {
		for _, c := range criteria {
			s := solve(t, request(paperAt(damping, 1e-4), truss.Quartic, c), Accuracy)
			eachRelease(t, damping, c, func(unit int, rate, _, delay float64) {
				s.Unit = unit - 1
				p := s.Plots(Accuracy)[0]
				for _, law := range theory.Laws() {
					got, _ := valueAt(p, string(law), rate)
					near(t, string(law), got*delay/formOf(folds, unit).Delay(law, damping, rate, c), 1, 1e-6/delay)
				}
				if got, holds := valueAt(p, "matched", rate); holds {
					near(t, "the matched law", got, 1, 0.05)
				} else if delay < 1e-3 {
					t.Errorf("the matched law is missing at Υ = %g, rate %g", damping, rate)
				}
			})
		}
	}
}

func TestPrefactorIsTheScaledDelay(t *testing.T) {
	const damping = 10
	folds := foldsOf(t, truss.Paper().Structure, truss.Exact)
	for _, c := range criteria {
		p := plot(t, request(paperAt(damping, 1e-5), truss.Quartic, c), Prefactor)
		eachRelease(t, damping, c, func(unit int, rate, _, delay float64) {
			form, name := formOf(folds, unit), fmt.Sprint(c, " ", unit)
			scale := math.Cbrt(form.A*form.B) / math.Pow(damping*rate, 2.0/3)
			got, _ := valueAt(p, name, rate)
			near(t, name, got, delay*scale, 1e-6*scale)
			if delay < theory.MatchedUpTo {
				predicted, _ := valueAt(p, fmt.Sprint("matched unit ", unit), rate)
				near(t, "the predicted over the measured "+name, predicted/got, 1, 0.05)
			}
		})
		near(t, "the first zero of Ai(−t)", series(t, p, "2.34", 2)[0].Y, 2.338107, 1e-6)
		if c == truss.Min {
			near(t, "the paper's fit", series(t, p, "3.31", 2)[0].Y, 3.31, 0)
		}
	}
	contains(t, words(plot(t, usual(paperAt(0.02, 1e-4)), Prefactor)), "raise the damping")
}

func TestBandsNameThePathwayAtEachRate(t *testing.T) {
	p := plot(t, usual(truss.Paper()), Snap)
	for rate, want := range map[float64]string{2e-5: "A→B→D", 3e-4: "A→B→D", 1e-3: "A→D", 3e-3: "A→D", 1e-2: "A→C→D"} {
		got := ""
		for _, band := range p.Bands {
			if band.From <= rate && rate < band.To {
				got += band.Text
			}
		}
		if got != want {
			t.Errorf("at rate %g the band is %q, want %s", rate, got, want)
		}
	}
}

// criticalRates returns each law's critical rate and the simulated one, by the science packages alone.
func criticalRates(t *testing.T, r truss.Release, p truss.Potential, c truss.Criterion) map[string]float64 {
	t.Helper()
	d, err := bifurcation.Analyse(r.Structure, p)
	must(t, err)
	first, _ := theory.AtSnap(d, 0)
	second, _ := theory.AtSnap(d, 1)
	rates := map[string]float64{}
	for _, law := range theory.Laws() {
		rates[string(law)], _ = theory.CriticalRate([2]theory.NormalForm{first, second}, law, r.Damping, c)
	}
	rates["matched"], _ = matchedOf(t, r).CriticalRate(c)
	s, err := sim.New(r.Structure)
	must(t, err)
	rates["simulated"], _, err = s.CriticalRate(t.Context(), r.Damping, c)
	must(t, err)
	return rates
}

func TestPlottedCriticalRates(t *testing.T) {
	for _, c := range []struct {
		overDamping bool
		potential   truss.Potential
		criterion   truss.Criterion
		at          []float64
		drawn       []string
	}{
		{false, truss.Quartic, truss.Min, []float64{1e-4, 1e-2, 1e-1}, []string{"underdamped"}},
		{true, truss.Exact, truss.Zero, []float64{1, 10}, []string{"underdamped", "overdamped"}},
	} {
		r := request(truss.Paper(), c.potential, c.criterion)
		r.OverDamping = c.overDamping
		p := plot(t, r, Critical)
		for _, x := range c.at {
			release := paperAt(x, 1)
			if !c.overDamping {
				release = truss.Paper()
				release.K12 = x
			}
			want := criticalRates(t, release, c.potential, c.criterion)
			for _, name := range append(c.drawn, "matched", "simulated") {
				got, within := valueAt(p, name, x) // both are 0 where the order never reverses
				if !within {
					got, _ = valueAt(p, name+" "+pastRange, x)
				}
				near(t, fmt.Sprintf("%s at %g", name, x), got, want[name], 1e-6*want[name])
			}
		}
		if c.overDamping {
			got, _ := valueAt(p, "simulated", 10)
			near(t, "the critical rate over the reference's", got/criticalOf(t, 10, c.criterion), 1, 1e-3)
		}
	}
}

func TestMapShowsTheReferencePathways(t *testing.T) {
	for _, overDamping := range []bool{false, true} {
		r := usual(truss.Paper())
		r.OverDamping = overDamping
		p, checked := plot(t, r, Map), 0
		for _, row := range reference.Table(t, "releases.csv") {
			release, x := releaseOf(row), row.Number("k12")
			onMap := truss.Paper()
			onMap.K12, onMap.Rate = x, release.Rate
			if overDamping {
				x, onMap = release.Damping, paperAt(release.Damping, release.Rate)
			}
			inside := x > p.X.Min && x < 0.99*p.X.Max && release.Rate > p.Y.Min && release.Rate < 0.99*p.Y.Max
			if release != onMap || !inside {
				continue
			}
			// A cell shows the release at its centre, so a boundary may be one cell off.
			want := statics.Arrows(truss.Pathway(row.Text("pathway")))
			if got := classAt(p, x, release.Rate); got != want && classAt(p, x, release.Rate/1.2) != want {
				t.Errorf("line %d is shown as %q, want %s", row.Line, got, want)
			}
			checked++
		}
		if checked < 12 {
			t.Errorf("only %d releases are on the map", checked)
		}
		x := 0.01
		want := truss.Paper()
		want.K12 = x
		if overDamping {
			x, want = 1, paperAt(1, 1)
		}
		got, _ := valueAt(p, "simulated", x)
		near(t, "the critical rate on the map", got/criticalRates(t, want, truss.Quartic, truss.Min)["simulated"], 1, 1e-6)
	}
}
