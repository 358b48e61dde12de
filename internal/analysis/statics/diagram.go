package statics

import (
	"context"
	"fmt"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// ThresholdStates lists the states of two units that a release loses.
var ThresholdStates = [3]truss.State{truss.A, truss.B, truss.C}

// pairOf returns the paper's truss that s is.
func pairOf(s setup.Structure) (truss.Structure, error) {
	pair, ok := s.Pair()
	if !ok {
		return pair, fmt.Errorf("the diagram %w", s.Needs(setup.PairDiagram))
	}
	return pair, nil
}

// Diagram returns every branch of two trusses. It costs ten times their [Folds], and is needed
// only to draw the branches, and for the thresholds of states that a release does not visit.
func (c Cache) Diagram(k Key) (*bifurcation.Diagram, error) {
	return c.diagrams.Get(k, func() (*bifurcation.Diagram, int, error) {
		pair, err := pairOf(k.Structure)
		if err != nil {
			return nil, 0, err
		}
		d, err := bifurcation.Analyse(pair, k.Potential)
		return d, diagramBytes, err
	})
}

// Regimes returns the fold curves and the regimes of two units over the K12 of the key, which the
// weight of their spring multiplies. They end where K12 or that product reaches [bifurcation.MaxCoupling].
func Regimes(ctx context.Context, k Key) ([]bifurcation.FoldCurve, []bifurcation.Regime, error) {
	pair, err := pairOf(k.Structure)
	if err != nil {
		return nil, nil, err
	}
	curves, err := bifurcation.FoldCurves(ctx, pair, k.Potential)
	if err != nil {
		return nil, nil, err
	}
	regimes, err := bifurcation.Regimes(ctx, pair, k.Potential, curves)
	if err != nil {
		return nil, nil, err
	}
	weight := k.Structure.PairWeight()
	if weight == 0 {
		return nil, []bifurcation.Regime{{To: bifurcation.MaxCoupling, Pathway: regimes[0].Pathway}}, nil
	}
	for _, curve := range curves {
		for i := range curve {
			curve[i].K12 /= weight
		}
	}
	for i := range regimes {
		r := &regimes[i]
		r.From /= weight
		r.To /= weight
		if r.To > bifurcation.MaxCoupling {
			r.To = bifurcation.MaxCoupling
			r.EndsAt = ""
			return curves, regimes[:i+1], nil
		}
	}
	return curves, regimes, nil
}
