package statics

import (
	"slices"

	"snapscope/internal/files/setup"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// Curve sums up a law's force against y.
type Curve struct {
	Peak, Valley Turn
	// Strain is the largest in the material on the way down. It is 0 for a law that knows no material.
	Strain float64
}

// Turn is the peak or the valley of a force.
type Turn struct {
	Y, Force float64
	Found    bool
}

// Bistable reports whether the force turns negative, so that the unit stays snapped by itself.
func (c Curve) Bistable() bool { return c.Valley.Found && c.Valley.Force < 0 }

// CurveOf returns that of a law at its own values, within its range. A formula is taken at delta, and an
// arch at Δ = 0. The error says why the values make no law.
func CurveOf(law setup.Law, delta float64) (c Curve, err error) {
	force := law.Force()
	switch force := force.(type) {
	case interface{ Unbuilt() error }:
		return c, force.Unbuilt()
	case *forcelaw.ArchLaw:
		traced := force.Curve()
		return Curve{
			Peak:   Turn{traced.PeakY, traced.PeakForce, traced.Snaps},
			Valley: Turn{traced.ValleyY, traced.ValleyForce, traced.Snaps},
			Strain: traced.PeakStrain,
		}, nil
	case *forcelaw.Curve:
		c.Peak.Y, c.Peak.Found = force.Peak()
		c.Valley.Y, c.Valley.Found = force.Valley()
	default:
		c = surveyed(truss.RigUnit{Law: force, Range: law.Range}, delta)
	}
	c.Peak.Force = force.Derivatives(c.Peak.Y, delta).Y
	c.Valley.Force = force.Derivatives(c.Valley.Y, delta).Y
	return c, nil
}

// surveyed finds the places of the first peak and the first valley.
func surveyed(u truss.RigUnit, delta float64) (c Curve) {
	const beyond = 0.002       // of the range: far enough past a turn for the slope to have its sign
	shape, _ := u.Shape(delta) // a link needs no well
	for _, y := range slices.Backward(shape.Turns) {
		turn := &c.Valley
		if u.Law.Derivatives(y+beyond*(u.Range[1]-u.Range[0]), delta).YY < 0 {
			turn = &c.Peak
		}
		*turn = Turn{Y: y, Found: true}
	}
	return c
}
