package sim

import (
	"math"

	"snapscope/internal/numeric/ode"
	"snapscope/truss"
)

// landed is the share of its peak downward speed at which a unit has landed.
const landed = 0.05

// Event is a moment of a release. The zero value is one that did not happen.
type Event struct {
	Happened bool
	Delta    float64
	Y        [2]float64 // the heights, unless there are more than two
}

// or returns the event's Δ, or another if it did not happen.
func (e Event) or(otherwise float64) float64 {
	if e.Happened {
		return e.Delta
	}
	return otherwise
}

// Snap holds the events of one unit, in the order in which they happen.
type Snap struct {
	Zero    Event // its first crossing of Y = 0, or of its middle
	Landing Event // its downward speed first falls below 5% of its peak since then
	Min     Event // its first minimum since then
}

// By returns the event that the criterion counts as the snap.
func (s Snap) By(c truss.Criterion) Event {
	if c == truss.Zero {
		return s.Zero
	}
	return s.Min
}

// watcher looks for one unit's events in each step.
type watcher struct {
	Snap
	time      float64  // of the crossing
	asymmetry Optional // of a body, then
	peak      float64  // the most negative velocity since then
	bottom    float64  // the height at the minimum
	done      bool     // nothing more is looked for
}

// watch looks for every unit's events in the last step.
func (m *Motion) watch() {
	m.falling = 0
	for unit := range m.watchers {
		w := &m.watchers[unit]
		if w.done {
			continue
		}
		had := w.By(m.solver.last).Happened
		m.inspect(w, unit)
		if !had && w.By(m.solver.last).Happened {
			m.snapped++
		}
		if w.Zero.Happened && !w.done {
			m.falling++
		}
	}
}

func (m *Motion) snaps() []Snap {
	snaps := make([]Snap, len(m.watchers))
	for unit := range snaps {
		snaps[unit] = m.watchers[unit].Snap
	}
	return snaps
}

// event returns the moment at the fraction x of the last step.
func (m *Motion) event(x float64) Event {
	s := m.stepper
	e := Event{Happened: true, Delta: m.walls.Delta(s.Time(x))}
	for i := 0; i < len(m.watchers) && len(m.watchers) <= len(e.Y); i++ {
		e.Y[i] = s.Position(i).At(x)
	}
	return e
}

// asymmetry returns how lopsided a unit is at the fraction x of the last step, if it has a shape.
func (m *Motion) asymmetry(unit int, x float64) Optional {
	body, ok := m.solver.mechanism.BodyOf(unit)
	if !ok {
		return Optional{}
	}
	z := make([]float64, len(body.Coordinates))
	for a, i := range body.Coordinates {
		z[a] = m.stepper.Position(i).At(x)
	}
	return Optional{math.Abs(body.Asymmetry(z)), true}
}

func (m *Motion) inspect(w *watcher, unit int) {
	s, side, middle := m.stepper, m.solver.mechanism.Units[unit].Side, m.solver.mechanism.Middles[unit]
	var x float64
	var found bool
	if !w.Zero.Happened {
		x, found = s.Position(unit).Beyond(middle, -side)
		if !found {
			return
		}
		w.Zero = m.event(x)
		w.time = m.elapsed + s.Time(x)
		w.asymmetry = m.asymmetry(unit, x)
	}
	// Without minima, only the pathway of a pair needs the landings.
	minima := m.solver.last == truss.Min
	if w.done = !minima && len(m.watchers) != 2; w.done {
		return
	}
	velocity := s.Velocity(unit).Times(side)
	if !w.Landing.Happened {
		x, found = w.landing(&velocity, x)
		if !found {
			return
		}
		w.Landing = m.event(x)
	}
	if w.done = !minima; w.done {
		return
	}
	if x, w.done = velocity.Above(0, x); w.done {
		w.Min = m.event(x)
		w.bottom = side * (s.Position(unit).At(x) - middle)
	}
}

// landing searches the step from x on. It goes from one peak of the speed to the
// next, since the level that it looks for rises with each.
func (w *watcher) landing(velocity *ode.Curve, x float64) (float64, bool) {
	const nudge = 1e-6 // steps off an extremum just found
	acceleration := velocity.Slope()
	for x < 1 {
		peak, found := acceleration.Above(0, x)
		if !found {
			break
		}
		w.peak = min(w.peak, velocity.At(peak))
		x, found = acceleration.Below(0, min(1, peak+nudge))
		if !found {
			x = 1
		}
		if at, found := velocity.Above(landed*w.peak, peak); found && at <= x {
			return at, true
		}
		x += nudge
	}
	return 0, false
}
