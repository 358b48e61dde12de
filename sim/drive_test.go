package sim

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"snapscope/internal/numeric/ode"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func driven(t testing.TB, a truss.Assembly, damping, rate float64, d truss.Drive, o Options) Memory {
	t.Helper()
	memory, err := mustAssemble(t, a).Drive(t.Context(), damping, rate, d, o)
	if err != nil {
		t.Fatalf("%+v at Υ = %g, rate %g, %v: %v", a, damping, rate, d, err)
	}
	return memory
}

// randomDrive goes back and forth across the folds.
func randomDrive(random reference.Random) (d truss.Drive) {
	for range 1 + random.IntN(3) {
		d = append(d,
			truss.Leg{To: random.Between(0.8, 0.95), RateFactor: random.LogBetween(0.1, 10), Hold: 50 * float64(random.IntN(2))},
			truss.Leg{To: random.Between(0.3, 0.85), RateFactor: random.LogBetween(0.1, 10)})
	}
	return d
}

func heightsApart(a, b []float64) float64 { return floats.Distance(a, b, math.Inf(1)) }

func TestReferenceDrives(t *testing.T) {
	for _, c := range reference.Cases(t, "drive") {
		for _, o := range []Options{{}, {Unchecked: true}, {Trace: func(Frame) {}}} {
			got, want := driven(t, c.Assembly, c.Damping, c.Rate, c.Drive, o), c.Want[0]
			if string(got.State) != want.Text("state") || got.Spread > 0 {
				t.Fatalf("line %d: state %q, want %q; spread %g", c.Line, got.State, want.Text("state"), got.Spread)
			}
			for i := range got.End {
				end, rest := want.Number(fmt.Sprint("end", i+1)), want.Number(fmt.Sprint("rest", i+1))
				if !(math.Abs(got.End[i]-end) < 1e-5 && math.Abs(got.Rest[i]-rest) < 1e-8) {
					t.Errorf("line %d, unit %d: %g and %g, want %g and %g", c.Line, i+1, got.End[i], got.Rest[i], end, rest)
				}
			}
		}
	}
}

func TestOneLegIsARelease(t *testing.T) {
	random := reference.Seeded(31)
	for range 30 {
		a, damping, rate := random.Assembly(1+random.IntN(5)), random.LogBetween(0.05, 20), random.LogBetween(1e-6, 1e-2)
		leg := driven(t, a, damping, rate, truss.Drive{{To: truss.DeltaEnd, RateFactor: 1}}, Options{})
		if off := apart(leg.Units, released(t, a, damping, rate).Units); off > 1e-6 {
			t.Errorf("%+v at Υ = %g, rate %g: off by %g", a, damping, rate, off)
		}
	}
}

// The split drive is traced, so it also skips no ringing.
func TestSplittingALegChangesNothing(t *testing.T) {
	random := reference.Seeded(32)
	for range 60 {
		a, damping, rate := random.Assembly(1+random.IntN(4)), random.LogBetween(0.05, 20), random.LogBetween(1e-6, 1e-2)
		a.K12 *= 3 // strong enough for a mixed state to vanish on the way back
		whole := randomDrive(random)
		var split truss.Drive
		from := a.Delta0
		for _, leg := range whole {
			part := truss.Leg{To: from + random.Float64()*(leg.To-from), RateFactor: leg.RateFactor}
			sliver := truss.Leg{To: part.To + math.Copysign(1e-15, leg.To-from), RateFactor: leg.RateFactor}
			leg.Hold /= 2
			split, from = append(split, part, sliver, leg, leg), leg.To
		}
		x, y := driven(t, a, damping, rate, whole, Options{}),
			driven(t, a, damping, rate, split, Options{Trace: func(Frame) {}, Unchecked: true})
		if x.State != y.State || x.State == "" || heightsApart(x.End, y.End) > 1e-5 {
			t.Errorf("%+v at Υ = %g, rate %g, %v: %+v, and split %+v", a, damping, rate, whole, x.End, y.End)
		}
	}
}

// At K12 = 0.05 the B into which A falls exists only from Δ = 0.8620, so it is lost again on the way back.
func TestStateThatVanishesOnTheWayBack(t *testing.T) {
	a := truss.Paper().Assembly()
	a.K12 = 0.05
	for to, want := range map[float64]truss.Signs{0.8622: "du", 0.861: "uu", 0.5: "uu"} {
		d := truss.Pulse(to, 0.864, 0)
		skipping := driven(t, a, 0.1, 1e-7, d, Options{Unchecked: true})
		following := driven(t, a, 0.1, 1e-7, d, Options{Unchecked: true, Trace: func(Frame) {}})
		if skipping.State != want || heightsApart(skipping.End, following.End) > 1e-5 || skipping.Steps >= following.Steps {
			t.Errorf("back to %g: %+v, and following every ringing %+v", to, skipping, following)
		}
	}
}

