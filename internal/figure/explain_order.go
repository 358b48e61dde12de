package figure

import (
	"fmt"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// whyOrder explains, in one sentence, the order of a release in which every unit snapped.
func whyOrder(solved *statics.Statics, o sim.Outcome, c truss.Criterion) string {
	order, static := o.Order(c), solved.Exact.Order
	snap := func(unit int) float64 { return o.Units[unit].By(c).Delta }
	switch delay, folds := solved.Delay(o, 0, c); {
	case len(o.Units) == 1 && folds:
		return fmt.Sprintf("Just past its fold the force is tiny, so the unit lingers and snaps %s later in Δ.",
			setup.Short(delay))
	case len(o.Units) == 1:
		return "The unit has no fold here: it sinks through zero without a snap."
	case len(order) == 1:
		return "The units reach their folds together, and fall as one."
	case static == nil:
		return "In a very slow release some unit would still be up at Δ = 1.5."
	}

	turn := make([]int, len(o.Units)) // in the quasi-static order
	for k, group := range static {
		for _, unit := range group {
			turn[unit] = k
		}
	}
	inOrder := slices.Concat(order...)
	for i, unit := range inOrder {
		overtaken := slices.MinFunc(inOrder[i:], func(a, b int) int { return turn[a] - turn[b] })
		if turn[overtaken] < turn[unit] && snap(overtaken) > snap(unit)+truss.Simultaneous {
			return fmt.Sprintf("Released slowly, unit %d would go before unit %d, but it is so slow to fall that it is "+
				"overtaken: delay changes the order.", overtaken+1, unit+1)
		}
	}
	largest := slices.MaxFunc(static, func(a, b []int) int { return len(a) - len(b) })
	if len(largest) == 1 {
		return "No delay is long enough to matter, so the units snap in the order of their folds."
	}
	bySnap := func(a, b int) int { return slices.Index(inOrder, a) - slices.Index(inOrder, b) }
	first, last := slices.MinFunc(largest, bySnap), slices.MaxFunc(largest, bySnap)
	if snap(last)-snap(first) <= truss.Simultaneous {
		return fmt.Sprintf("The units snap in the order of their folds, and %d of them share one.", len(largest))
	}
	return fmt.Sprintf("Released slowly, %d units would go in one avalanche. Here unit %d leads it, "+
		"and the last follows %s later in Δ.", len(largest), first+1, setup.Short(snap(last)-snap(first)))
}

// whySequence explains the quasi-static order in one sentence.
func whySequence(s *bifurcation.Sequence) string {
	order := s.Order()
	if order == nil {
		return "Some unit is still up at Δ = 1.5."
	}
	largest := slices.MaxFunc(order, func(a, b []int) int { return len(a) - len(b) })
	first, _ := s.Snap(order[0][0])
	c, _ := s.Snap(largest[0])
	switch n := len(s.Assembly.Units); {
	case !first.Fold:
		return fmt.Sprintf("Unit %d has no fold here: it sinks through zero at Δ = %.4f.", order[0][0]+1, first.Delta)
	case n == 1:
		return fmt.Sprintf("The unit's upper state vanishes at Δ = %.4f, so a very slow release snaps there.", c.Delta)
	case len(largest) == n:
		return fmt.Sprintf("The first fold, at Δ = %.4f, takes all %d units down: no state in between can stop them.",
			c.Delta, n)
	case len(largest) > 1:
		return fmt.Sprintf("A very slow release rests between its snaps, but the fold at Δ = %.4f takes %d units down at "+
			"once.",
			c.Delta, len(largest))
	}
	return fmt.Sprintf("Unit %d goes first, at Δ = %.4f. The coupling is too weak for an avalanche, so the others "+
		"follow one by one.",
		order[0][0]+1, first.Delta)
}
