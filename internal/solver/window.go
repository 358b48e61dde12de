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
	Rates              Span // three decades that end past the crossover
	DeltaFrom, DeltaTo float64
	Gap                float64 // between the two folds: the natural scale of Δ
	Height             float64 // of the largest swing of a mass
}

// extent is the part of a window that the geometry alone decides.
type extent struct {
	first, last, height float64
	slower              theory.NormalForm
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
	for _, well := range d.Landscape(x.first - 0.03).Wells {
		x.height = max(x.height, math.Abs(well.Y[0]), math.Abs(well.Y[1]))
	}
	x.height = math.Ceil(x.height*11.5) / 10
	return x
}

func (e *Engine) window(statics *Statics, s setup.Setup) Window {
	alone := s.Structure
	alone.K12 = 0
	x, err := cached(e.extents, alone, func() (extent, error) {
		d, err := bifurcation.Analyse(alone, truss.Exact)
		if err != nil {
			return extent{}, err
		}
		return newExtent(d), nil
	})
	if err != nil { // only the coupling holds state A
		x = newExtent(statics.Sim.Statics())
	}

	gap := max(x.last-x.first, 0.01)
	w := Window{Gap: gap, Height: x.height, DeltaFrom: x.first - gap/3, DeltaTo: min(x.last+min(4*gap, 0.2), truss.DeltaEnd)}
	for _, form := range statics.Forms {
		for form != nil && form.Delta < w.DeltaFrom {
			w.DeltaFrom -= gap
		}
	}
	// The slower unit's delay equals the gap near the crossover; end a decade later.
	top := -12
	for top < -2 && x.slower.Delay(theory.Uniform, s.Damping, math.Pow(10, float64(top)/2)/4.5, s.Criterion) < gap {
		top++
	}
	w.Rates = Span{top - 6, top}.holding(s.Rate)
	return w
}
