package forcelaw_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

func ExampleMeasured() {
	millimetres := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8}
	newtons := []float64{0, 2.1, 2.4, 1.5, 0, -1.5, -2.4, -2.1, 0}
	curve, err := forcelaw.Measured(millimetres, newtons)
	if err != nil {
		panic(err)
	}
	unit, err := curve.RigUnit()
	if err != nil {
		panic(err)
	}
	peak, _ := curve.Peak()
	fmt.Printf("peak %.2f N at %.1f mm, middle at %.1f mm\n", curve.Force(peak), peak, *unit.Middle)
	// Output: peak 2.48 N at 1.6 mm, middle at 4.0 mm
}

func record(n int, low, high float64, force func(float64) float64) (y, f []float64) {
	for i := range n {
		y = append(y, low+(high-low)*float64(i)/float64(n-1))
		f = append(f, force(y[i]))
	}
	return y, f
}

func mustHave[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// foldsAndSnaps returns those of units in series that are pulled through a spring, as shares of the range.
func foldsAndSnaps(t *testing.T, units []truss.RigUnit, spring, rate float64) (places []float64) {
	ctx := context.Background()
	rig := truss.Rig{Units: units, Series: true, K12: spring, DeltaEnd: 3 * float64(len(units))}
	rig.Units[len(units)-1].Grip = 1
	sequence := mustHave[*bifurcation.Sequence](t)(bifurcation.FollowRig(ctx, rig, nil))
	solver := mustHave[*sim.AssemblySolver](t)(sim.NewRig(ctx, rig))
	outcome := mustHave[sim.Outcome](t)(solver.Release(ctx, 1, rate, sim.Options{Unchecked: true}))
	for i := range units {
		snap, snaps := sequence.Snap(i)
		if !snaps || !snap.Fold || !outcome.Units[i].Zero.Happened {
			t.Fatalf("unit %d does not snap at a fold: %+v", i+1, snap)
		}
		places = append(places, snap.Delta/rig.DeltaEnd, outcome.Units[i].Zero.Delta/rig.DeltaEnd)
	}
	return places
}

func TestATableGivesItsFormulasFoldsAndSnapPoints(t *testing.T) {
	texts := []string{"a*y*(y - b)*(y - 2)", "a*(0.5*sin(3*y) + 0.1*b*y^2)", "a*(1.2*y*exp(-2*y^2) + 0.05*b*y^3)"}
	worst := map[float64]float64{}
	for seed := range uint64(24) {
		r := reference.Seeded(seed)
		formula := mustHave[*forcelaw.Formula](t)(forcelaw.ParseForce(texts[seed%3]))
		count := 1 + int(seed%2)
		b := r.Between(1.1, 1.3)
		rows := int(r.LogBetween(100, 5000))
		spring := r.Between(0.28, 0.35)
		rate := r.LogBetween(1e-3, 3e-2)
		var exact []truss.RigUnit
		for i := range count {
			law := mustHave[truss.ForceLaw](t)(formula.Law(map[string]float64{"a": 1 + 0.15*float64(i), "b": b}, 0))
			exact = append(exact, truss.RigUnit{Law: law, Range: [2]float64{-0.3, 2.45}})
		}
		want := foldsAndSnaps(t, exact, spring, rate)
		for noise, tolerance := range map[float64]float64{0: 1e-4, 0.01: 0.01} {
			random := reference.Seeded(seed)
			var measured []truss.RigUnit
			for _, u := range exact {
				peak := u.Law.Derivatives(mustHave[truss.Shape](t)(u.Shape(0)).Turns[0], 0).Y
				curve := mustHave[*forcelaw.Curve](t)(forcelaw.Measured(record(rows, u.Range[0], u.Range[1], func(y float64) float64 {
					return u.Law.Derivatives(y, 0).Y + noise*peak*random.NormFloat64()
				})))
				measured = append(measured, mustHave[truss.RigUnit](t)(curve.RigUnit()))
			}
			for i, got := range foldsAndSnaps(t, measured, spring, rate) {
				worst[noise] = max(worst[noise], math.Abs(got-want[i]))
				if !(math.Abs(got-want[i]) <= tolerance) {
					t.Errorf("seed %d, %d rows, noise %g: place %d is %g, want %g", seed, rows, noise, i, got, want[i])
				}
			}
		}
	}
	t.Log("the worst misses:", worst)
}

func turnsOf(c *forcelaw.Curve) int {
	shape, _ := truss.RigUnit{Law: c, Range: c.Range()}.Shape(0)
	return len(shape.Turns)
}

func TestSmoothingIsTheLeastThatLeavesOnePeakAndOneValley(t *testing.T) {
	r := reference.Seeded(3)
	y, force := record(400, 0, 2.4, func(y float64) float64 { return y*(y-1.2)*(y-2) + 0.02*r.NormFloat64() })
	curve := mustHave[*forcelaw.Curve](t)(forcelaw.Measured(y, force))
	rougher := mustHave[*forcelaw.Curve](t)(forcelaw.Smoothed(y, force, 0.9*curve.Smoothing()))
	if turnsOf(curve) != 2 || turnsOf(rougher) <= 2 || math.Abs(curve.RMS()-0.02) > 0.003 {
		t.Errorf("%d turns, %d with less smoothing; rms %g", turnsOf(curve), turnsOf(rougher), curve.RMS())
	}
	for i := range y {
		y[i] *= 1e-6
		force[i] *= 1e3
	}
	other := mustHave[*forcelaw.Curve](t)(forcelaw.Measured(y, force)).Scaled(1e-3)
	if math.Abs(other.Smoothing()/curve.Smoothing()/1e-6-1) > 1e-9 || math.Abs(other.Force(1e-6)-curve.Force(1)) > 1e-9 {
		t.Errorf("in other units the smoothing is %g for %g", other.Smoothing(), curve.Smoothing())
	}
}

func TestNoiseIsNoPeak(t *testing.T) {
	for seed := range uint64(10) {
		for want, force := range map[string]func(float64) float64{
			"has no peak":              func(y float64) float64 { return math.Pow(y, 4) },
			"serve as a link":          func(y float64) float64 { return 2 * max(y-0.5, 0) },
			"ends before it rises":     func(y float64) float64 { return math.Sin(2.5 * y) },
			"no well to snap to; meas": func(y float64) float64 { return y * max(min(20*(0.8-y), 1), 0) },
		} {
			noise := reference.Seeded(seed)
			curve := mustHave[*forcelaw.Curve](t)(forcelaw.Measured(record(300, 0, 1, func(y float64) float64 {
				return force(y) + 0.01*noise.NormFloat64()
			})))
			_, err := curve.RigUnit()
			if !errors.Is(err, truss.ErrNoWell) || !strings.Contains(err.Error(), want) || curve.RMS() > 0.05 {
				t.Errorf("seed %d: %v, with an rms of %g; want %q", seed, err, curve.RMS(), want)
			}
		}
	}
}

func TestPointsThatMakeNoCurve(t *testing.T) {
	rising := []float64{0, 1, 2, 3, 4}
	for want, points := range map[string][2][]float64{
		"5 deformations and 0 forces": {rising, nil},
		"and has 0":                   {nil, nil},
		"and has 2":                   {{0, 0, 1, 1, 1}, rising},
		"not a number":                {rising, {0, 1, math.NaN(), 3, 4}},
		"force does not change":       {rising, {1, 1, 1, 1, 1}},
	} {
		if _, err := forcelaw.Measured(points[0], points[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	if _, err := forcelaw.Smoothed(rising, rising, -1); err == nil {
		t.Error("a negative smoothing is taken")
	}
}

func BenchmarkCurveDerivatives(b *testing.B) {
	curve, _ := forcelaw.Measured(record(1000, 0, 7, math.Sin))
	for y := 0.0; b.Loop(); y = math.Mod(y+0.37, 7) {
		curve.Derivatives(y, 0)
	}
}
