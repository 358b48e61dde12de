package shallow

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"snapscope/truss"
)

// Held is an arch whose pushed point is held, while the rest of it lies in a well. One goroutine owns it.
type Held struct {
	Z     []float64
	Force float64 // that holds it

	arch   *Arch
	search *search
	well   well
	// The rates at which β and the offsets of the search change with y.
	betaByY, offsetByY []float64
	here, bent         []float64
}

// Hold returns a held arch that is yet to be placed.
func (a *Arch) Hold() *Held {
	h := &Held{arch: a, search: a.newSearch(a.basis.held), Z: a.vector(), here: a.vector(), bent: a.vector()}
	n := len(h.Z)
	for k, mode := range h.search.modes {
		offset := floats.Dot(mode, a.Geometric[:n])
		h.offsetByY = append(h.offsetByY, offset)
		h.betaByY = append(h.betaByY, h.search.loads[k]*offset-floats.Dot(mode, a.Bending[:n]))
	}
	return h
}

// Place holds the arch at y, in the well on one [Held.Side] if there is one. A side of 0 takes the lowest well.
func (h *Held) Place(y, delta, side float64) {
	clear(h.Z)
	h.Z[0] = y
	s := h.search
	s.from(h.arch.forces(h.Z, delta, h.here, h.bent), h.here, h.bent)
	h.well = s.toward(side)
	s.move(h.Z, h.well)
	h.arch.forces(h.Z, delta, h.here, h.bent)
	h.Force = h.bent[0] + s.thrust(h.well)*h.here[0]
}

// Relaxed returns the coordinates of least energy with y held.
func (a *Arch) Relaxed(y, delta float64) []float64 {
	h := a.Hold()
	h.Place(y, delta, 0)
	return h.Z
}

// Side returns the sign of the held arch's first mode of buckling, which tells its wells apart.
func (h *Held) Side() float64 { return math.Copysign(1, h.search.amplitude(0, h.well)) }

// rates holds the derivatives of the modes' amplitudes and of the thrust, along some move of y and Δ.
type rates struct {
	y, thrust float64
	modes     []float64
}

// respond solves (λ + N)·c′ = push − N′·c and N′/κ = stretch + c·c′ for c′, in place of push, and returns N′.
func (h *Held) respond(push []float64, stretch float64) (thrust float64) {
	s := h.search
	compliance := 1 / s.axial
	for k := range push {
		give := s.amplitude(k, h.well) / s.stiffness(k, h.well)
		stretch += give * push[k]
		compliance += give * s.amplitude(k, h.well)
	}
	thrust = stretch / compliance
	for k := range push {
		push[k] = (push[k] - thrust*s.amplitude(k, h.well)) / s.stiffness(k, h.well)
	}
	return thrust
}

// Derivatives returns those of the energy along the well.
func (h *Held) Derivatives() truss.Derivatives {
	// With y moving and the amplitudes c still, the stretch has these derivatives, and the bending energy the last.
	s := h.search
	lean, turning, bending := h.here[0], h.arch.Geometric[0], h.arch.Bending[0]
	for k, offset := range h.offsetByY {
		lean -= offset * s.amplitude(k, h.well)
		turning -= offset * offset
		bending -= offset * (s.loads[k]*offset - 2*h.betaByY[k])
	}
	first := func(y, delta float64) (r rates, force float64) {
		r = rates{y: y, modes: floats.ScaleTo(make([]float64, len(h.betaByY)), y, h.betaByY)}
		r.thrust = h.respond(r.modes, lean*y+h.arch.Walls*delta)
		return r, (bending+s.thrust(h.well)*turning)*y + r.thrust*lean - floats.Dot(h.betaByY, r.modes)
	}
	second := func(a, b rates) float64 {
		modes := floats.ScaleTo(make([]float64, len(a.modes)), -a.thrust, b.modes)
		floats.AddScaled(modes, -b.thrust, a.modes)
		thrust := h.respond(modes, turning*a.y*b.y+floats.Dot(a.modes, b.modes))
		return turning*(a.thrust*b.y+b.thrust*a.y) + thrust*lean - floats.Dot(h.betaByY, modes)
	}
	byY, stiffness := first(1, 0)
	byDelta, coupling := first(0, 1)
	return truss.Derivatives{Y: h.Force, YY: stiffness, YYY: second(byY, byY), YD: coupling, YYD: second(byY, byDelta)}
}
