package bifurcation

import (
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

// descend follows y′ = −G in small explicit steps.
func descend(m *truss.Model, y [2]float64, delta float64) [2]float64 {
	dt := 0.2 / (1 + m.Units[1].Ks + m.K12)
	for range 2_000_000 {
		g := m.At(y, delta).Gradient
		if math.Hypot(g[0], g[1]) < 1e-7*min(1, m.Units[1].Ks) {
			break
		}
		y = [2]float64{y[0] - dt*g[0], y[1] - dt*g[1]}
	}
	return y
}

func near(a, b [2]float64) bool { return math.Hypot(a[0]-b[0], a[1]-b[1]) < 1e-3 }

func TestLandingsMatchSteepestDescent(t *testing.T) {
	random := reference.Seeded(7)
	for range 25 {
		d := mustAnalyse(t, random.Structure(), truss.Exact)
		for i, leg := range d.Route[1:] {
			f := d.Route[i].End
			got := descend(&d.model, [2]float64{f.Y[0] + 0.02*f.Psi[0], f.Y[1] + 0.02*f.Psi[1]}, f.Delta)
			if !near(got, leg.Points[0].Y) {
				t.Errorf("%+v: descent from %+v ends at %v, the route at %v", d.Structure, *f, got, leg.Points[0].Y)
			}
		}
	}
}

func TestBasinsMatchSteepestDescent(t *testing.T) {
	random := reference.Seeded(8)
	d := mustAnalyse(t, coupled(0.02), truss.Quartic)
	l := d.Landscape(0.8)
	if len(l.Wells) != 4 || len(l.Saddles) != 4 || len(l.Peaks) != 1 {
		t.Fatalf("%d wells, %d saddles and %d peaks", len(l.Wells), len(l.Saddles), len(l.Peaks))
	}
	for range 60 {
		y := [2]float64{random.Between(-0.5, 0.5), random.Between(-0.5, 0.5)}
		if got, want := l.Wells[l.Basin(y)].Y, descend(&d.model, y, 0.8); !near(got, want) {
			t.Errorf("from %v: %v, want %v", y, got, want)
		}
	}
}

// A barrier closes as (4/3)·√(𝒜³/ℬ)·(Δc − Δ)^(3/2), with 𝒜 and ℬ from the reference table.
func TestBarrierVanishesAtTheFold(t *testing.T) {
	row := reference.Table(t, "folds.csv")[1]
	const before = 1e-6
	well := mustAnalyse(t, row.Structure(), truss.Quartic).Landscape(row.Number("delta_a") - before).Wells[0]
	want := 4.0 / 3 * math.Sqrt(math.Pow(row.Number("sn1_a")*before, 3)/row.Number("sn1_b"))
	if math.Abs(well.Barrier/want-1) > 1e-3 {
		t.Errorf("barrier %g, want %g", well.Barrier, want)
	}
}
