package sim

import (
	"snapscope/internal/ode"
	"snapscope/truss"
)

// landed is the share of its peak downward speed at which a unit has landed.
const landed = 0.05

// Event is a moment of a release. The zero value is one that did not happen.
type Event struct {
	Happened bool
	Delta    float64
	Y        [2]float64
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
	unit int
	peak float64 // the most negative velocity since the crossing
}

// falling reports whether the unit is between its zero crossing and its minimum.
func (w *watcher) falling() bool { return w.Zero.Happened && !w.Min.Happened }

func (w *watcher) inspect(s *ode.Stepper, sys *system) {
	if w.Min.Happened {
		return
	}
	event := func(x float64) Event {
		return Event{Happened: true, Delta: sys.delta(s.Time(x)), Y: [2]float64{s.Position(0).At(x), s.Position(1).At(x)}}
	}
	var x float64
	var found bool
	if !w.Zero.Happened {
		if x, found = s.Position(w.unit).Below(0, 0); !found {
			return
		}
		w.Zero = event(x)
	}
	velocity := s.Velocity(w.unit)
	if !w.Landing.Happened {
		if x, found = w.landing(velocity, x); !found {
			return
		}
		w.Landing = event(x)
	}
	if x, found = velocity.Above(0, x); found {
		w.Min = event(x)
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
		if x, found = acceleration.Below(0, min(1, peak+nudge)); !found {
			x = 1
		}
		if at, found := velocity.Above(landed*w.peak, peak); found && at <= x {
			return at, true
		}
		x += nudge
	}
	return 0, false
}
