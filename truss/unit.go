package truss

import "math"

// Unit is one snap-through unit, with the energy
//
//	Ks·(L − 1)² + Kt·(θ − α)²,  L = √(Δ² + Y²),  θ = arctan(Y/Δ),
//
// or its expansion to fourth order in Y.
type Unit struct {
	Ks, Kt, Alpha float64
	quartic       bool
}

// In returns the unit with its energy in the form p. A unit starts out [Exact].
func (u Unit) In(p Potential) Unit {
	u.quartic = p == Quartic
	return u
}

// Derivatives holds partial derivatives of a unit's energy. Each letter of a
// field's name is one differentiation: Y by the height, D by the separation Δ.
type Derivatives struct {
	Y, YY, YYY, YD, YYD float64
}

// Energy returns the unit's energy at height y and separation delta.
func (u Unit) Energy(y, delta float64) float64 {
	if u.quartic {
		c := u.Expansion(delta)
		return c[0] + y*(c[1]+y*(c[2]+y*(c[3]+y*c[4])))
	}
	stretch, twist := math.Sqrt(y*y+delta*delta)-1, math.Atan(y/delta)-u.Alpha
	return u.Ks*stretch*stretch + u.Kt*twist*twist
}

// Expansion returns the coefficients of Y⁰ to Y⁴ in the unit's energy.
func (u Unit) Expansion(delta float64) [5]float64 {
	w := 1 / delta
	return [5]float64{
		u.Ks*(delta-1)*(delta-1) + u.Kt*u.Alpha*u.Alpha,
		-2 * u.Kt * u.Alpha * w,
		u.Ks*(1-w) + u.Kt*w*w,
		2.0 / 3 * u.Kt * u.Alpha * w * w * w,
		(u.Ks/4 - 2.0/3*u.Kt*w) * w * w * w,
	}
}

// Derivatives returns the analytic derivatives of [Unit.Energy].
func (u Unit) Derivatives(y, delta float64) Derivatives {
	if u.quartic {
		return u.quarticDerivatives(y, delta)
	}
	yy, dd := y*y, delta*delta
	q := 1 / (yy + dd)
	r := math.Sqrt(q)
	r3 := r * q

	twist := math.Atan(y/delta) - u.Alpha
	thetaY, thetaD := delta*q, -y*q
	thetaYY, thetaYD := 2*thetaY*thetaD, (yy-dd)*q*q
	thetaYYY, thetaYYD := thetaY*q*q*(6*yy-2*dd), thetaD*q*q*(2*yy-6*dd)

	s, t := 2*u.Ks, 2*u.Kt
	return Derivatives{
		Y:   s*y*(1-r) + t*twist*thetaY,
		YY:  s*(1-dd*r3) + t*(thetaY*thetaY+twist*thetaYY),
		YYY: s*3*dd*y*r3*q + t*(3*thetaY*thetaYY+twist*thetaYYY),
		YD:  s*y*delta*r3 + t*(thetaD*thetaY+twist*thetaYD),
		YYD: s*delta*r3*(3*dd*q-2) + t*(2*thetaY*thetaYD+thetaD*thetaYY+twist*thetaYYD),
	}
}

// expansionSlope returns the derivative of [Unit.Expansion] by Δ.
func (u Unit) expansionSlope(delta float64) [5]float64 {
	w := 1 / delta
	return [5]float64{
		2 * u.Ks * (delta - 1),
		2 * u.Kt * u.Alpha * w * w,
		(u.Ks - 2*u.Kt*w) * w * w,
		-2 * u.Kt * u.Alpha * w * w * w * w,
		(8.0/3*u.Kt*w - 0.75*u.Ks) * w * w * w * w,
	}
}

func (u Unit) quarticDerivatives(y, delta float64) Derivatives {
	c, d := u.Expansion(delta), u.expansionSlope(delta)
	return Derivatives{
		Y:   c[1] + y*(2*c[2]+y*(3*c[3]+y*4*c[4])),
		YY:  2*c[2] + y*(6*c[3]+y*12*c[4]),
		YYY: 6*c[3] + y*24*c[4],
		YD:  d[1] + y*(2*d[2]+y*(3*d[3]+y*4*d[4])),
		YYD: 2*d[2] + y*(6*d[3]+y*12*d[4]),
	}
}

// Reaction returns ∂E/∂Δ, the force with which the unit holds the walls together.
func (u Unit) Reaction(y, delta float64) float64 {
	if u.quartic {
		d := u.expansionSlope(delta)
		return d[0] + y*(d[1]+y*(d[2]+y*(d[3]+y*d[4])))
	}
	square := y*y + delta*delta
	twist := math.Atan(y/delta) - u.Alpha
	return 2*u.Ks*delta*(1-1/math.Sqrt(square)) - 2*u.Kt*twist*y/square
}
