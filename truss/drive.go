package truss

import (
	"fmt"
	"math"
)

// The limits of a drive.
const (
	// DeltaMin is the least separation to which a drive may close the walls. The greatest is [DeltaEnd].
	DeltaMin = 0.3
	// MaxLegs is the number of legs in the longest drive.
	MaxLegs = 10_000
)

// Leg is one steady movement of the walls, and a wait after it.
type Leg struct {
	To         float64 // the separation reached, from [DeltaMin] to [DeltaEnd], or within a rig's [Rig.Stroke]
	RateFactor float64 // the speed over the drive's rate, > 0
	Hold       float64 // the time spent there on arrival, ≥ 0
}

// Drive moves the walls through its legs, from Δ0, and then leaves them still.
type Drive []Leg

// Pulse returns the drive that goes out to turn, waits there, and returns to delta0.
func Pulse(delta0, turn, hold float64) Drive {
	return Drive{{To: turn, RateFactor: 1, Hold: hold}, {To: delta0, RateFactor: 1}}
}

// Validate returns an [ErrParameter] that names the first field out of range, for trusses.
func (l Leg) Validate() error { return l.validate(DeltaMin, DeltaEnd) }

func (l Leg) validate(least, most float64) error {
	if !(l.To >= least && l.To <= most) {
		return firstInvalid(condition{"To", l.To, false, fmt.Sprintf("in [%g, %g]", least, most)})
	}
	return firstInvalid(positive("RateFactor", l.RateFactor), notNegative("Hold", l.Hold))
}

// Validate returns an [ErrParameter] that names the first leg out of range, for trusses.
func (d Drive) Validate() error { return d.validate(DeltaMin, DeltaEnd) }

func (d Drive) validate(least, most float64) error {
	if len(d) > MaxLegs {
		return fmt.Errorf("%w: there are %d legs, and must be at most %d", ErrParameter, len(d), MaxLegs)
	}
	for i, leg := range d {
		if err := leg.validate(least, most); err != nil {
			return fmt.Errorf("leg %d: %w", i+1, err)
		}
	}
	return nil
}

// Stroke returns the least and the greatest control to which a drive may take the rig. That is
// its range, but the walls of an [Assembly] may close to [DeltaMin].
func (r Rig) Stroke() (least, most float64) {
	if _, walls := r.Assembly(); walls {
		return min(DeltaMin, r.Delta0), DeltaEnd
	}
	return r.Delta0, r.DeltaEnd
}

// ValidateDrive is [Drive.Validate] for the rig's own [Rig.Stroke].
func (r Rig) ValidateDrive(d Drive) error { return d.validate(r.Stroke()) }

// Duration returns the time from the start at a separation to the end of the last leg.
func (d Drive) Duration(from, rate float64) (time float64) {
	for _, leg := range d {
		time += math.Abs(leg.To-from)/(rate*leg.RateFactor) + leg.Hold
		from = leg.To
	}
	return time
}
