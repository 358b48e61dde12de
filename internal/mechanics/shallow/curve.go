package shallow

import (
	"math"

	"snapscope/internal/numeric/rootfind"
)

const (
	// curveSteps to the chord draw the force as straight lines, and put several points on its steepest rise.
	curveSteps = 100
	// Reach is the travel, in heights, that the curve always covers. It goes on until the arch is in tension.
	Reach = 2.5
	// located is the share of the height to which a peak, a valley or a jump is placed.
	located = 1e-9
	// continuous is the share of the arch's scale of force below which a step in the force is no jump.
	continuous = 1e-6
)

// Sample is a point of a [Curve].
type Sample struct{ Y, Force float64 }

// Curve is the force of an arch that is pushed down slowly with y held, at Δ = 0.
type Curve struct {
	// Samples rise in y, and include each peak and valley and both ends of each jump.
	Samples []Sample
	// Strain is the largest [Arch.Strain] on the way to the mirror image of the start.
	Strain float64
}

// Curve follows the held arch from its rest.
func (a *Arch) Curve() Curve {
	t := tracer{Held: a.Hold()}
	// The rest may be either of the held arch's wells.
	t.Place(0, 0, 1)
	if t.side = t.Side(); math.Abs(t.Force) > 0 {
		force := math.Abs(t.Force)
		if t.Place(0, 0, -1); math.Abs(t.Force) < force {
			t.side = t.Side()
		}
	}
	t.Place(0, 0, t.side)
	t.Force = 0
	t.note()
	for k := 1.0; k <= Reach*curveSteps; k++ {
		t.stepTo(a.Middle * k / curveSteps)
	}
	for t.search.thrust(t.well) < 0 || t.stiffness < 0 {
		t.stepTo(t.Z[0] * (1 + 1/(Reach*curveSteps)))
	}
	return t.curve
}

// tracer is a held arch on its way, with the side and the stiffness at its last sample.
type tracer struct {
	*Held
	side, stiffness float64
	curve           Curve
}

func (t *tracer) last() Sample { return t.curve.Samples[len(t.curve.Samples)-1] }

// note adds the present point.
func (t *tracer) note() {
	t.curve.Samples = append(t.curve.Samples, Sample{t.Z[0], t.Force})
	t.stiffness = t.Derivatives().YY
	if t.Z[0] <= (2+located)*t.arch.Middle {
		t.curve.Strain = max(t.curve.Strain, t.arch.Strain(t.Z, 0))
	}
}

// stepTo goes on to y, by way of the end of the present well if that comes first.
func (t *tracer) stepTo(y float64) {
	if t.Place(y, 0, t.side); t.Side() != t.side {
		before, after := t.last().Y, y
		for after-before > located*t.arch.Middle {
			middle := (before + after) / 2
			if t.Place(middle, 0, t.side); t.Side() == t.side {
				before = middle
			} else {
				after = middle
			}
		}
		t.slideTo(before)
		t.side = -t.side
		t.Place(after, 0, t.side)
		if layout := t.arch.Layout(); math.Abs(t.Force-t.last().Force) > continuous*layout.Stiffness*layout.Width {
			t.note()
		}
	}
	t.slideTo(y)
}

// slideTo goes on to y in the present well, by way of any peak or valley.
func (t *tracer) slideTo(y float64) {
	stiffness := func(y float64) float64 {
		t.Place(y, 0, t.side)
		return t.Derivatives().YY
	}
	if next := stiffness(y); next*t.stiffness < 0 {
		t.Place(rootfind.Find(stiffness, t.last().Y, y, t.stiffness, next, located*t.arch.Middle), 0, t.side)
		t.note()
		t.Place(y, 0, t.side)
	}
	t.note()
}

// Turns returns the curve's first peak, and its lowest point after that. It reports false if the force only rises.
func (c Curve) Turns() (peak, valley Sample, found bool) {
	for _, s := range c.Samples {
		switch {
		case !found && s.Force >= peak.Force:
			peak = s
		case !found || s.Force < valley.Force:
			valley, found = s, true
		}
	}
	return peak, valley, found
}
