package sim

import (
	"context"
	"fmt"
	"math"

	"snapscope/bifurcation"
	"snapscope/internal/mechanics/equilibrium"
	"snapscope/truss"
)

// AssemblySolver releases and drives one assembly. Goroutines may share it.
type AssemblySolver struct {
	whole  truss.Assembly
	energy *equilibrium.Energy
	start  []float64 // the heights at rest at Δ0
	pair   *Solver   // nil unless this is the paper's truss

	softest, stiffest float64   // of the units' Ks
	spring            float64   // the stiffest
	floor             []float64 // the least height that each unit's errors are measured by
	work              int       // of a step, in lone units
	twins             bool      // see hasTwins
}

// Options says what a release or a drive does besides giving its result.
type Options struct {
	// Trace, if set, gets the trajectory in order of time, finely enough to draw with
	// straight lines, and a little past the result to show the assembly settling. Every
	// ringing is then followed, which costs more.
	Trace func(Frame)
	// Progress, if set, is often told roughly what share is done. A check starts again from 0.
	Progress func(share float64)
	// Unchecked saves the repeats at tighter tolerances that find a result's Spread.
	// It suits the points of a picture.
	Unchecked bool
}

// Frame is a point of a trajectory. Its slices are reused, so clone them to keep them.
type Frame struct {
	T, Delta float64
	Y, V     []float64
}

// NewAssembly prepares the releases and drives of a. It returns [bifurcation.ErrNoStateA]
// if the units cannot all rest above zero at Δ0.
func NewAssembly(a truss.Assembly) (*AssemblySolver, error) {
	if err := a.Validate(); err != nil {
		return nil, err
	}
	if structure, ok := a.Structure(); ok {
		pair, err := New(structure)
		if err != nil {
			return nil, err
		}
		return pair.assembly, nil
	}
	s := prepare(a)
	top := s.energy.NewPoint()
	up, err := top.Top(context.Background(), a.Delta0)
	if err != nil {
		return nil, err
	}
	if !up {
		return nil, fmt.Errorf("%w at delta0 = %g", bifurcation.ErrNoStateA, a.Delta0)
	}
	s.start, s.twins = top.Y, hasTwins(a.Units)
	return s, nil
}

// prepare returns a solver that lacks only its start.
func prepare(a truss.Assembly) *AssemblySolver {
	s := &AssemblySolver{whole: a.Clone(), energy: equilibrium.NewEnergy(a, truss.Exact), softest: math.Inf(1)}
	for _, u := range a.Units {
		s.softest, s.stiffest = min(s.softest, u.Ks), max(s.stiffest, u.Ks)
		// A nearly perfect unit snaps by the sign of a tiny offset, which must be resolved.
		s.floor = append(s.floor, min(0.1, -u.Alpha*u.Kt/(u.Ks+u.Kt)))
	}
	for _, l := range s.energy.Springs.Links {
		s.spring = max(s.spring, l.K)
	}
	// A unit's part of a step takes as long as about 25 multiplications of each factorisation.
	s.work = len(a.Units) + s.energy.Springs.Work()/25
	return s
}

// Pair returns the two-unit solver, if the assembly is a [truss.Structure].
func (s *AssemblySolver) Pair() (*Solver, bool) { return s.pair, s.pair != nil }
