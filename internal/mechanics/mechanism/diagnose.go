package mechanism

import (
	"errors"
	"fmt"
	"math"

	"snapscope/internal/numeric/float"
	"snapscope/internal/numeric/sparse"
	"snapscope/truss"
)

const (
	// farAway is the number of widths from its middle at which a unit has run away, and farOut that at which
	// it has if a solver fails there.
	farAway, farOut = 1e6, 30
	// nearby is the share of a width, and of the span, within which a failed solver looks for the cause.
	nearby = 1e-6
	// tinyJump is the largest step up in a force, as a share of its scale, that the solvers get over.
	tinyJump = 3e-3
	// unbounded is how much stiffer than usual a unit is beside a pole of its force.
	unbounded = 1e8
)

// Escaped reports whether an error is that of a rig which has gone where it has no answer.
func Escaped(err error) bool {
	return errors.Is(err, truss.ErrRunaway) || errors.Is(err, truss.ErrNoForce)
}

// Runaway returns [truss.ErrRunaway] if a unit is far beyond its range.
func (m *Mechanism) Runaway(y []float64, delta float64) error { return m.beyond(farAway, y, delta) }

func (m *Mechanism) beyond(widths float64, y []float64, delta float64) error {
	for i, u := range m.Units {
		if math.Abs(y[i]-m.Middles[i]) > widths*u.Width {
			return fmt.Errorf("%w at delta = %.6g: no force stops unit %d, which has passed y = %.2g",
				truss.ErrRunaway, delta, u.Index+1, y[i])
		}
	}
	return nil
}

// Diagnose returns why a solver cannot get on from y, if the cause lies in the rig, and otherwise nil.
func (m *Mechanism) Diagnose(y []float64, delta float64) error {
	if err := m.beyond(farOut, y, delta); err != nil {
		return err
	}
	for i, u := range m.Units {
		if fault, cause := m.fault(u.Law, y[i], delta, u.Width, u.Stiffness); fault != "" {
			return since(cause, fmt.Errorf("%w: that of unit %d %s at y = %.6g, delta = %.6g",
				truss.ErrNoForce, u.Index+1, fault, y[i], delta))
		}
		below, above := u.Law.Derivatives(y[i]-nearby*u.Width, delta), u.Law.Derivatives(y[i]+nearby*u.Width, delta)
		rise := above.Y - below.Y - 2*nearby*u.Width*max(above.YY, below.YY) // more than a kink explains
		if rise > tinyJump*u.Stiffness*u.Width {
			return fmt.Errorf("%w: the force of unit %d jumps by %.2g at y = %.5g, where it sticks; make its pieces meet",
				truss.ErrParameter, u.Index+1, rise, y[i])
		}
	}
	if m.LinkLaw == nil {
		return nil
	}
	stretches := make([]float64, len(m.Springs.Links))
	m.OwnSprings().Stretches(y, delta, stretches)
	for k, l := range m.Springs.Links {
		usual := m.Units[l.J].Stiffness / math.Abs(l.K)
		if fault, cause := m.fault(m.LinkLaw, stretches[k], delta, m.LinkWidth(k), usual); fault != "" {
			return since(cause, fmt.Errorf("%w: that of %s %s at a stretch of %.6g, delta = %.6g",
				truss.ErrNoForce, m.linkName(l), fault, stretches[k], delta))
		}
	}
	return nil
}

// fault says what is wrong with a law at y or just beside it, if anything is. For a formula the
// cause names the part at fault.
func (m *Mechanism) fault(law truss.ForceLaw, y, delta, width, stiffness float64) (fault string, cause error) {
	dy, dDelta := nearby*width, nearby*m.Span
	for _, off := range [...][2]float64{{0, 0}, {dy, 0}, {-dy, 0}, {0, dDelta}, {0, -dDelta}} {
		nearY, nearDelta := y+off[0], min(max(delta+off[1], min(m.Delta0, delta)), m.DeltaEnd)
		d := law.Derivatives(nearY, nearDelta)
		switch {
		case math.IsNaN(d.Y):
			fault = "has no value"
		case math.IsInf(d.Y, 0) || math.Abs(d.YY) > unbounded*stiffness && math.Abs(d.Y) > stiffness*width:
			fault = "grows without bound"
		case !float.IsFinite(d.YY):
			fault = "has no finite slope"
		default:
			continue
		}
		if program, values := compiled(law); program != nil {
			cause = program.Fault(values, nearY, nearDelta)
		}
		return fault, cause
	}
	return "", nil
}

// since adds a cause to an error, if there is one.
func since(cause, err error) error {
	if cause == nil {
		return err
	}
	return fmt.Errorf("%w, since %w", err, cause)
}

func (m *Mechanism) linkName(l sparse.Link) string {
	if l.I == sparse.Ground {
		return fmt.Sprintf("the grip on unit %d", m.Units[l.J].Index+1)
	}
	return fmt.Sprintf("the spring between units %d and %d", m.Units[l.I].Index+1, m.Units[l.J].Index+1)
}
