package equilibrium

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/effort"
	"snapscope/internal/numeric/ode"
)

const (
	// The integrator's tolerances for a descent. It need only end in the right well, but it may have
	// to creep past a fold and tell two units apart that almost tie.
	flowTolerance, flowIteration = 1e-6, 1e-8
	// A descent may take this many steps, and as many again for each ten units. One snap takes about fifty.
	flowSteps = 5000
	// finishing is the way, in widths, over which Newton's method may end a descent.
	finishing = 0.02
	// contraction is the largest ratio of two Newton steps that shows a well. At a fold it is ½.
	contraction = 0.25
	// bottomSteps cross a unit's whole range in strides.
	bottomSteps = 16
	// eternity, in the units' own times of relaxation, is far longer than any fold takes to pass.
	eternity = 1e15
)

// errBalanced reports a descent that has stopped where there is no well.
var errBalanced = fmt.Errorf("%w: it is balanced on a ridge", ErrLost)

// flow integrates the gradient flow, the motion without inertia: drag·y′ = −G, with the control still.
type flow struct {
	*ode.Stepper
	forces *mechanism.Forces
	// The least and the greatest of the units' times of relaxation.
	quickest, slowest float64
}

func newFlow(m *mechanism.Mechanism, y []float64) *flow {
	f := &flow{forces: m.NewForces(), quickest: math.Inf(1)}
	accuracy := ode.Accuracy{Local: flowTolerance, Iteration: flowIteration, Floor: make([]float64, len(y))}
	for i, scale := range m.Scales {
		accuracy.Floor[i] = scale.Width
	}
	for _, u := range m.Units {
		f.quickest = min(f.quickest, u.Drag/u.Stiffness)
		f.slowest = max(f.slowest, u.Drag/u.Stiffness)
	}
	f.Stepper = ode.NewStepper(f.forces.System(), f.forces.Massless(), ode.State{Y: y}, 0, accuracy)
	f.Lookout = f.forces.Lookout()
	return f
}

// Descend moves the point to where the motion without inertia comes to rest. After an error the
// point is as far as that got.
func (p *Point) Descend(ctx context.Context) error {
	if p.m.Monotone {
		return p.iterateMonotonically(ctx)
	}
	if p.Settle(finishing) {
		return nil
	}
	if p.flow == nil {
		p.flow = newFlow(p.m, p.Y)
	}
	f := p.flow
	f.forces.From = p.Delta
	f.Set(ode.State{Y: p.Y})
	f.Next = f.quickest
	for range flowSteps * (1 + len(p.Y)/10) {
		if err := effort.Spend(ctx, effort.Work(2*len(p.Y))); err != nil {
			return err
		}
		if f.Step(math.Inf(1)) != nil {
			break
		}
		moved := p.m.Distance(p.Y, f.Y)
		copy(p.Y, f.Y)
		if err := cmp.Or(p.m.Runaway(p.Y, p.Delta), f.forces.Pole(p.Y, p.Delta)); err != nil {
			return err
		}
		longest := f.Next
		if !p.linearise() {
			longest = p.followable(longest)
		} else if p.newtonStep() < finishing && p.Settle(finishing) {
			return nil
		}
		switch {
		case f.T > eternity*f.slowest, moved < arrived && longest < f.Next:
			return errBalanced
		case moved < arrived && f.Next < f.quickest*noise:
			return p.explain(ErrLost)
		}
		f.Next = longest
	}
	return p.explain(ErrLost)
}

// followable shortens a step until it shows a motion leaving a ridge. The integrator would
// damp one that grows much faster than that, as if the ridge were a well.
func (p *Point) followable(h float64) float64 {
	const eFoldings = 3
	for range 20 {
		for i := range p.own {
			p.diagonal[i] = p.own[i].YY + eFoldings*p.m.Drag[i]/h
		}
		if p.definite() {
			break
		}
		h /= 2
	}
	return h
}

// Settle moves the point to the bottom of the well that it is in, if Newton's method gets there
// briskly, within reach, in widths, and past no feature of a law. Otherwise it reports false, and the point
// is yet to be placed.
func (p *Point) Settle(reach float64) bool {
	start := p.last.y
	copy(start, p.Y)
	for previous := math.Inf(1); p.linearise(); {
		size := p.newtonStep()
		reach -= size
		if previous < arrived || size < noise && size > previous/2 {
			if p.sees(start, p.Delta, nil, 0) {
				return true
			}
			break
		}
		if !(reach > 0 && size < contraction*previous) {
			break
		}
		floats.Add(p.Y, p.step)
		previous = size
	}
	copy(p.Y, start)
	return false
}

// Bottom moves a placed point to the bottom of a well near it, which need not be the one that it would
// descend into, and reports whether it found one.
func (p *Point) Bottom(ctx context.Context) (bool, error) {
	if p.m.Monotone {
		err := p.iterateMonotonically(ctx)
		return err == nil, err
	}
	// Damped Newton steps come close, unless 𝒦 stops being definite on the way.
	for range bottomSteps {
		if p.Settle(finishing) {
			return true, nil
		}
		if !p.linearise() {
			break
		}
		size := p.newtonStep()
		floats.AddScaled(p.Y, min(1, stride/size), p.step)
	}
	return false, effort.Spend(ctx, effort.Work(len(p.Y)))
}
