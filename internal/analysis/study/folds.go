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
	if at.Shows(setup.PairDiagram) && err == nil {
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
	pair := at.Shows(setup.Plane)
	if pair {
		r.add(staticPathway(s.Folds))
		s.thresholds(r, "", 1)
	} else {
		r.add(staticOrder(s.Folds))
	}
	for unit := range at.Units() {
		fold, folds := s.Fold(unit)
		r.addOf(unit, "sn#_delta", fold.Delta, folds)
		if pair {
			s.planeFields(r, unit)
		}
		_, plain := s.Form(unit)
		r.addOf(unit, "sn#_a", fold.A, plain)
		r.addOf(unit, "sn#_b", fold.B, plain)
	}
	if pair && at.Physical() {
		s.thresholds(r, "_m", at.Scale.Length())
	}
	if pair {
		r.add(staticOrder(s.Folds))
	}
	for unit := 0; at.Physical() && unit < at.Units(); unit++ {
		fold, folds := s.Fold(unit)
		r.addOf(unit, "sn#_delta_m", fold.Delta*at.Scale.Length(), folds)
	}
}

// planeFields gives the point and the null vector of the fold at which one of two units snaps.
func (s FoldsResult) planeFields(r *Record, unit int) {
	var fold bifurcation.Fold
	_, folds := s.Fold(unit)
	if folds {
		fold, _ = s.Sequence.Fold(unit)
	}
	r.addOf(unit, "sn#_y1", fold.Y[0], folds)
	r.addOf(unit, "sn#_y2", fold.Y[1], folds)
	r.addOf(unit, "sn#_psi1", fold.Psi[0], folds)
	r.addOf(unit, "sn#_psi2", fold.Psi[1], folds)
}
