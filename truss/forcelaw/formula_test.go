package forcelaw_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// The built-in truss has its derivatives written by hand, and so is an independent answer.
func TestTheTrussByFormulaAndByFunction(t *testing.T) {
	unit := truss.Unit{Ks: 1.3, Kt: 0.2, Alpha: -0.4}
	typed := func(parse func(string) (*forcelaw.Formula, error), text string) truss.ForceLaw {
		f, err := parse(text)
		if err != nil {
			t.Fatal(err)
		}
		law, err := f.Law(map[string]float64{"ks": unit.Ks, "kt": unit.Kt, "alpha": unit.Alpha}, 1)
		if err != nil {
			t.Fatal(err)
		}
		return law
	}
	const energy = "ks*(sqrt(delta^2 + y^2) - 1)^2 + kt*(atan(y/delta) - alpha)^2"
	const force = "2*ks*y*(1 - 1/sqrt(delta^2 + y^2)) + 2*kt*(atan(y/delta) - alpha)*delta/(delta^2 + y^2)"
	function := &forcelaw.Function{Force: func(y, delta float64) float64 { return unit.Derivatives(y, delta).Y }, Start: 1}
	numbers := func(law truss.ForceLaw, y, delta float64) []float64 {
		d := law.Derivatives(y, delta)
		return []float64{
			law.Energy(y, delta) - law.Energy(1, delta), law.Reaction(y, delta) - law.Reaction(1, delta),
			d.Y, d.YY, d.YYY, d.YD, d.YYD,
		}
	}
	r := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct {
		name      string
		law       truss.ForceLaw
		tolerance float64
	}{
		{"energy", typed(forcelaw.ParseEnergy, energy), 1e-13},
		{"force", typed(forcelaw.ParseForce, force), 1e-13},
		{"function", function, 1e-8},
	} {
		for range 100 {
			y, delta := 2*r.Float64()-1, 0.5+r.Float64()
			got := numbers(c.law, y, delta)
			for i, want := range numbers(unit, y, delta) {
				if !(math.Abs(got[i]-want) <= c.tolerance*max(1, math.Abs(want))) {
					t.Fatalf("%s, number %d at %v, %v: got %v, want %v", c.name, i, y, delta, got[i], want)
				}
			}
		}
	}
}
