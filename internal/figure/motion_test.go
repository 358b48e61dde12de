package figure

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/chart"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

func TestHistoryAndPlaneMarkTheReferenceSnaps(t *testing.T) {
	for i, row := range reference.Table(t, "releases.csv") {
		if i%4 != 1 || row.Text("pathway") == "" {
			continue
		}
		c := criteria[i/4%2]
		s := solve(t, request(releaseOf(row), truss.Quartic, c), History)
		plane := s.Plots(Plane)[0]
		contains(t, plane.Title, ": "+statics.Arrows(truss.Pathway(row.Text("pathway"))))
		for unit, p := range s.Plots(History) {
			name := fmt.Sprint("snap unit ", unit+1)
			snap := series(t, p, name, 1)[0]
			row.Check(fmt.Sprint(c, unit+1), snap.X, true, 1e-6)
			near(t, "in the plane, the height of "+name, height(series(t, plane, name, 1)[0])[unit], snap.Y, 0)
			if c == truss.Zero {
				near(t, "the height of a zero crossing", snap.Y, 0, 1e-6)
			}
			if snap.X < p.X.Min || snap.X > p.X.Max {
				t.Errorf("line %d: %s is off the axis", row.Line, name)
			}
		}
	}
}

func TestPathsAreTheTrajectory(t *testing.T) {
	release := paperAt(0.2, 1e-2)
	direct, err := sim.New(release.Structure)
	must(t, err)
	want := map[float64][2]float64{}
	_, err = direct.Trace(t.Context(), release.Damping, release.Rate, func(s sim.Sample) { want[s.Delta] = s.Y })
	must(t, err)

	s := solve(t, usual(release), History)
	plane := series(t, s.Plots(Plane)[0], "path", 50)
	folds := foldsOf(t, release.Structure, truss.Exact)
	for unit, p := range s.Plots(History) {
		for i, at := range series(t, p, "path", 50) {
			near(t, "a height of the history", at.Y, want[at.X][unit], 1e-9)
			near(t, "a height in the plane", height(plane[i])[unit], want[at.X][unit], 1e-9)
		}
		fold := series(t, p, "fold", 1)[0]
		folds.Check(fmt.Sprintf("sn%d_delta", unit+1), fold.X, true, 1e-8)
		contains(t, p.Title, [...]string{"fold + delay 0.119", "fold + delay 0.0394"}[unit])
	}
}

// At the reference's zero crossing of unit 1, its mass is level with its supports.
func TestTrussIsDrawnAtThePlayhead(t *testing.T) {
	r := usual(truss.Paper())
	r.At = 0.8501952649
	s := solve(t, r, Truss)
	p := s.Plots(Truss)[0]
	for unit, history := range s.Plots(History) {
		state := series(t, history, "state", 1)[0]
		near(t, "the separation", state.X, r.At, 1e-9)
		near(t, "the height", state.Y, s.Run.Result.Units[0].Zero.Y[unit], 1e-3)
		support := series(t, p, fmt.Sprintf("unit %d springs", unit+1), 2)[0]
		mass := series(t, p, fmt.Sprintf("unit %d mass", unit+1), 1)[0]
		near(t, "the span", math.Abs(mass.X-support.X), r.At, 1e-9)
		near(t, "the rise", mass.Y-support.Y, state.Y, 1e-9)
		if !slices.ContainsFunc(plotted(p, "wall"), func(at chart.Point) bool { return at.X == support.X }) {
			t.Errorf("unit %d hangs on no wall", unit+1)
		}
	}
}
