package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/chart"
	"snapscope/truss"
)

func height(at chart.Point) [2]float64 { return [2]float64{at.X, at.Y} }

func balanced(t *testing.T, m truss.Model, y [2]float64, delta float64) truss.Hessian {
	t.Helper()
	local := m.At(y, delta)
	near(t, fmt.Sprintf("the force at %v, Δ = %g", y, delta), math.Hypot(local.Gradient[0], local.Gradient[1]), 0, 1e-7)
	return local.Hessian
}

func TestBranchesAreEquilibriaOfTheStatedStability(t *testing.T) {
	structure := truss.Paper().Structure
	for _, potential := range []truss.Potential{truss.Quartic, truss.Exact} {
		r := request(truss.Paper(), potential, truss.Min)
		r.Needs = Branches.Needs(r.Setup)
		s := solve(t, r)
		space, plane := s.Plots(Branches3D)[0], s.Plots(Branches)[0]
		for name, sign := range map[string]float64{"stable": 1, "unstable": -1} {
			points := series(t, space, name, 50)
			for _, at := range points {
				lowest := balanced(t, structure.Model(potential), height(at), at.Z).Eigenvalues()[0]
				if sign*lowest < -1e-7 {
					t.Errorf("%v is drawn as %s, with the eigenvalue %g", at, name, lowest)
				}
			}
			above := func(a, b chart.Point) bool { return height(a) == height(b) }
			if !slices.EqualFunc(points, plotted(plane, name), above) {
				t.Errorf("the %s branches differ from above", name)
			}
		}
		row, jumps := foldsOf(t, structure, potential), series(t, space, "jump", 4)
		for i, lands := range []truss.State{truss.B, truss.D} {
			field := func(name string) float64 { return row.Number(fmt.Sprintf("sn%d_%s", i+1, name)) }
			atFold := func(at chart.Point) bool {
				return max(math.Abs(at.X-field("y1")), math.Abs(at.Y-field("y2")), math.Abs(at.Z-field("delta"))) < 1e-7
			}
			if !slices.ContainsFunc(plotted(space, "fold"), atFold) {
				t.Errorf("%s: the fold of unit %d is not marked", potential, i+1)
			}
			if from, to := jumps[2*i], jumps[2*i+1]; !atFold(from) || truss.StateOf(height(to)) != lands {
				t.Errorf("%s: the jump to %s goes from %v to %v", potential, lands, from, to)
			}
		}
		for _, label := range slices.Concat(plane.Labels, space.Labels) {
			if state := truss.StateOf(height(label.At)); label.Text != string(state) {
				t.Errorf("%s is labelled %s", state, label.Text)
			}
		}
	}
}

func TestThresholdsAreTheReference(t *testing.T) {
	for potential, cusp := range map[truss.Potential]float64{truss.Quartic: 0.0518619, truss.Exact: 0.0514680} {
		p := plot(t, request(truss.Paper(), potential, truss.Min), Thresholds)
		for _, k12 := range []float64{0.01, 0.1} {
			s := truss.Paper().Structure
			s.K12 = k12
			for _, state := range []string{"A", "B", "C"} {
				got, exists := valueAt(p, state, k12)
				foldsOf(t, s, potential).Check("delta_"+strings.ToLower(state), got, exists, 1e-8)
			}
		}
		if !slices.ContainsFunc(plotted(p, "cusp"), func(at chart.Point) bool { return math.Abs(at.X-cusp) < 1e-7 }) {
			t.Errorf("%s: no cusp at K12 = %g", potential, cusp)
		}
		if len(p.Bands) != 2 || p.Bands[0].Text != "A→B→D" || p.Bands[1].Text != "A→D" {
			t.Fatalf("%s: the bands are %+v", potential, p.Bands)
		}
		near(t, "the end of A→B→D", p.Bands[0].To, cusp, 1e-7)
	}
}

func TestEnergyShowsTheLandscape(t *testing.T) {
	r := usual(truss.Paper())
	r.At, r.Basins = 0.83, true
	s := solve(t, r, Energy)
	p, m := s.Plots(Energy)[0], truss.Paper().Model(truss.Quartic)
	contains(t, p.Title, "0.8300")
	for _, at := range series(t, p, "minimum", 4) {
		if !balanced(t, m, height(at), r.At).Stable() {
			t.Errorf("%v is no minimum", at)
		}
		if got, state := classAt(p, at.X, at.Y), truss.StateOf(height(at)); got != "to "+string(state) {
			t.Errorf("the well of %s lies in the basin %q", state, got)
		}
	}
	for _, at := range series(t, p, "saddle", 4) {
		if balanced(t, m, height(at), r.At).Det() >= 0 {
			t.Errorf("%v is no saddle", at)
		}
	}

	// Each shade spans the energies that its name gives, above the floor of its well.
	r.Basins = false
	p = plot(t, r, Energy)
	wells, shaded := map[truss.State]bifurcation.Well{}, map[string]bool{}
	for _, w := range s.Diagram.Landscape(r.At).Wells {
		wells[truss.StateOf(w.Y)] = w
	}
	f := p.Field
	for i, class := range f.Cells {
		y := [2]float64{f.X.At((float64(i/f.Rows) + 0.5) / float64(f.Columns)),
			f.Y.At((float64(i%f.Rows) + 0.5) / float64(f.Rows))}
		var state truss.State
		var below float64
		_, err := fmt.Sscanf(f.Classes[class-1].Name, "%s below %g", &state, &below)
		must(t, err)
		rise := (m.Energy(y, r.At) - wells[state].Energy) / wells[state].Barrier
		if rise > below || below > 1 && below < 100 && rise < below/2 || below <= 1 && truss.StateOf(y) != state && y[0] < 0 {
			t.Fatalf("%v lies %g barriers above %s, and is shaded as below %g", y, rise, state, below)
		}
		shaded[f.Classes[class-1].Name] = true
	}
	for state := range wells {
		if !shaded[string(state)+" below 0.4 barriers"] {
			t.Errorf("the floor of %s is not seen", state)
		}
	}
}

func TestBarriersAreThoseOfTheLandscape(t *testing.T) {
	p := plot(t, usual(truss.Paper()), Barriers)
	d, err := bifurcation.Analyse(truss.Paper().Structure, truss.Quartic)
	must(t, err)
	row := foldsOf(t, truss.Paper().Structure, truss.Quartic)
	for _, state := range []truss.State{truss.A, truss.B, truss.C, truss.D} {
		points := series(t, p, string(state), 10)
		for _, at := range points {
			want := 0.0
			for _, w := range d.Landscape(at.X).Wells {
				if truss.StateOf(w.Y) == state {
					want = w.Barrier
				}
			}
			near(t, fmt.Sprintf("the barrier of %s at %g", state, at.X), at.Y, want, 1e-9*want)
		}
		if state != truss.D {
			fold := row.Number("delta_" + strings.ToLower(string(state)))
			near(t, "the end of the line of "+string(state), points[len(points)-1].X, fold, 1e-4)
		}
	}
}
