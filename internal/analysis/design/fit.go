package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	// rowsPerSolver share the statics, which cost as much as a release or two, and leave work for all cores.
	rowsPerSolver = 8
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
	return fitModel(ctx, simulate, s, free, rows, o)
}

func fitModel(ctx context.Context, m model, s setup.Setup, free []Free, rows []table.Row, o Options) (Fitted, error) {
	if err := CheckFit(s, free); err != nil {
		return Fitted{}, err
	}
	if len(rows) == 0 {
		return Fitted{}, fmt.Errorf("there is no measurement to fit %s to", names(Parameters(free)))
	}
	space := newSpace(s, free)
	runner := newRunner(ctx, o, space.start, fitBudget*effort.Work(len(free)), second/5)
	all := newFitter(m, space, runner, rows)
	var search *searcher
	var minima []point
	if len(rows) > scoutRows {
		_, minima = newFitter(m, space, runner, thinned(all.rows)).explore()
		search, minima = all.refine(minima)
	} else {
		search, minima = all.explore()
	}
	all.profileBudget = runner.budget / 2
	fitted, err := all.assess(space.rounded(space.at(all.restored(search)), 7), minima)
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
	return slices.SortedStableFunc(slices.Values(rows), func(a, b table.Row) int {
		return slices.Compare(key(a), key(b))
	})
}

type fitter struct {
	space
	model         model
	runner        *runner
	profileBudget effort.Work
	rows          []table.Row
	parts         []part
	quantity      Quantity
	unit          float64       // of the residuals
	sigma         float64       // of a row of weight 1; 0 if the table gives none
	observations  []observation // one for each residual
	repeats       [][]int       // the observations of each thing that was measured
}

// part is a run of rows of one structure.
type part struct {
	rows  []table.Row
	first int // the index of its first observation
}

func newFitter(m model, sp space, r *runner, rows []table.Row) *fitter {
	f := &fitter{space: sp, model: m, runner: r, rows: sortedRows(table.Without(rows, Parameters(sp.free)))}
	// The weights have a mean square of 1, so that the residuals are shares of the unit.
	precision := 0.0
	for _, row := range f.rows {
		precision += 1 / (row.Sigma * row.Sigma)
	}
	f.sigma = math.Sqrt(float64(len(f.rows)) / precision)
	f.quantity, f.unit = measured(sp.start, rows)
	f.sigma /= f.unit
	var last setup.Setup
	sets := map[table.Measurement]int{} // of repeats, under the last row's conditions
	for _, row := range f.rows {
		at := row.Over(sp.start)
		if at.Structure != last.Structure || len(f.parts[len(f.parts)-1].rows) == rowsPerSolver {
			f.parts = append(f.parts, part{first: len(f.observations)})
		}
		if at != last {
			clear(sets)
		}
		last = at
		part := &f.parts[len(f.parts)-1]
		part.rows = append(part.rows, row)
		f.observe(row, sets)
	}
	return f
}

// observe adds a row's measurements, each to its set of repeats.
func (f *fitter) observe(row table.Row, sets map[table.Measurement]int) {
	weight := 1 / f.unit
	if f.sigma > 0 {
		weight = f.sigma / row.Sigma
	}
	for i, m := range row.Measurements {
		curve := m
		curve.Delta = 0
		if _, repeated := sets[curve]; !repeated {
			sets[curve] = len(f.repeats)
			f.repeats = append(f.repeats, nil)
		}
		f.repeats[sets[curve]] = append(f.repeats[sets[curve]], len(f.observations))
		f.observations = append(f.observations, observation{m, row.Line, weight, weight * row.Step(i) / math.Sqrt(12)})
	}
}

// misses returns the weighted residuals of one part.
func (f *fitter) misses(ctx context.Context, s setup.Setup, part int, o sim.Options) (r reading) {
	r.residuals, r.err = f.model(ctx, s, f.parts[part].rows, o)
	for i, predicted := range r.residuals {
		observed := f.observations[f.parts[part].first+i]
		r.residuals[i] = observed.weight * (predicted - observed.Delta)
	}
	return r
}

func (f *fitter) problemOf() problem {
	p := f.problem()
	p.parts = len(f.parts)
	p.stall = 0.01 / float64(len(f.observations)) // one standard error raises the cost by one part in their number
	p.radius = 4                                  // a factor of 50, since a start may be a mere guess
	p.improved = func(x []float64) { f.runner.best = f.at(x) }
	p.measure = func(ctx context.Context, x []float64, part int) reading {
		return f.misses(ctx, f.at(x), part, sim.Options{Unchecked: true})
	}
	return p
}

// alike returns the cost of a fit that is some standard errors from one of a cost.
func (f *fitter) alike(cost, errors float64) float64 {
	n := float64(len(f.observations))
	return cost + errors*errors*(cost/n+n*accuracy*accuracy)
}

// explore descends until two starts have led to the same good fit, and a whole round to none better.
// It returns the minima that may be the true one too, the best first.
func (f *fitter) explore() (search *searcher, minima []point) {
	search = f.runner.begin(f.problemOf())
	within := func(errors float64) []point {
		most := f.alike(search.best.cost, errors)
		return slices.DeleteFunc(slices.Clone(minima), func(p point) bool { return p.cost > most })
	}
	for !f.runner.done() && search.rounds <= fitRounds {
		minima = append(minima, search.next())
		if search.rounds == 0 || len(search.starts) > 0 || search.best.err != nil {
			continue
		}
		if len(within(1)) >= 2 && f.fault(search.best.residuals) == "" {
			break
		}
	}
	if len(f.rows) > scoutRows/2 { // with fewer, the cost tells too little of the noise to rule any out
		minima = within(plausibleErrors)
	}
	return search, append([]point{search.best}, minima...)
}

// refine descends with all rows from the distinct minima that some of them have.
func (f *fitter) refine(scouted []point) (search *searcher, minima []point) {
	p := f.problemOf()
	p.start = scouted[0].x
	search = f.runner.begin(p)
	minima = append(minima, search.next())
	for i, from := range scouted {
		near := func(q point) bool { return floats.Distance(q.x, from.x, 2) < apart }
		if i > 0 && !slices.ContainsFunc(scouted[:i], near) && !f.runner.done() {
			minima = append(minima, search.descendFrom(from.x))
		}
	}
	return search, minima
}

// restored returns the best point, with each parameter that makes no difference put back at its start.
func (f *fitter) restored(search *searcher) []float64 {
	x := search.best.x
	alike := f.alike(search.best.cost, 0.1)
	for i, start := range f.problem().start {
		back := slices.Clone(x)
		back[i] = start
		if search.best.err == nil && search.evaluate(back)[0].cost <= alike {
			x = back
		}
	}
	return x
}
