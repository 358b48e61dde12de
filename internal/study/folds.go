package study

import (
	"slices"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/theory"
	"snapscope/truss"
)

// Statics is the result of [Folds].
type Statics struct {
	Order    truss.Order           // nil unless all units go down
	Sequence *bifurcation.Sequence // nil if the diagram tells the order
	Diagram  *bifurcation.Diagram  // nil unless there are two units
	Forms    []*theory.NormalForm  // at each unit's snap; nil for one that has no fold

	orderText string
}

// plainOrder returns the order of two units that change sign only at folds, and otherwise nil. It spares
// a sweep over the structure 8% of its time.
func plainOrder(d *bifurcation.Diagram) truss.Order {
	dragged := func(leg bifurcation.Leg) bool {
		return truss.StateOf(leg.Points[0].Y) != truss.StateOf(leg.Points[len(leg.Points)-1].Y)
	}
	if d == nil || slices.ContainsFunc(d.Route, dragged) {
		return nil
	}
	first, _ := d.Snap(0)
	second, _ := d.Snap(1)
	if first.Delta == 0 || second.Delta == 0 {
		return nil
	}
	return truss.OrderOf([]float64{first.Delta, second.Delta})
}

func (s Statics) solveForm(unit int) (theory.NormalForm, bool) {
	if s.Diagram != nil {
		return theory.AtSnap(s.Diagram, unit)
	}
	return theory.InSequence(s.Sequence, unit)
}

// Applies reports whether a law's limit holds at the folds of all units.
func (s Statics) Applies(law theory.Law, damping, rate float64) bool {
	return !slices.ContainsFunc(s.Forms, func(f *theory.NormalForm) bool {
		return f != nil && !f.Applies(law, damping, rate)
	})
}

func (s Statics) form(unit int) (theory.NormalForm, bool) {
	if s.Forms == nil || s.Forms[unit] == nil {
		return theory.NormalForm{}, false
	}
	return *s.Forms[unit], true
}

func (s Statics) pathway() Field {
	var pathway truss.Pathway
	if s.Diagram != nil {
		pathway = s.Diagram.Pathway
	}
	return Text("static_pathway", TextKind, pathway)
}

func (s Statics) order() Field { return Text("static_order", OrderKind, s.orderText) }

// ThresholdField names the separation at which a state of two units vanishes.
func ThresholdField(state truss.State) string { return "delta_" + strings.ToLower(string(state)) }

func (s Statics) thresholds(r *Record, suffix string, scale float64) {
	for _, state := range solver.ThresholdStates {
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
		n, ok := s.form(unit)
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
		n, ok := s.form(unit)
		r.addOf(unit, "sn#_delta_m", n.Delta*at.Scale.Length(), ok)
	}
}
