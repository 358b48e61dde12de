package solver

import (
	"math"

	"snapscope/bifurcation"
	"snapscope/internal/setup"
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

// Window frames the action. It comes from the uncoupled units, so the axes hold
// still while K12 and the rate move, until a result would leave them.
type Window struct {
	Rates              Span // three and a half decades around the crossover
	DeltaFrom, DeltaTo float64
	Gap                float64    // between the two folds: the natural scale of Δ
	Heights            [2]float64 // of the largest swing of each mass
}

// extent is the part of a window that the geometry alone decides.
type extent struct {
	first, last float64
	heights     [2]float64
	slower      theory.NormalForm
}

func newExtent(d *bifurcation.Diagram) extent {
	x := extent{first: 1, last: d.Structure.Delta0, slower: theory.NormalForm{A: 1e3, B: 1e3}}
	for unit := range 2 {
		if form, ok := theory.AtSnap(d, unit); ok {
			x.first, x.last = min(x.first, form.Delta), max(x.last, form.Delta)
			if form.A*form.B < x.slower.A*x.slower.B {
				x.slower = form
			}
		}
	}
	x.heights = heights(d, x.first, [2]float64{})
	return x
}

// heights raises each unit's range, in round steps, to hold its wells shortly before a fold.
func heights(d *bifurcation.Diagram, fold float64, least [2]float64) [2]float64 {
	for _, well := range d.Landscape(fold - 0.03).Wells {
		for unit, y := range well.Y {
			if math.Abs(y) > least[unit]/1.05 {
				least[unit] = math.Ceil(math.Abs(y)*11.5) / 10
			}
		}
	}
	return least
}

func (e *Engine) window(statics *Statics, s setup.Setup) Window {
	alone := s.Structure
	alone.K12 = 0
	x, err := cached(e.extents, alone, func() (extent, error) {
		d, err := Analyse(alone, truss.Exact)
		if err != nil {
			return extent{}, err
		}
		return newExtent(d), nil
	})
	if err != nil { // only the coupling holds state A
		x = newExtent(statics.Sim.Statics())
	}

	gap := max(x.last-x.first, 0.01)
	w := Window{Gap: gap, Heights: heights(statics.Sim.Statics(), x.first, x.heights), DeltaFrom: x.first - gap/3, DeltaTo: min(x.last+min(4*gap, 0.2), truss.DeltaEnd)}
	for _, form := range statics.Forms {
		for form != nil && form.Delta < w.DeltaFrom {
			w.DeltaFrom -= gap
		}
	}
	// The slower unit's delay equals the gap near the crossover; top is a decade later.
	top := -12
	for top < -2 && x.slower.Delay(theory.Uniform, s.Damping, math.Pow(10, float64(top)/2)/4.5, s.Criterion) < gap {
		top++
	}
	w.Rates = Span{top - 6, top + 1}.holding(s.Rate)
	return w
}
