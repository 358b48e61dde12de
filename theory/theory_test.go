package theory

import (
	"fmt"
	"math"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

func forms(t *testing.T, s truss.Structure, p truss.Potential) (n [2]NormalForm, ok [2]bool) {
	t.Helper()
	d, err := bifurcation.Analyse(s, p)
	if err != nil {
		t.Fatal(err)
	}
	for unit := range n {
		n[unit], ok[unit] = AtSnap(d, unit)
	}
	return n, ok
}

func TestReferenceCoefficients(t *testing.T) {
	for _, table := range []string{"folds.csv", "folds_random.csv"} {
		for _, row := range reference.Table(t, table) {
			both, ok := forms(t, row.Structure(), truss.Potential(row.Text("potential")))
			for unit, n := range both {
				row.Check(fmt.Sprintf("sn%d_a", unit+1), n.A, ok[unit], 1e-6*n.A)
				row.Check(fmt.Sprintf("sn%d_b", unit+1), n.B, ok[unit], 1e-6*n.B)
			}
		}
	}
}

func TestReferenceEscapeTimes(t *testing.T) {
	for _, row := range reference.Table(t, "escape.csv") {
		row.Check("tau", EscapeTime(row.Number("gamma")), true, 1e-6*row.Number("tau"))
	}
}

func TestEscapeLimits(t *testing.T) {
	const airy, painlevePole = 2.338107410459767, 2.3841687696
	if got := AiryZero(); math.Abs(got-airy) > 1e-12 {
		t.Errorf("Airy zero %.15g", got)
	}
	if got, want := EscapeTime(0), math.Pow(6, 0.2)*painlevePole; math.Abs(got/want-1) > 1e-6 {
		t.Errorf("τ(0) = %.10g, want %.10g", got, want)
	}
	for _, gamma := range []float64{4e4, math.Expm1(escapePieces) * 0.999, 1e9} {
		if got := EscapeTime(gamma) / math.Cbrt(gamma*gamma); math.Abs(got/airy-1) > 1e-6 {
			t.Errorf("τ(%g)/γ^(2/3) = %.10g", gamma, got)
		}
	}
}

func TestInterpolationMatchesIntegration(t *testing.T) {
	random := reference.Seeded(1)
	for range 50 {
		gamma := random.LogBetween(1e-2, 5e4)
		if got, want := EscapeTime(gamma), integrateEscape(gamma); math.Abs(got/want-1) > 2e-7 {
			t.Errorf("τ(%g) = %.10g, want %.10g", gamma, got, want)
		}
	}
}

func TestLimitsApplyWithinTenPercent(t *testing.T) {
	under := PaperUnderdamped / EscapeTime(underdampedBelow)
	over := AiryZero() * math.Cbrt(overdampedAbove*overdampedAbove) / EscapeTime(overdampedAbove)
	if math.Abs(under-0.9) > 0.01 || math.Abs(over-0.9) > 0.01 {
		t.Errorf("at their bounds the laws give %.3f and %.3f of the delay", under, over)
	}
}

func delays(t *testing.T, damping float64, c truss.Criterion, rates ...float64) (out []float64) {
	t.Helper()
	s, err := sim.New(truss.Paper().Structure)
	if err != nil {
		t.Fatal(err)
	}
	for _, rate := range rates {
		r, err := s.Release(t.Context(), damping, rate)
		delay, ok := s.Delay(r, 0, c)
		if err != nil || !ok {
			t.Fatal(ok, err)
		}
		out = append(out, delay)
	}
	return out
}

func TestLawsAgainstSimulation(t *testing.T) {
	n, _ := forms(t, truss.Paper().Structure, truss.Exact)
	for release, percent := range map[[2]float64][3]float64{
		{0.02, 1e-4}: {-5, -70, 1}, {0.2, 1e-4}: {-37, -10, -4}, {0.2, 1e-3}: {-30, -25, -5}, {10, 1e-5}: {-96, 1, -29},
	} {
		measured := delays(t, release[0], truss.Min, release[1])[0]
		for i, law := range Laws() {
			if got := 100 * (n[0].Delay(law, release[0], release[1], truss.Min)/measured - 1); math.Abs(got-percent[i]) > 1 {
				t.Errorf("%s at %v: %.1f%%, want %g%%", law, release, got, percent[i])
			}
		}
	}
}

func TestExponentsAndPrefactorApproachTheirLimits(t *testing.T) {
	rates := []float64{1e-6, 3e-6, 1e-5}
	if p, ok := Exponent(rates, delays(t, 0, truss.Min, rates...)); !ok || math.Abs(p-4.0/5) > 0.005 {
		t.Errorf("undamped exponent %g", p)
	}
	rates = []float64{1e-9, 3e-9, 1e-8}
	zero := delays(t, 10, truss.Zero, rates...)
	if p, ok := Exponent(rates, zero); !ok || math.Abs(p-2.0/3) > 0.005 {
		t.Errorf("overdamped exponent %g", p)
	}
	n, _ := forms(t, truss.Paper().Structure, truss.Exact)
	if c := n[0].Prefactor(zero[0], 10, rates[0]); math.Abs(c/AiryZero()-1) > 0.005 {
		t.Errorf("prefactor %g", c)
	}
	if p, ok := Exponent([]float64{1e-3, 1e-2}, []float64{0.1, -0.1}); ok {
		t.Errorf("fitted %g to one point", p)
	}
}

func TestCriticalRateEqualisesTheSnaps(t *testing.T) {
	random, reversals := reference.Seeded(2), 0
	for range 100 {
		n, ok := forms(t, random.Structure(), truss.Exact)
		damping := random.LogBetween(0.01, 100)
		for _, law := range Laws() {
			rate, found := CriticalRate(n, law, damping, truss.Min)
			if !found {
				rate = 1e3
			}
			gap := n[1].Snap(law, damping, rate, truss.Min) - n[0].Snap(law, damping, rate, truss.Min)
			if ok[0] && ok[1] && (found && math.Abs(gap) > 1e-9 || !found && gap*(n[1].Delta-n[0].Delta) < 0) {
				t.Errorf("%s for %+v: gap %g at rate %g (found: %t)", law, n, gap, rate, found)
			}
			if found {
				reversals++
			}
		}
	}
	if reversals < 30 {
		t.Errorf("only %d reversals were tested", reversals)
	}
}
