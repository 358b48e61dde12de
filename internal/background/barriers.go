package background

import (
	"context"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// BarriersPart is the [Barriers].
var BarriersPart = define(result[Barriers]{
	in:      func(s *Snapshot) *Barriers { return s.Barriers },
	answers: func(b *Barriers, r Request) bool { return b.key == statics.KeyOf(r.Setup) },
	exists:  showing(setup.PairDiagram),
	steps:   steps{stageQuick: (*job).findBarriers},
})

const barrierPoints = 60

// Barriers holds the barrier of each state against Δ, as pairs (Δ, barrier). It is
// 0 where the state does not exist, and +Inf where it is the only one.
type Barriers struct {
	From, To float64
	Of       map[truss.State][][2]float64

	key statics.Key
}

func (j *job) findBarriers(context.Context) error {
	barriers, err := newBarriers(j.Diagram, j.Statics.Key, j.Window)
	if err == nil {
		j.Barriers = barriers
	}
	return err
}

func newBarriers(d *bifurcation.Diagram, key statics.Key, w Window) (*Barriers, error) {
	b := &Barriers{
		From: max(d.Structure.Delta0, w.DeltaFrom-1.5*min(w.Gap, 0.04)), Of: map[truss.State][][2]float64{},
		key: key,
	}
	b.To = b.From + w.Gap
	var deltas []float64
	for _, state := range statics.ThresholdStates {
		if fold, ok := d.Threshold(state); ok {
			b.To = max(b.To, fold.Delta+w.Gap/3)
			// A barrier plunges just before its fold.
			deltas = append(deltas, fold.Delta-w.Gap/30, fold.Delta-w.Gap/100, fold.Delta-w.Gap/1000)
		}
	}
	for i := range barrierPoints {
		deltas = append(deltas, b.From+(b.To-b.From)*float64(i)/(barrierPoints-1))
	}
	slices.Sort(deltas)
	for _, delta := range deltas {
		barriers := map[truss.State]float64{}
		landscape := d.Landscape(delta)
		if landscape.Err != nil {
			return nil, landscape.Err
		}
		for _, well := range landscape.Wells {
			barriers[truss.StateOf(well.Y)] = well.Barrier
		}
		for _, state := range []truss.State{truss.A, truss.B, truss.C, truss.D} {
			b.Of[state] = append(b.Of[state], [2]float64{delta, barriers[state]})
		}
	}
	return b, nil
}
