package background

import (
	"context"
	"errors"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/theory"
	"snapscope/truss"
)

// Span is a logarithmic range, counted in half decades so that it moves rarely.
type Span struct{ from, to int }

// From returns the lower end.
func (s Span) From() float64 { return s.At(0) }

// To returns the upper end.
func (s Span) To() float64 { return s.At(1) }

// At returns the value at a fraction of the span.
func (s Span) At(x float64) float64 {
	return math.Pow(10, (float64(s.from)+x*float64(s.to-s.from))/2)
}

// spread returns values over the span, ends included, n to each half decade.
func (s Span) spread(n int) []float64 {
	values := make([]float64, n*(s.to-s.from)+1)
	for i := range values {
		values[i] = s.At(float64(i) / float64(len(values)-1))
	}
	return values
}

func (s Span) holding(value float64) Span {
	x := 2 * math.Log10(value)
	return Span{min(s.from, int(math.Floor(x+1e-9))), max(s.to, int(math.Ceil(x-1e-9)))}
}

// Frame is a range that plots show.
type Frame struct{ Low, High float64 }

// Width returns the size of the range.
func (f Frame) Width() float64 { return f.High - f.Low }

// Holding widens the frame in whole steps until it holds y.
func (f Frame) Holding(y, step float64) Frame {
	f.Low -= step * math.Ceil(max(f.Low-y, 0)/step)
	f.High += step * math.Ceil(max(y-f.High, 0)/step)
	return f
}

// Window frames the action. That of trusses comes from the uncoupled units, so the axes hold
// still while K12 and the rate move, until a result would leave them.
type Window struct {
	Rates              Span // three and a half decades around the crossover
	DeltaFrom, DeltaTo float64
	Gap                float64 // between the first and the last fold: the natural scale of Δ
	Folds              Frame   // the Δ that plots against it begin with
	Frames             []Frame // for each unit
	// Centred says that the frames are symmetric about y = 0, and stay so as they grow.
	Centred bool
	// Approach says that the units start far outside their frames, and come into them shortly before the first
	// fold. Plots leave that out. Without one, the structure deforms from the start, which is part of the show.
	Approach bool

	crossover Span // Rates, before they are stretched to hold the setup's
}

const (
	// leastGap stands in where all folds coincide. It is the delay of a brisk release.
	leastGap = 0.01
	// beforeFold is how far before the first fold the heights are taken, which is about
	// where plots against Δ begin.
	beforeFold = 0.03
	// pastCrossover puts the top of the rates this far above the one whose delay equals the gap.
	pastCrossover = 4.5
	// The folds are framed by so many gaps around DeltaFrom, which leaves about half a gap on either side.
	beforeWindow, intoWindow = 0.6, 2.2
)

// extent is the part of a window that the geometry alone decides.
type extent struct {
	first, last float64
	heights     []float64
	slower      theory.NormalForm
}

var extentCache = &store[setup.Structure, extent]{cache.Megabyte / 4}

func newExtent(ctx context.Context, s *bifurcation.Sequence) (x extent, err error) {
	x = extent{first: 1, last: s.Assembly.Delta0, slower: theory.NormalForm{A: 1e3, B: 1e3}}
	for unit := range s.Assembly.Units {
		if form, ok := theory.InSequence(s, unit); ok {
			x.first = min(x.first, form.Delta)
			x.last = max(x.last, form.Delta)
			if form.A*form.B < x.slower.A*x.slower.B {
				x.slower = form
			}
		}
	}
	x.heights, err = heights(ctx, s.Assembly, x.first, make([]float64, len(s.Assembly.Units)))
	return x, err
}

// heights raises each unit's range, in round steps, to hold its wells shortly before a fold.
// All of them lie between the highest and the lowest.
func heights(ctx context.Context, a truss.Assembly, fold float64, least []float64) ([]float64, error) {
	least = slices.Clone(least)
	m, err := mechanism.New(ctx, a.Rig(truss.Exact))
	if err != nil {
		return nil, err
	}
	p := equilibrium.NewPoint(m)
	for _, side := range []float64{1, -1} {
		p.Place(slices.Repeat([]float64{side}, len(least)), max(fold-beforeFold, a.Delta0))
		if err := p.Descend(ctx); err != nil {
			return nil, err
		}
		for unit, y := range p.Y {
			if math.Abs(y) > least[unit]/1.05 {
				least[unit] = math.Ceil(math.Abs(y)*11.5) / 10 // tenths, with 15% to spare
			}
		}
	}
	return least, nil
}

