package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
	"snapscope/internal/numeric/effort"
	"snapscope/sim"
)

const (
	fitBudget = 5 * second / 4 // for each free parameter
	// fitRounds samples the whole ranges several times, before a fit is left poor.
	fitRounds = 6
	// scoutRows of a long table find the valley; all rows then find its bottom.
	scoutRows = 48
	// rowsPerSolver share the statics of two units, which cost as much as five releases.
	rowsPerSolver = 16
)

// CheckFit returns an error if [Fit] cannot move the free parameters of s.
func CheckFit(s setup.Setup, free []Free) error {
	for _, f := range free {
		if f.Parameter == setup.Turn || f.Parameter == setup.Hold {
			return fmt.Errorf("snap points come from a steady release, which does not depend on %s", f.Parameter.Name)
		}
	}
	return checkFree(s, free)
}

// Fit moves the free parameters of s to where the releases best explain the rows, by least squares. A
// row's condition on a free parameter is ignored. An error is a wrong call, a cancellation, or why no
// parameters give the releases.
func Fit(ctx context.Context, s setup.Setup, free []Free, rows []table.Row, o Options) (Fitted, error) {
	if err := CheckFit(s, free); err != nil {
		return Fitted{}, err
	}
	if len(rows) == 0 {
		return Fitted{}, fmt.Errorf("there is no measurement to fit %s to", names(Parameters(free)))
	}
	space := newSpace(s, free)
	runner := newRunner(ctx, o, space.start, fitBudget*effort.Work(len(free)), second/5)
	all := newFitter(space, runner, rows)
	scout := all
	if len(rows) > scoutRows {
		scout = newFitter(space, runner, thinned(all.rows))
	}
	search := scout.explore()
	if scout != all {
		p := all.problemOf()
		p.start = search.best.x
		search = runner.begin(p)
		search.next()
	}
	fitted, err := all.assess(space.rounded(space.at(all.restored(search)), 7))
	return fitted, cmp.Or(ctx.Err(), err)
}

// thinned picks rows from all over a table. Steps of the golden ratio fall in with no pattern of a grid.
func thinned(rows []table.Row) (few []table.Row) {
	for i := range scoutRows {
		_, share := math.Modf(float64(i) * math.Phi)
		few = append(few, rows[int(share*float64(len(rows)))])
	}
	return slices.CompactFunc(sortedRows(few), func(a, b table.Row) bool { return a.Line == b.Line && a.Line > 0 })
}

// sortedRows orders rows by their conditions, the rate last, so that neighbours lie on one curve.
func sortedRows(rows []table.Row) []table.Row {
	key := func(r table.Row) (values []float64) {
		rate := 0.0
		for _, c := range r.Conditions {
			if c.Parameter == setup.Rate {
				rate = c.Value
			} else {
				values = append(values, c.Value)
			}
		}
		return append(values, rate)
	}
	return slices.SortedStableFunc(slices.Values(rows), func(a, b table.Row) int { return slices.Compare(key(a), key(b)) })
}

type fitter struct {
	space
	runner *runner
	rows   []table.Row
	parts  [][]table.Row // runs of the rows, each of one structure
	sigma  float64       // of a row of weight 1; 0 if the table gives none
	places []place       // of the residuals
}

// place tells which measurement a residual belongs to.
type place struct {
	table.Measurement
	line   int
	weight float64
}

func newFitter(sp space, r *runner, rows []table.Row) *fitter {
	f := &fitter{space: sp, runner: r, rows: sortedRows(table.Without(rows, Parameters(sp.free)))}
	// The weights have a mean square of 1, so that the residuals stay in units of Δ.
	precision := 0.0
	for _, row := range f.rows {
		precision += 1 / (row.Sigma * row.Sigma)
	}
	f.sigma = math.Sqrt(float64(len(f.rows)) / precision)
	longest := 1
	if sp.start.Units() == 2 {
		longest = rowsPerSolver
	}
	var structure setup.Structure
	for _, row := range f.rows {
		next := row.Over(sp.start).Structure
		if next != structure || len(f.parts[len(f.parts)-1]) == longest {
			f.parts, structure = append(f.parts, nil), next
		}
		f.parts[len(f.parts)-1] = append(f.parts[len(f.parts)-1], row)
		for _, m := range row.Measurements {
			f.places = append(f.places, place{m, row.Line, f.weight(row)})
		}
	}
	return f
}

func (f *fitter) weight(row table.Row) float64 {
	if f.sigma == 0 {
		return 1
	}
	return f.sigma / row.Sigma
}

// misses returns the weighted residuals of one part.
func (f *fitter) misses(ctx context.Context, s setup.Setup, part int, o sim.Options) (r reading) {
	rows := f.parts[part]
	solver, err := newSolver(ctx, rows[0].Over(s).Structure)
	if err != nil {
		return reading{err: fmt.Errorf("row %d: %w", rows[0].Line, err)}
	}
	var outcome sim.Outcome
	var released setup.Release
	for _, row := range rows {
		if at := row.Over(s).Release; at != released { // repeats share their release
			released = at
			outcome, err = solver.Release(ctx, at.Damping, at.Rate, o)
		}
		if err != nil {
			return reading{err: fmt.Errorf("row %d: %w", row.Line, err)}
		}
		for _, m := range row.Measurements {
			r.residuals = append(r.residuals, f.weight(row)*(when(outcome.Units[m.Unit].By(m.Criterion))-m.Delta))
		}
	}
	return r
}

func (f *fitter) problemOf() problem {
	p := f.problem()
	// One standard error raises the cost by one part in the number of measurements.
	p.parts, p.stall, p.radius = len(f.parts), 0.01/float64(len(f.places)), 4
	p.improved = func(x []float64) { f.runner.best = f.at(x) }
	p.measure = func(ctx context.Context, x []float64, part int) reading {
		return f.misses(ctx, f.at(x), part, sim.Options{Unchecked: true})
	}
	return p
}

// explore descends until two starts have led to the same good fit, and a whole round to none better.
func (f *fitter) explore() *searcher {
	search := f.runner.begin(f.problemOf())
	var costs []float64
	for !f.runner.done() && search.rounds <= fitRounds {
		costs = append(costs, search.next().cost)
		if search.rounds == 0 || len(search.starts) > 0 || search.best.err != nil {
			continue
		}
		n := float64(len(f.places))
		alike := search.best.cost*(1+1/n) + n*accuracy*accuracy
		agreeing := slices.DeleteFunc(slices.Clone(costs), func(cost float64) bool { return cost > alike })
		if len(agreeing) >= 2 && f.fault(search.best.residuals) == "" {
			break
		}
	}
	return search
}

// restored returns the best point, with each parameter that makes no difference put back at its start.
func (f *fitter) restored(search *searcher) []float64 {
	x, n := search.best.x, float64(len(f.places))
	alike := search.best.cost*(1+search.stall) + n*accuracy*accuracy/100
	for i, start := range f.problem().start {
		back := slices.Clone(x)
		back[i] = start
		if search.best.err == nil && search.evaluate(back)[0].cost <= alike {
			x = back
		}
	}
	return x
}
