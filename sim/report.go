package sim

import (
	"context"
	"errors"
	"math"
	"slices"

	"snapscope/internal/numeric/ode"
	"snapscope/truss"
)

// Optional is a number that a drive need not have.
type Optional struct {
	Value float64
	Known bool
}

// Report is what a drive leaves behind, with its times and its energy.
type Report struct {
	Memory
	// Times tells when each unit first passes its middle, which may be after the last leg.
	Times []Optional
	// Work is ∫F·dΔ, and Dissipated what the dashpots take, both by the end of the last leg. They are
	// unknown if following every ringing needs more steps than the budget.
	Work, Dissipated Optional
	// FrontSpeed is in units per time, over the middle half of a chain. It is unknown unless a wave ran there.
	FrontSpeed Optional

	_ struct{}
}

// Report is [AssemblySolver.Drive] with more results. It follows every ringing, which costs more.
func (s *AssemblySolver) Report(ctx context.Context, damping, rate float64, d truss.Drive, o Options) (Report, error) {
	complete := true
	prepare := func(m *Motion) {
		m.accounts = &accounts{}
		m.followAll = m.followAll || complete && damping > 0
	}
	memory, m, err := s.drive(ctx, damping, rate, d, o, prepare)
	if errors.Is(err, ErrBudget) && o.Trace == nil && damping > 0 {
		complete = false
		memory, m, err = s.drive(ctx, damping, rate, d, o, prepare)
	}
	if err != nil {
		return Report{}, err
	}
	r := Report{Memory: memory}
	for _, w := range m.watchers {
		r.Times = append(r.Times, Optional{w.time, w.Zero.Happened})
	}
	if complete {
		r.Dissipated = Optional{m.accounts.dissipated, true}
		r.Work = Optional{m.accounts.stored + m.accounts.dissipated, true}
	}
	r.FrontSpeed, err = m.frontSpeed(ctx)
	return r, err
}

// accounts keeps the energy of a motion, up to the end of its last leg.
type accounts struct {
	dissipated, stored float64
	closed             bool
}

// add integrates the dashpots' power over the last step.
func (a *accounts) add(m *Motion) {
	if a.closed || m.damping == 0 {
		return
	}
	var power ode.Row
	for i, drag := range m.solver.mechanism.Drag {
		velocity := m.stepper.Velocity(i)
		for j := range ode.Stages {
			v := velocity.At(ode.Node(j))
			power[j] += drag * v * v
		}
	}
	mean, _ := ode.Mean(&power)
	a.dissipated += m.damping * mean * (m.stepper.T - m.stepper.Time(0))
}

func (a *accounts) close(m *Motion) {
	s, gauge := m.stepper, m.probe().Gauge()
	start := gauge.Energy(m.solver.start, m.solver.mechanism.Delta0)
	a.stored = gauge.Energy(s.Y, m.delta()) - start + gauge.Kinetic(s.V)
	a.closed = true
}

const (
	// fewestForFront units have three intervals in their middle half.
	fewestForFront = 6
	// seriesFront is the most of a unit's own times in which a wave passes it in a series.
	seriesFront = 10
)

// frontSpeed is known if the middle half of the units snapped one after another, each set off by the
// one before and not by the control.
func (m *Motion) frontSpeed(ctx context.Context) (Optional, error) {
	n := len(m.watchers)
	first, last := n/4, n-1-n/4
	if n < fewestForFront || !m.solver.chained(first, last) {
		return Optional{}, nil
	}
	half := m.watchers[first : last+1]
	duration := half[len(half)-1].time - half[0].time
	for k, w := range half {
		tied := k > 0 && (w.time-half[k-1].time)*math.Copysign(1, duration) <= truss.Simultaneous*w.time
		if !w.Zero.Happened || tied {
			return Optional{}, nil
		}
	}
	speed := Optional{float64(last-first) / math.Abs(duration), true}
	own := m.solver.mechanism
	if half[0].Zero.Delta == half[len(half)-1].Zero.Delta {
		return speed, nil
	}
	if own.Springs.Series {
		if 1/speed.Value < seriesFront*own.Time*(1+m.damping*m.solver.drag*own.Time) {
			return speed, nil
		}
		return Optional{}, nil
	}
	sequence, err := m.solver.Sequence(ctx)
	if err != nil {
		return Optional{}, ctx.Err()
	}
	if c, _ := sequence.Snap(first); slices.Contains(c.Down, last) {
		return speed, nil // they fall in one avalanche
	}
	return Optional{}, nil
}

// chained reports whether each unit from first to last is joined to the next.
func (s *AssemblySolver) chained(first, last int) bool {
	joined := make([]bool, s.units())
	for _, l := range s.mechanism.Springs.Links {
		if low := min(l.I, l.J); low >= 0 && max(l.I, l.J) == low+1 {
			joined[low] = true
		}
	}
	return s.mechanism.Springs.Series || !slices.Contains(joined[first:last], false)
}