// d(½V² + 𝒰)/dT = −Υ·V² + dΔ/dT·∂𝒰/∂Δ.
func TestWorkIsStoredOrDissipated(t *testing.T) {
	random := reference.Seeded(33)
	for i := range 20 {
		a, damping := random.Assembly(1+i%5), float64(i%4)*0.3
		m, err := mustAssemble(t, a).Start(damping, random.LogBetween(3e-3, 1e-2), Options{})
		if err != nil {
			t.Fatal(err)
		}
		energy := func(f Frame) float64 { return floats.Dot(f.V, f.V)/2 + a.Energy(truss.Exact, f.Y, f.Delta) }
		p := ode.State{Y: make([]float64, len(a.Units)), V: make([]float64, len(a.Units))}
		power := func(x float64) float64 {
			m.stepper.At(x, &p)
			delta := m.walls.Delta(p.T)
			pull := (a.Energy(truss.Exact, p.Y, delta+1e-6) - a.Energy(truss.Exact, p.Y, delta-1e-6)) / 2e-6
			return m.walls.Rate*pull - damping*floats.Dot(p.V, p.V)
		}
		start, work := energy(m.Now()), 0.0
		m.followAll = true
		m.afterStep = func() { work += quad.Fixed(power, 0, 1, 12, nil, 0) * (m.stepper.T - m.stepper.Time(0)) }
		if err := m.drive(t.Context(), randomDrive(random)); err != nil {
			t.Fatal(err)
		}
		if imbalance := energy(m.Now()) - start - work; math.Abs(imbalance) > 1e-7*start {
			t.Errorf("%+v at Υ = %g: %g of %g unaccounted for", a, damping, imbalance, start)
		}
	}
}

// Once a motion is said to be trapped, it stays in that state and comes to rest there.
func TestTrappedMotionsStay(t *testing.T) {
	random := reference.Seeded(34)
	for range 40 {
		a := random.Assembly(1 + random.IntN(4))
		m, err := mustAssemble(t, a).Start(0.03, random.LogBetween(1e-2, 1e-1), Options{})
		to := random.Between(0.75, 0.87)
		if err == nil {
			err = m.drive(t.Context(), truss.Pulse(to, random.Between(0.88, 1), 0))
		}
		var rest []float64
		for err == nil && rest == nil {
			if rest, err = m.Rest(t.Context()); err == nil && rest == nil {
				err = m.Move(t.Context(), truss.Leg{To: to, RateFactor: 1, Hold: 2})
			}
		}
		if err := errors.Join(err, m.Move(t.Context(), truss.Leg{To: to, RateFactor: 1, Hold: 1200})); err != nil {
			t.Fatal(err)
		}
		if heightsApart(m.Now().Y, rest) > 1e-5 {
			t.Errorf("%+v: trapped at %v, but ends at %v", a, rest, m.Now().Y)
		}
	}
}

func TestUndampedDriveSettlesOnlyBelowItsBarrier(t *testing.T) {
	a := truss.Assembly{Units: []truss.Unit{paperUnit}, Delta0: 0.5}
	if gentle := driven(t, a, 0, 1e-2, truss.Pulse(0.5, 0.7, 0), Options{}); gentle.State != "u" {
		t.Errorf("a gentle pulse leaves %q", gentle.State)
	}
	// A jerk to Δ = 0.82 leaves the unit at its old height, far above the barrier there.
	if rough := driven(t, a, 0, 1, truss.Drive{{To: 0.82, RateFactor: 1}}, Options{}); rough.State != "" ||
		rough.Rest != nil || len(rough.End) != 1 {
		t.Errorf("a jerk leaves %+v", rough)
	}
}

func TestInvalidDriveIsAnError(t *testing.T) {
	s := mustAssemble(t, truss.Paper().Assembly())
	for _, d := range []truss.Drive{{{To: 2, RateFactor: 1}}, {{To: 1}}, {{To: 1, RateFactor: 5e-324}}} {
		if _, err := s.Drive(t.Context(), 1, 1e-3, d, Options{}); !errors.Is(err, truss.ErrParameter) {
			t.Errorf("%v: %v", d, err)
		}
	}
}
