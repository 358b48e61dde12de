package sim

import (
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

// Snap holds the events of one unit, in the order in which they happen.
type Snap struct {
	Zero    Event // its first crossing of Y = 0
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
	peak   float64 // the most negative velocity since the crossing
	bottom float64 // the height at the minimum
}

// watch looks for every unit's events in the last step.
func (m *Motion) watch() {
	m.falling = 0
	for unit := range m.watchers {
		w := &m.watchers[unit]
		if w.Min.Happened {
			continue
		}
		m.inspect(w, unit)
		if w.Min.Happened {
			m.snapped++
		} else if w.Zero.Happened {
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
	e := Event{Happened: true, Delta: m.walls.delta(s.Time(x))}
	for i := 0; i < len(s.Y) && len(s.Y) <= len(e.Y); i++ {
		e.Y[i] = s.Position(i).At(x)
	}
	return e
}

func (m *Motion) inspect(w *watcher, unit int) {
	var x float64
	var found bool
	if !w.Zero.Happened {
		x, found = m.stepper.Position(unit).Below(0, 0)
		if !found {
			return
		}
		w.Zero = m.event(x)
	}
	velocity := m.stepper.Velocity(unit)
	if !w.Landing.Happened {
		x, found = w.landing(velocity, x)
		if !found {
			return
		}
		w.Landing = m.event(x)
	}
	x, found = velocity.Above(0, x)
	if found {
		w.Min, w.bottom = m.event(x), m.stepper.Position(unit).At(x)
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
