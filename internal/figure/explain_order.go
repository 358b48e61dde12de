package figure

import (
	"fmt"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
)

// whyOrder explains, in one sentence, the order of a release in which every unit snapped.
func whyOrder(at setup.Setup, solved *statics.Statics, o sim.Outcome) string {
	c := at.Criterion
	order := o.Order(c)
	static := solved.Exact.Order
	snap := func(unit int) float64 { return o.Units[unit].By(c).Delta }
	switch delay, folds := solved.Delay(o, 0, c); {
	case static == nil:
		return fmt.Sprintf("Inertia carries the units over: in a very slow release one would still wait at Δ = %s.",
			endWithUnit(at))
	case len(o.Units) == 1 && folds && delay <= 0:
		return "The unit is shaken over before it reaches its " + ending(solved.Exact, 0) + "."
	case len(o.Units) == 1 && folds:
		return fmt.Sprintf("Just past its %s the force is tiny, so the unit lingers and snaps %s later in Δ.",
			ending(solved.Exact, 0), delayWithUnit(at, delay))
	case len(o.Units) == 1:
		return "The unit has no fold here: it " + sinks(solved.Structure) + " without a snap."
	case !solved.Exact.Jumps():
		return noJumps(solved.Structure)
	case len(order) == 1:
		return asOne(solved.Exact, "The units")
	}

	turn := make([]int, len(o.Units)) // in the quasi-static order
	for k, group := range static {
		for _, unit := range group {
			turn[unit] = k
		}
	}
	together := func(a, b int) bool {
		return slices.ContainsFunc(order, func(group []int) bool { return slices.Contains(group, a) && slices.Contains(group, b) })
	}
	inOrder := slices.Concat(order...)
	for i, unit := range inOrder {
		overtaken := slices.MinFunc(inOrder[i:], func(a, b int) int { return turn[a] - turn[b] })
		if turn[overtaken] < turn[unit] && !together(overtaken, unit) {
			return fmt.Sprintf("Released slowly, unit %d would go before unit %d, but it is so slow to fall that it is "+
				"overtaken: delay changes the order.", overtaken+1, unit+1)
		}
	}
	largest := slices.MaxFunc(static, func(a, b []int) int { return len(a) - len(b) })
	inTurn := "snap in the order of their " + sharedEnding(solved.Exact) + "s"
	if slices.ContainsFunc(inOrder, func(unit int) bool { return solved.Exact.Sequence.Kind(unit) == "" }) {
		inTurn = "go in the order of their " + anyEnding + "s"
	}
	if len(largest) == 1 {
		return "No unit overtakes another: they " + inTurn + "."
	}
	bySnap := func(a, b int) int { return slices.Index(inOrder, a) - slices.Index(inOrder, b) }
	first, last := slices.MinFunc(largest, bySnap), slices.MaxFunc(largest, bySnap)
	if together(first, last) {
		return fmt.Sprintf("The units %s, and %d of them share one.", inTurn, len(largest))
	}
	return fmt.Sprintf("Released slowly, %d units would go in one avalanche. Here unit %d leads it, "+
		"and the last follows %s later in Δ.", len(largest), first+1, delayWithUnit(at, snap(last)-snap(first)))
}

// whySequence explains the quasi-static order in one sentence.
func whySequence(s setup.Setup, slow statics.Folds) string {
	structure := s.Structure
	order := slow.Order
	if order == nil {
		waiting := slow.Lawless(theory.ErrNoSnap)[0]
		return fmt.Sprintf("In a very slow release unit %d has not snapped by Δ = %s.",
			waiting+1, endWithUnit(s))
	}
	largest := slices.MaxFunc(order, func(a, b []int) int { return len(a) - len(b) })
	first, folds := slow.Fold(order[0][0])
	avalanche, _ := slow.Fold(largest[0])
	at := deltaWithUnit(s, first.Delta)
	switch n := structure.Units(); {
	case !folds:
		return fmt.Sprintf("Unit %d has no fold here: it %s at Δ = %s.", order[0][0]+1, sinks(structure), at)
	case n == 1:
		return fmt.Sprintf("The unit's %s state vanishes at Δ = %s, so a very slow release snaps there.",
			structure.Words().FirstWell, at)
	case len(largest) == n:
		return fmt.Sprintf("The first %s, at Δ = %s, takes all %d units down: no state in between can stop them.",
			ending(slow, order[0][0]), at, n)
	case len(largest) > 1:
		return fmt.Sprintf("A very slow release rests between its snaps, but the %s at Δ = %s takes %d units down at "+
			"once.", ending(slow, largest[0]), deltaWithUnit(s, avalanche.Delta), len(largest))
	case structure.Links() == setup.Series:
		return fmt.Sprintf("Unit %d gives way first, at Δ = %s. Each snap unloads the rest, so they follow one by one "+
			"as the force builds up again.", order[0][0]+1, at)
	}
	return fmt.Sprintf("Unit %d goes first, at Δ = %s. The coupling is too weak for an avalanche, so the others "+
		"follow one by one.", order[0][0]+1, at)
}

func sinks(s setup.Structure) string { return s.Words().Creeps + " " + ThroughMiddle(s) }
