package design

import (
	"context"
	"slices"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/effort"
)

const (
	// MinTolerance is the smallest change that is tried.
	MinTolerance = 1e-5
	// MaxTolerance is the largest.
	MaxTolerance = 0.5
	// delicateBudget keeps this a small part of any search. It serves some dozens of units.
	delicateBudget = 4 * second
)

// Delicacy names the parameter, free or not, in which the smallest relative change loses an outcome.
type Delicacy struct {
	Parameter *setup.Parameter // nil if none does within [MaxTolerance], or if the search is not Done
	Tolerance float64          // the change that the outcome survives in it; 0 if not even [MinTolerance]
	Done      bool             // false if there were too many parameters to try
}

// change is a parameter that is moved up or down.
type change struct {
	Free
	sign float64
}

// survival tells whether an outcome holds when a parameter is multiplied by a factor.
type survival func(ctx context.Context, f Free, factor float64) bool

// delicacy finds the most delicate of some parameters of s, within a budget of its own.
func (r *runner) delicacy(s setup.Setup, parameters []*setup.Parameter, survives survival) Delicacy {
	const growth = 2
	var all []Free
	for _, p := range parameters {
		all = append(all, Whole(s, p))
	}
	r.budget = r.spent + delicateBudget
	return r.mostDelicate(all, 0, growth, survives)
}

// mostDelicate tries all parameters at a change that grows from one known to be held, until some lose the
// outcome. Among those it bisects to two digits. So it finds the nearest loss, and not just any.
func (r *runner) mostDelicate(parameters []Free, held, growth float64, survives survival) Delicacy {
	const first = 0.001 // what a good workshop can hold
	var suspects []change
	for _, f := range parameters {
		suspects = append(suspects, change{f, -1}, change{f, 1})
	}
	lost := 0.0
	for {
		size := min(max(numeral.Round(growth*held, 2), first), MaxTolerance)
		if lost > 0 {
			size = numeral.Round((held+lost)/2, 2)
		}
		if size == held || size == lost || size < MinTolerance {
			break
		}
		losing, done := r.losing(suspects, size, survives)
		if !done {
			return Delicacy{}
		}
		if losing == nil {
			held = size
		} else {
			lost = size
			suspects = losing
		}
	}
	d := Delicacy{Tolerance: held, Done: true}
	if lost > 0 {
		d.Parameter = suspects[0].Parameter
	}
	return d
}

// losing returns the changes that lose the outcome at a size, and whether the budget let all be tried.
func (r *runner) losing(changes []change, size float64, survives survival) (losing []change, done bool) {
	const between = 4 // changes between looks at the budget
	before := r.spent
	tried := 0
	for batch := range slices.Chunk(changes, between) {
		if r.done() || tried > 0 && (r.spent-before)/effort.Work(tried) > (r.budget-before)/effort.Work(len(changes)) {
			return nil, false // at this cost of each, the rest would not fit
		}
		tried += len(batch)
		held := make([]bool, len(batch))
		r.unlimited(func() {
			r.each(len(batch), func(ctx context.Context, i int) {
				held[i] = survives(ctx, batch[i].Free, 1+batch[i].sign*size)
			})
		})
		for i, c := range batch {
			if !held[i] {
				losing = append(losing, c)
			}
		}
	}
	return losing, true
}
