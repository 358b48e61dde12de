package background

import (
	"context"

	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// MemoryPart is the [MemoryMap].
var MemoryPart = define(result[MemoryMap]{
	in:         func(s *Snapshot) *MemoryMap { return s.Memory },
	answers:    func(m *MemoryMap, r Request) bool { return m.pulses == newPulses(r.Setup) },
	unfinished: always[MemoryMap],
	steps:      steps{stageMaps: (*job).fillMemory},
})

var memoryCache = &store[memoryKey, *progress[truss.Signs]]{2 * cache.Megabyte}

// Unsettled stands in a [MemoryMap] for a pulse after which the assembly never comes to rest.
const Unsettled truss.Signs = "~"

// pulses is a family of pulses of any turn and rate.
type pulses struct {
	structure     setup.Structure
	damping, hold float64
}

func newPulses(s setup.Setup) pulses { return pulses{s.Structure, s.Damping, s.Hold} }

type memoryKey struct {
	pulses
	TurnFrom, TurnTo float64
	Rates            Span
}

// MemoryMap is the state that a pulse leaves behind, over its turn and its rate.
type MemoryMap struct {
	memoryKey
	Raster[truss.Signs]
}

// newMemoryKey frames the pulses that turn back while the units fall. They are about thirty
// times as fast as the releases whose order changes, and reach well past the last fold.
func newMemoryKey(s setup.Setup, w Window) memoryKey {
	fastest := Span{}.fitted(s.Structure, ofRate).to
	key := memoryKey{
		pulses: newPulses(s), TurnFrom: w.DeltaFrom - w.Gap/6, TurnTo: w.DeltaTo,
		Rates: Span{w.crossover.to - 3, min(w.crossover.to+2, fastest)}.holding(s.Rate),
	}
	for s.Pulsed() && s.Turn > key.TurnTo {
		key.TurnTo += (key.TurnTo - key.TurnFrom) / 2
	}
	for s.Pulsed() && s.Turn < key.TurnFrom {
		key.TurnFrom -= (key.TurnTo - key.TurnFrom) / 2
	}
	key.TurnFrom = max(key.TurnFrom, s.DeltaMin())
	key.TurnTo = min(key.TurnTo, s.DeltaEnd())
	return key
}

func (j *job) fillMemory(ctx context.Context) error {
	s := j.request.Setup
	solver := j.Statics.Solver
	key := newMemoryKey(s, j.Window)
	if j.Memory != nil && j.Memory.memoryKey == key && j.Memory.Complete {
		return nil
	}
	place := func(_, y int) setup.Release {
		at := s.Release
		at.Rate = key.Rates.At(rowCentre(y))
		return at
	}
	pulse := func(ctx context.Context, at setup.Release, x int) (truss.Signs, error) {
		drive := truss.Pulse(s.Delta0, key.TurnFrom+columnCentre(x)*(key.TurnTo-key.TurnFrom), s.Hold)
		memory, err := solver.Drive(ctx, at.Damping, at.Rate, drive, sim.Options{Unchecked: true})
		if err == nil && memory.State == "" {
			return Unsettled, nil
		}
		return memory.State, err
	}
	set := func(r Raster[truss.Signs]) { j.Memory = &MemoryMap{key, r} }
	return fillRaster(ctx, j, memoryCache.of(j.engine), key, place, pulse, set)
}
