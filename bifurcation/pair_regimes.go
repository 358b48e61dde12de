package bifurcation

import (
	"context"
	"errors"
	"math"
	"slices"

	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

const (
	regimeResolution = 1e-10 // relative, in K12
	weakestRegime    = 1e-12 // absolute
	cuspMatch        = 1e-4  // a boundary this close to a cusp, relatively, is that cusp
)

// Boundary says what ends a regime.
type Boundary string

// The kinds of boundary. A regime that reaches [MaxCoupling] has none, nor has
// one beyond which state A starts or ceases to exist at Δ0.
const (
	// Crossing is a change in the order of two folds, or in the signs of the state
	// in which the truss lands.
	Crossing Boundary = "crossing"
	// Cusp is the merging of two folds.
	Cusp Boundary = "cusp"
)

// Regime is an interval of K12 with one quasi-static pathway.
type Regime struct {
	From, To float64
	Pathway  truss.Pathway // empty where state A does not exist at Δ0
	EndsAt   Boundary
}

// Regimes divides K12, from 0 to [MaxCoupling], by quasi-static pathway. curves
// are the [FoldCurves] of s and p: the pathway is tested between all their cusps
// and crossings, and each change is then bisected.
func Regimes(ctx context.Context, s truss.Structure, p truss.Potential, curves []FoldCurve) ([]Regime, error) {
	var failure error
	pathway := func(k12 float64) truss.Pathway {
		s.K12 = k12
		d, err := Analyse(s, p)
		if err != nil {
			if !lacksStateA(err) {
				failure = err
			}
			return ""
		}
		return d.Pathway
	}
	regimes := []Regime{{Pathway: pathway(0)}}
	lo := 0.0
	for _, probe := range probes(curves) {
		for there := pathway(probe); there != regimes[len(regimes)-1].Pathway; {
			current, hi, next := &regimes[len(regimes)-1], probe, there
			for hi-lo > regimeResolution*hi+weakestRegime && effort.Spend(ctx, diagramWork) == nil {
				if middle := (lo + hi) / 2; pathway(middle) == current.Pathway {
					lo = middle
				} else {
					hi = middle
				}
			}
			if hi < probe {
				next = pathway(hi)
			}
			current.To, lo = hi, hi
			if current.Pathway != "" && next != "" {
				current.To, current.EndsAt = classify(curves, hi)
			}
			regimes = append(regimes, Regime{From: current.To, Pathway: next})
		}
		if err := errors.Join(failure, ctx.Err()); err != nil {
			return nil, err
		}
		lo = probe
	}
	regimes[len(regimes)-1].To = MaxCoupling
	return regimes, nil
}

func classify(curves []FoldCurve, k12 float64) (float64, Boundary) {
	for _, p := range slices.Concat(curves...) {
		if p.Cusp && math.Abs(p.K12-k12) < cuspMatch*k12 {
			return p.K12, Cusp
		}
	}
	return k12, Crossing
}

// probes returns couplings, in order, that separate all the cusps and crossings,
// with three to a decade besides.
func probes(curves []FoldCurve) []float64 {
	var events []float64
	for i, curve := range curves {
		for j, p := range curve {
			if p.Cusp {
				events = append(events, p.K12)
			}
			for _, other := range curves[i:] {
				for k := 1; j > 0 && k < len(other); k++ {
					if k12, ok := intersect(curve[j-1], p, other[k-1], other[k]); ok {
						events = append(events, k12)
					}
				}
			}
		}
	}
	slices.Sort(events)
	var at []float64
	for i := 1; i < len(events); i++ {
		if events[i-1] >= 0 && events[i] <= MaxCoupling && events[i] > events[i-1]*(1+cuspMatch) {
			at = append(at, (events[i-1]+events[i])/2)
		}
	}
	for e := 0.0; e <= 21; e++ {
		at = append(at, MaxCoupling*math.Pow(10, -e/3))
	}
	slices.Sort(at)
	return at
}

// intersect returns where two segments properly cross in the plane of K12 and Δ.
func intersect(a, b, c, d CurvePoint) (k12 float64, ok bool) {
	side := func(p, q, r CurvePoint) float64 {
		return (q.K12-p.K12)*(r.Delta-p.Delta) - (q.Delta-p.Delta)*(r.K12-p.K12)
	}
	sa, sb := side(c, d, a), side(c, d, b)
	if sa*sb >= 0 || side(a, b, c)*side(a, b, d) >= 0 {
		return 0, false
	}
	return a.K12 + (b.K12-a.K12)*sa/(sa-sb), true
}
