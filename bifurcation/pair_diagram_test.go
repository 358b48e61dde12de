package bifurcation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"snapscope/internal/mechanics/pair"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

var potentials = []truss.Potential{truss.Quartic, truss.Exact}

func mustAnalyse(t testing.TB, s truss.Structure, p truss.Potential) *Diagram {
	t.Helper()
	d, err := Analyse(s, p)
	if err != nil {
		t.Fatalf("%+v %s: %v", s, p, err)
	}
	return d
}

func coupled(k12 float64) truss.Structure {
	s := truss.Paper().Structure
	s.K12 = k12
	return s
}

func TestReferenceFolds(t *testing.T) {
	for _, table := range []string{"folds.csv", "folds_random.csv"} {
		for _, row := range reference.Table(t, table) {
			d := mustAnalyse(t, row.Structure(), truss.Potential(row.Text("potential")))
			if want := row.Text("static_pathway"); string(d.Pathway) != want {
				t.Errorf("%s line %d: pathway %s, want %s", table, row.Line, d.Pathway, want)
			}
			for _, state := range []truss.State{truss.A, truss.B, truss.C} {
				f, ok := d.Threshold(state)
				row.Check("delta_"+strings.ToLower(string(state)), f.Delta, ok, 1e-8)
			}
			for unit := range 2 {
				f, ok := d.Snap(unit)
				for name, got := range map[string]float64{"delta": f.Delta, "y1": f.Y[0], "y2": f.Y[1], "psi1": f.Psi[0],
					"psi2": f.Psi[1]} {
					row.Check(fmt.Sprintf("sn%d_%s", unit+1, name), got, ok, 1e-8)
				}
			}
		}
	}
}

// randomDiagrams are of 200 structures of each kind, from the whole accepted range.
var randomDiagrams = sync.OnceValues(func() (all []*Diagram, failures error) {
	const n = 200
	random := reference.Seeded(1)
	for i := range n {
		for _, s := range []truss.Structure{random.Structure(), random.AnyStructure()} {
			d, err := Analyse(s, potentials[i%2])
			switch {
			case err == nil:
				all = append(all, d)
			case !errors.Is(err, ErrNoStateA) && !errors.Is(err, ErrQuartic):
				failures = errors.Join(failures, fmt.Errorf("%+v %s: %w", s, potentials[i%2], err))
			}
		}
	}
	if len(all) < n {
		failures = errors.Join(failures, fmt.Errorf("only %d of %d structures have a state A", len(all), 2*n))
	}
	return all, failures
})

func eachDiagram(t *testing.T, visit func(*Diagram)) {
	t.Helper()
	all, err := randomDiagrams()
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range all {
		visit(d)
	}
}

func sameThresholds(a, b *Diagram, states map[truss.State]truss.State, tolerance float64) bool {
	for inA, inB := range states {
		fa, okA := a.Threshold(inA)
		fb, okB := b.Threshold(inB)
		if okA != okB || !(math.Abs(fa.Delta-fb.Delta) <= tolerance) {
			return false
		}
	}
	return true
}

func TestHalvingTheStepChangesNoFold(t *testing.T) {
	same := map[truss.State]truss.State{truss.A: truss.A, truss.B: truss.B, truss.C: truss.C}
	eachDiagram(t, func(d *Diagram) {
		half, err := analyse(d.Structure, d.Potential, pair.DefaultStep/2)
		if err != nil || half.Pathway != d.Pathway || !sameThresholds(d, half, same, 1e-10) {
			t.Errorf("%+v %s: the diagram depends on the step (%v)", d.Structure, d.Potential, err)
		}
	})
}

func TestMirrorSymmetry(t *testing.T) {
	swapped := map[truss.State]truss.State{truss.A: truss.A, truss.B: truss.C, truss.C: truss.B}
	pathways := map[truss.Pathway]truss.Pathway{truss.ABD: truss.ACD, truss.AD: truss.AD, truss.ACD: truss.ABD}
	eachDiagram(t, func(d *Diagram) {
		m := mustAnalyse(t, reference.Mirror(truss.Release{Structure: d.Structure}).Structure, d.Potential)
		if m.Pathway != pathways[d.Pathway] || !sameThresholds(d, m, swapped, 1e-10) {
			t.Errorf("%+v %s: %s, but its mirror image differs (%s)", d.Structure, d.Potential, d.Pathway, m.Pathway)
		}
	})
}

// The subdivision and the continuation are independent ways to every equilibrium,
// and Morse theory fixes minima − saddles + maxima = 1.
func TestBranchesHoldEveryEquilibriumOnce(t *testing.T) {
	random := reference.Seeded(3)
	eachDiagram(t, func(d *Diagram) {
		for range 20 {
			delta := random.Between(d.Structure.Delta0, 1)
			all, err := pair.Equilibria(&d.model, delta)
			euler := 0
			for _, p := range all {
				euler += int(math.Copysign(1, d.model.At(p.Y, delta).Hessian.Det()))
			}
			if got := crossings(d, delta); err != nil || got != len(all) || euler != 1 {
				t.Errorf("%+v %s at Δ = %g: %d equilibria of Euler sum %d, %d on branches",
					d.Structure, d.Potential, delta, len(all), euler, got)
				return
			}
		}
	})
}

