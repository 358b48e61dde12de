package pair

import (
	"math"

	"snapscope/truss"
)

const (
	// seedSlices is the number of separations between Δ0 and 1 at which all equilibria
	// are listed. The tests find every equilibrium between them on a branch.
	seedSlices = 8
	// Newton for a fold moves at most seedReach at a time, less than a well's width, so
	// that it keeps to the nearest fold. seedIterations let it cross the whole range.
	seedReach      = 0.1
	seedIterations = 25
)

// Branches finds the branches through the equilibria at Δ0, then the closed loops: large ones
// cut some later separation, and small ones are found by their folds. Step is the longest along one.
func Branches(m *truss.Model, start []Point, step float64) ([][]Point, error) {
	t := tracer{locus: locus{model: m}, delta0: start[0].Delta, step: step}
	for _, p := range start {
		t.seed(p.vec())
	}
	for k := 1.0; k < seedSlices; k++ {
		all, err := Equilibria(m, t.slice(k))
		if err != nil {
			return nil, err
		}
		for _, p := range all {
			t.seed(p.vec())
		}
	}
	for k := 0.5; k < seedSlices; k += 2 {
		t.seedFolds(t.slice(k))
	}
	if t.err != nil {
		return nil, t.err
	}
	branches := make([][]Point, len(t.curves))
	for i, curve := range t.curves {
		branches[i] = make([]Point, len(curve))
		for j, at := range curve {
			branches[i][j] = Point{Y: at.x.y(), Delta: at.x.delta, Stable: at.stable, Fold: at.turn}
		}
	}
	return branches, nil
}

// slice spaces the separations closer towards Δ = 1, where the wells shrink.
func (t *tracer) slice(k float64) float64 {
	rest := 1 - k/seedSlices
	return 1 - (1-t.delta0)*rest*rest
}

// seedFolds runs Newton for a fold from the mixed configurations in which one
// unit is about to give way.
func (t *tracer) seedFolds(delta float64) {
	height := math.Sqrt(1 - delta*delta)
	for _, y := range [][2]float64{{0.3, 0.9}, {0.9, 0.3}, {0.4, 0.4}, {0.1, 0.1}} {
		for _, side := range []float64{height, -height} {
			x, ok := newtonFold(t.model, vec{side * y[0], -side * y[1], delta, 0}, seedReach, seedIterations)
			if ok && x.delta > t.delta0 {
				t.seedBeside(x)
			}
		}
	}
}

// seedBeside seeds a branch just off the fold x, so that the walk passes the fold.
func (t *tracer) seedBeside(x vec) {
	if t.known(x) {
		return
	}
	tangent := t.nodeAt(x).tangent
	if n, ok := t.correct(x.plus(10*sameRoot, tangent), tangent); ok {
		t.seed(n.x)
	}
}

// Between returns the heights at a separation on the branch between two of its points.
func Between(m *truss.Model, a, b Point, delta float64) [2]float64 {
	return locus{model: m}.crossing(a.vec(), b.vec(), vec{delta: 1}, delta).x.y()
}