func (e *Engine) extent(ctx context.Context, solved *statics.Statics) (extent, error) {
	alone := solved.Structure
	alone.K12 = 0
	x, err := extentCache.of(e).Get(alone, func() (extent, int, error) {
		sequence, err := bifurcation.Follow(ctx, alone.Assembly(), truss.Exact, nil)
		if err != nil {
			return extent{}, 0, err
		}
		x, err := newExtent(ctx, sequence)
		return x, cache.Kilobyte + 32*alone.Units(), err
	})
	if errors.Is(err, bifurcation.ErrNoStateA) { // only the coupling holds state A
		return newExtent(ctx, solved.Exact.Sequence)
	}
	return x, err
}

func (e *Engine) window(ctx context.Context, solved *statics.Statics, s setup.Setup) (Window, error) {
	if !s.Shows(setup.Walls) {
		return rigWindow(solved, s), nil
	}
	x, err := e.extent(ctx, solved)
	if err != nil {
		return Window{}, err
	}
	// A truss is flat at Δ = 1, so all that happens to one that folds just short of that is smaller.
	const flatShare = 0.1
	gap := max(x.last-x.first, min(leastGap, max(flatShare*(1-x.first), leastGap/100)))
	w := Window{
		Gap: gap, DeltaFrom: x.first - gap/3, DeltaTo: min(x.last+min(4*gap, 0.2), truss.DeltaEnd),
		Centred: true, Approach: true,
	}
	for _, form := range solved.Forms {
		for form != nil && form.Delta < w.DeltaFrom {
			w.DeltaFrom -= gap
		}
	}
	const longestApproach = 0.02 // the heights change fast before that
	w.Folds = Frame{w.DeltaFrom - min(beforeWindow*gap, longestApproach), w.DeltaFrom + intoWindow*gap}
	// The slowest unit's delay equals the gap near the crossover.
	top := -12
	delayAt := func(rate float64) float64 { return x.slower.Delay(theory.Uniform, s.Damping, rate, s.Criterion) }
	for top < -2 && delayAt(math.Pow(10, float64(top)/2)/pastCrossover) < gap {
		top++
	}
	w.crossover = Span{top - 6, top + 1}
	w.Rates = w.crossover.holding(s.Rate)
	swings, err := heights(ctx, solved.Exact.Sequence.Assembly, x.first, x.heights)
	for _, height := range swings {
		w.Frames = append(w.Frames, Frame{-height, height})
	}
	return w, err
}

// rigWindow frames a rig by its own folds, since without its springs a grip would pull nothing. Its ends are
// rounded, so that they move rarely.
func rigWindow(solved *statics.Statics, s setup.Setup) Window {
	const (
		leastShare = 0.03 // of the control's range, for the gap
		frameSteps = 8    // to a unit's range
	)
	rig := solved.Rig
	first, last := rig.DeltaEnd, rig.Delta0
	var folds []theory.Projected
	var w Window
	for unit, u := range rig.Units {
		frame := Frame{u.Range[0], u.Range[1]}
		w.Frames = append(w.Frames, frame.Holding(solved.Start[unit], frame.Width()/frameSteps))
		if c, snaps := solved.Exact.Sequence.Snap(unit); snaps {
			first = min(first, c.Delta)
			last = max(last, c.Delta)
		}
		if fold, plain := solved.Exact.Form(unit); plain {
			folds = append(folds, fold)
		}
	}
	if first > last { // nothing snaps
		first, last = last, first
	}
	span := rig.DeltaEnd - rig.Delta0
	w.Gap = span * math.Exp2(math.Round(2*math.Log2(max((last-first)/span, leastShare)))/2)
	step := w.Gap / 4
	w.DeltaFrom = rig.Delta0 + step*max(math.Floor((first-rig.Delta0)/step)-1, 0)
	w.DeltaTo = min(w.DeltaFrom+6*w.Gap, rig.DeltaEnd)
	w.Folds = Frame{max(w.DeltaFrom-beforeWindow*w.Gap, rig.Delta0), min(w.DeltaFrom+intoWindow*w.Gap, rig.DeltaEnd)}

	slowest, fastest := s.RateSpan()
	top := int(math.Round(2 * math.Log10(slowest)))
	limit := int(math.Round(2*math.Log10(fastest))) - 1
	delaysByGap := func(fold theory.Projected) bool {
		rate := math.Pow(10, float64(top)/2) / pastCrossover
		return fold.Delay(theory.Uniform, s.Damping, rate, s.Criterion) >= w.Gap
	}
	for top < limit && !slices.ContainsFunc(folds, delaysByGap) {
		top++
	}
	w.crossover = Span{top - 6, top + 1}
	w.Rates = w.crossover.holding(s.Rate)
	return w
}
