package study

import (
	"context"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// Statics is the result of [Folds].
type Statics struct{ background.Folds }

// Statics solves the quasi-static release. If progress is not nil, it is told the share that is done.
func (c *Cache) Statics(ctx context.Context, at setup.Setup, progress func(float64)) (Statics, error) {
	folds, err := c.Folds(ctx, at.Structure, at.Potential, progress)
	return Statics{folds}, err
}

func (s Statics) pathway() Field {
	var pathway truss.Pathway
	if s.Diagram != nil {
		pathway = s.Diagram.Pathway
	}
	return Text("static_pathway", TextKind, pathway)
}

func (s Statics) order() Field { return Text("static_order", OrderKind, s.Order.String()) }

// ThresholdField names the separation at which a state of two units vanishes.
func ThresholdField(state truss.State) string { return "delta_" + strings.ToLower(string(state)) }

func (s Statics) thresholds(r *Record, suffix string, scale float64) {
	for _, state := range background.ThresholdStates {
		fold, ok := bifurcation.Fold{}, false
		if s.Diagram != nil {
			fold, ok = s.Diagram.Threshold(state)
		}
		r.add(Number(ThresholdField(state)+suffix, fold.Delta*scale, ok))
	}
}

func (s Statics) fields(at setup.Setup, r *Record) {
	pair := at.Units() == 2
	if pair {
		r.add(s.pathway())
		s.thresholds(r, "", 1)
	} else {
		r.add(s.order())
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
		r.add(s.order())
	}
	for unit := 0; at.Physical() && unit < at.Units(); unit++ {
		n, ok := s.Form(unit)
		r.addOf(unit, "sn#_delta_m", n.Delta*at.Scale.Length(), ok)
	}
}
