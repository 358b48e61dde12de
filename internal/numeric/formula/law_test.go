package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// randomFormula returns a formula that has a value everywhere.
func randomFormula(r *rand.Rand, depth int) string {
	if depth == 0 {
		leaves := []string{"y", "y", "y", "delta", "a", "b", fmt.Sprintf("%.2f", 0.1+r.Float64())}
		return leaves[r.IntN(len(leaves))]
	}
	forms := []string{
		"# + #", "# - #", "#*#", "#*#", "-#", "#/(1 + #^2)", "#/a", "#^2", "#^3", "#*y^2 + #*y - #",
		"sqrt(1 + #^2)", "(1 + #^2)^-1.5", "(1 + #^2)^sin(#)", "(1 + #^2)^b", "exp(-#^2)", "ln(1 + #^2)",
		"sin(#)", "cos(#)", "tan(tanh(#))", "tanh(#)", "atan(#)", "atan(#/(1 + #^2))",
		"asin(tanh(#)/2)", "acos(sin(#)/2)", "sinh(sin(#))", "#/cosh(#)", "#/(a + exp(#))", "ln(exp(#) + exp(#))",
		"abs(#)", "min(#, #)", "max(#, #)", "if(# < #, #, #)",
	}
	form := forms[r.IntN(len(forms))]
	for strings.Contains(form, "#") {
		form = strings.Replace(form, "#", "("+randomFormula(r, r.IntN(depth))+")", 1)
	}
	return form
}

// slope is a central difference of fourth order. It is not smooth if a kink lies within its reach.
func slope(f func(float64) float64, x float64) (value float64, smooth bool) {
	at := func(h float64) float64 { return (8*(f(x+h)-f(x-h)) - (f(x+2*h) - f(x-2*h))) / (12 * h) }
	return at(2e-4), near(at(4e-4), at(2e-4), 1e-8)
}

func TestDerivativesAgreeWithDifferences(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	compared, all := 0, 0
	for i := range 600 {
		text := randomFormula(r, 4)
		law := newLaw(t, text, Kind(i%2), 0.1)
		y, delta := 3*r.Float64()-1.5, 3*r.Float64()-1.5
		d := law.Derivatives(y, delta)
		check := func(name string, got float64, f func(float64) float64, x float64) {
			all++
			if want, smooth := slope(f, x); smooth {
				compared++
				if !near(got, want, 1e-6) {
					t.Errorf("%s of %s (kind %d) at %v, %v: got %v, want %v", name, text, i%2, y, delta, got, want)
				}
			}
		}
		check("Y", d[0], func(y float64) float64 { return law.Energy(y, delta) }, y)
		check("D", law.Reaction(y, delta), func(delta float64) float64 { return law.Energy(y, delta) }, delta)
		for k, name := range []string{"Y", "YY"} {
			check(name+"Y", d[k+1], func(y float64) float64 { return law.Derivatives(y, delta)[k] }, y)
			check(name+"D", d[k+3], func(delta float64) float64 { return law.Derivatives(y, delta)[k] }, delta)
		}
	}
	if compared < all*98/100 {
		t.Errorf("only %d of %d were smooth", compared, all)
	}
}

func TestRootsOfFlatPiecesHaveSlopes(t *testing.T) {
	for _, c := range []struct {
		text    string
		y       float64
		k, bend float64
	}{
		{"max(0, y)^1.5", -1, 0, 0},
		{"max(0, y)^a", -1, 0, 0},
		{"sqrt(max(0, y))", -1, 0, 0},
		{"y^n", 0, 0, 2},
		{"y^n", -3, -6, 2},
		{"y + y*abs(y)^2.5", 0, 1, 0},
	} {
		if d := newLaw(t, c.text, Force, 0).Derivatives(c.y, 0); d[1] != c.k || d[2] != c.bend {
			t.Errorf("%s at %v: %v", c.text, c.y, d)
		}
	}
	if k := newLaw(t, "y + y*sqrt(abs(y))", Force, 0).Derivatives(0, 0)[1]; k != 1 {
		t.Errorf("the slope is %v", k)
	}
}

func TestTheEnergyOfAForceIsItsIntegral(t *testing.T) {
	const delta = 0.5
	for _, c := range []struct {
		text                       string
		start, y, energy, reaction float64
	}{
		{"y^3 - y", -1, 0, 0.25, 0},
		{"y^19", 0, -1, 0.05, 0},
		{"(y - 1000)*(y - 1001)*(y - 1002)", 1000, 1001, 0.25, 0},
		{"y*delta^2", 1, 3, 1, 4},
		{"if(y < 1, y, if(y < 2, 2 - y, y - 2))", 0, 3, 1.5, 0},
		{"abs(abs(y) - 1)", 3, -3, -5, 0},
		{"min(y^2, 1)", -2, 2, 8.0 / 3, 0},
		{"if(y < delta, -1, 1)", 0, 2, 1, -2},
		{"if(y < delta, -1, 1)", 2, 0, -1, 2},
		{"sin(40*y)", 0, 10, (1 - math.Cos(400)) / 40, 0},
		{"exp(-(y/0.05)^2)", -1, 2, 0.05 * math.Sqrt(math.Pi), 0},
		{"max(0, y - delta)^1.5", 0, 1.5, 0.4, -1},
		{"1/(1 - y)^2", 0, 0.999, 999, 0},
	} {
		law := newLaw(t, c.text, Force, c.start)
		if e, r := law.Energy(c.y, delta), law.Reaction(c.y, delta); !near(e, c.energy, 1e-11) || !near(r, c.reaction, 1e-11) {
			t.Errorf("%s: got %v and %v, want %v and %v", c.text, e, r, c.energy, c.reaction)
		}
	}
	for _, text := range []string{"1/(1 - y)", "1/(1 - y)^2", "sqrt(1 - y)", "sin(1e9*y)"} {
		if e := newLaw(t, text, Force, 0).Energy(2.3, 0); !math.IsNaN(e) {
			t.Errorf("%s has the energy %v", text, e)
		}
	}
}

func TestLawsDoNotAllocate(t *testing.T) {
	law := newLaw(t, "a*sin(y*delta) + abs(y - 1)", Force, 0)
	if n := testing.AllocsPerRun(5, func() { law.Derivatives(2, 1); law.Energy(2, 1); law.Reaction(2, 1) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