func crossings(d *Diagram, delta float64) (n int) {
	for _, b := range d.Branches {
		for i := 1; i < len(b); i++ {
			if (b[i-1].Delta < delta) != (b[i].Delta < delta) {
				n++
			}
		}
	}
	return n
}

func TestPointsAreEquilibriaOfTheStatedStability(t *testing.T) {
	eachDiagram(t, func(d *Diagram) {
		scale := 1 + d.Structure.K2s + d.Structure.K12
		for _, p := range slices.Concat(d.Branches...) {
			l := d.model.At(p.Y, p.Delta)
			values := l.Hessian.Eigenvalues()
			singular := min(math.Abs(values[0]), math.Abs(values[1])) < 1e-8*scale
			if math.Hypot(l.Gradient[0], l.Gradient[1]) > 1e-9*scale || p.Fold && !singular || !singular &&
				p.Stable != (values[0] > 0) {
				t.Fatalf("%+v %s: %+v has gradient %g and eigenvalues %g", d.Structure, d.Potential, p, l.Gradient, values)
			}
		}
	})
}

func TestBIsBornAgain(t *testing.T) {
	d := mustAnalyse(t, coupled(0.05), truss.Quartic)
	for delta, want := range map[float64]bool{0.8345: true, 0.8347: false, 0.8613: false, 0.8615: true} {
		got := slices.ContainsFunc(d.legs, func(l Leg) bool {
			part, ok := l.from(&d.model, delta)
			return ok && truss.StateOf(part.Points[0].Y) == truss.B
		})
		if got != want {
			t.Errorf("B exists at Δ = %g: %t, want %t", delta, got, want)
		}
	}
}

func TestIdenticalUnitsFallTogether(t *testing.T) {
	alone, _ := mustAnalyse(t, coupled(0), truss.Exact).Threshold(truss.A)
	for _, k12 := range []float64{0, 1e-12, 1e-9, 1e-7, 1e-5, 0.002, 0.1, 10} {
		s := coupled(k12)
		s.K2s, s.K2t, s.Alpha2 = 1, s.K1t, s.Alpha1
		d := mustAnalyse(t, s, truss.Exact)
		a, _ := d.Threshold(truss.A)
		b, hasB := d.Threshold(truss.B)
		c, hasC := d.Threshold(truss.C)
		if d.Pathway != truss.AD || math.Abs(a.Delta-alone.Delta) > 1e-12 || math.Abs(a.Y[1]-alone.Y[0]) > 1e-10 ||
			a.Psi[0] != a.Psi[1] {
			t.Errorf("K12 = %g: %s from %+v, want AD from the fold of one unit, %+v", k12, d.Pathway, a, alone)
		}
		if hasB != hasC || math.Abs(b.Delta-c.Delta) > 1e-10 || k12 < 0.01 && !hasB {
			t.Errorf("K12 = %g: B ends at %g and C at %g", k12, b.Delta, c.Delta)
		}
	}
}

func TestNearlyIdenticalUnits(t *testing.T) {
	alone, _ := mustAnalyse(t, coupled(0), truss.Exact).Threshold(truss.A)
	for _, k12 := range []float64{0, 1e-12, 1e-9, 1e-7, 1e-5, 0.002, 0.1, 10} {
		for _, mismatch := range []float64{1e-15, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5} {
			s := coupled(k12)
			s.K2s, s.K2t, s.Alpha2 = 1, s.K1t, s.Alpha1*(1-mismatch)
			d, err := Analyse(s, truss.Exact)
			if err != nil {
				t.Errorf("K12 = %g, mismatch %g: %v", k12, mismatch, err)
			} else if a, _ := d.Threshold(truss.A); math.Abs(a.Delta-alone.Delta) > 1e-9+mismatch || d.Pathway == truss.ACD {
				t.Errorf("K12 = %g, mismatch %g: %s from %.11f, want %.11f", k12, mismatch, d.Pathway, a.Delta, alone.Delta)
			}
		}
	}
}

func TestNoAnswerNamesItsCause(t *testing.T) {
	late, soft, broken := coupled(0.002), coupled(0.002), coupled(math.NaN())
	late.Delta0 = 0.9
	soft.K1t, soft.Delta0 = 0.14, 0.3
	for s, want := range map[truss.Structure]error{late: ErrNoStateA, soft: ErrQuartic, broken: truss.ErrParameter} {
		if _, err := Analyse(s, truss.Quartic); !errors.Is(err, want) {
			t.Errorf("%+v: %v, want %v", s, err, want)
		}
	}
}

func BenchmarkAnalyse(b *testing.B) {
	for _, p := range potentials {
		b.Run(string(p), func(b *testing.B) {
			for b.Loop() {
				mustAnalyse(b, truss.Paper().Structure, p)
			}
		})
	}
}
