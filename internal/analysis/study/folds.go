package study

import (
	"context"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// FoldsResult is the result of [Folds].
type FoldsResult struct {
	statics.Folds
	Diagram *bifurcation.Diagram // of two trusses, for their thresholds
}

func computeFolds(ctx context.Context, c statics.Cache, at setup.Setup, progress func(float64)) (FoldsResult, error) {
	folds, err := c.Folds(ctx, statics.KeyOf(at), progress)
	result := FoldsResult{Folds: folds}
	if _, isPair := at.Pair(); isPair && err == nil {
		result.Diagram, err = c.Diagram(statics.KeyOf(at))
	}
	if err != nil {
		return FoldsResult{}, err
	}
	return result, nil
}

func staticPathway(f statics.Folds) Field { return Text("static_pathway", TextKind, f.Pathway) }

func staticOrder(f statics.Folds) Field { return Text("static_order", OrderKind, f.Order.String()) }

// ThresholdField names the separation at which a state of two units vanishes.
func ThresholdField(state truss.State) string { return "delta_" + strings.ToLower(string(state)) }

func (s FoldsResult) thresholds(r *Record, suffix string, scale float64) {
	for _, state := range statics.ThresholdStates {
		fold, ok := bifurcation.Fold{}, false
		if s.Diagram != nil {
			fold, ok = s.Diagram.Threshold(state)
		}
		r.add(Number(ThresholdField(state)+suffix, fold.Delta*scale, ok))
	}
}

func (s FoldsResult) fields(at setup.Setup, r *Record) {
	pair := at.Units() == 2
	if pair {
		r.add(staticPathway(s.Folds))
		s.thresholds(r, "", 1)
	} else {
		r.add(staticOrder(s.Folds))
	}
	for unit := range at.Units() {
		n, ok := s.Form(unit)
		r.addOf(unit, "sn#_delta", n.Delta, ok)
		if pair {
			r.addOf(unit, "sn#_y1", n.Y[0], ok)
			r.addOf(unit, "sn#_y2", n.Y[1], ok)
			r.addOf(unit, "sn#_psi1", n.Psi[0], ok)
			r.addOf(unit, "sn#_psi2", n.Psi[1], ok)
		}
		r.addOf(unit, "sn#_a", n.A, ok)
		r.addOf(unit, "sn#_b", n.B, ok)
	}
	if pair && at.Physical() {
		s.thresholds(r, "_m", at.Scale.Length())
	}
	if pair {
		r.add(staticOrder(s.Folds))
	}
	for unit := 0; at.Physical() && unit < at.Units(); unit++ {
		n, ok := s.Form(unit)
		r.addOf(unit, "sn#_delta_m", n.Delta*at.Scale.Length(), ok)
	}
}
