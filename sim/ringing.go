package sim

import (
	"math"
	"math/cmplx"
	"slices"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/ode"
)

// ringing is a small motion about a slow one, in the WKB approximation. A mode of stiffness λ has the
// frequency ω = √(λ − Υ²/4), which changes by the share ε = ω′/ω² in a radian, and the displacement
//
//	Re[c·exp(−i·ε/4)]/√ω,  where  c′/c = i·ω·(1 − ε²/8) − Υ/2.
//
// It keeps an estimate of all that this leaves out.
type ringing struct {
	*equilibrium.Modes
	damping float64
	walls   *mechanism.Control
	waves   []wave
	// For each unit: how far it swings, and how fast its stiffness changes.
	reach, stiffening []float64
}

// wave is the ringing of one mode.
type wave struct {
	c            complex128
	omega, chirp float64 // ω and ε
	rank         int     // among the frequencies

	// What the approximation leaves out at the present point.
	distortion float64 // as a share of the amplitude
	detuning   float64 // as a frequency
	pumping    float64 // the displacement by the other modes' quadratic forces

	// The errors so far.
	atStart, worst, slip float64 // the first distortion, the largest, and the error of the phase
	pumped, phase        float64 // the largest pumping, and the radians over which it could resonate
}

func (w *wave) amplitude() float64 {
	return math.Sqrt((real(w.c)*real(w.c) + imag(w.c)*imag(w.c)) / w.omega)
}

// factors returns the numbers whose products with c have the displacement and the velocity as real parts.
func (w *wave) factors(damping float64) (y, v complex128) {
	y = cmplx.Rect(1/math.Sqrt(w.omega), -w.chirp/4)
	return y, y * complex(-(w.chirp*w.omega+damping)/2, w.omega)
}

// place finds the frequencies at a point of the slow motion. It reports whether every mode rings, and
// how far the shapes turned. Two modes that pass each other count as a full turn.
func (r *ringing) place(slow *ode.State) (rings bool, turn float64) {
	turn = r.Place(slow.Y, r.walls.Delta(slow.T))
	for i, own := range r.Own {
		r.stiffening[i] = own.YYY*slow.V[i] + own.YYD*r.walls.Rate
	}
	for m := range r.waves {
		w, square, rank := &r.waves[m], r.Stiffness(m)-r.damping*r.damping/4, 0
		if !(square > 0) {
			return false, turn
		}
		for other := range r.waves {
			if r.Stiffness(other) < r.Stiffness(m) {
				rank++
			}
		}
		if rank != w.rank {
			turn = 1
		}
		w.omega, w.rank = math.Sqrt(square), rank
		w.chirp = r.mixing(m, m) / (2 * square * w.omega)
	}
	return true, turn
}

// mixing returns an entry of d𝒦/dT in the basis of the modes.
func (r *ringing) mixing(m, n int) (sum float64) {
	for i, k := range r.stiffening {
		sum += r.Shapes[m][i] * k * r.Shapes[n][i]
	}
	return sum
}

// assess estimates what the approximation leaves out at the heights y, where it was last placed.
func (r *ringing) assess(y []float64) {
	clear(r.reach)
	for m, shape := range r.Shapes {
		amplitude := r.waves[m].amplitude()
		for i, x := range shape {
			r.reach[i] += math.Abs(x) * amplitude
		}
	}
	for m, shape := range r.Shapes {
		w := &r.waves[m]
		perStiffness, amplitude, softening := 1/(w.omega*w.omega), w.amplitude(), 0.0
		w.pumping = 0
		for i, x := range shape {
			curvature, reach := math.Abs(r.Own[i].YYY)*perStiffness, r.reach[i]
			softening += x * x * reach * max(curvature, 1/math.Abs(y[i]))
			w.pumping += math.Abs(x) * curvature * (reach*reach - x*x*amplitude*amplitude) / 4
		}
		// A softening s adds harmonics of s/3, and shifts the frequency by the share 0.3·s² at most.
		w.distortion, w.detuning = w.chirp*w.chirp+softening/3, 0.3*softening*softening*w.omega
		for n := range r.waves {
			if k := r.mixing(m, n); n != m && k != 0 { // the shape turns, and sheds a share into mode n
				other, apart := r.waves[n].omega, r.Stiffness(m)-r.Stiffness(n)
				shed := math.Abs(k) * (w.omega + other) / (apart * apart)
				w.distortion += shed
				w.detuning += shed * shed * math.Abs(w.omega-other)
			}
		}
		w.worst, w.pumped = max(w.worst, w.distortion), max(w.pumped, w.pumping)
	}
}

// error returns the estimated error of the heights, as a share of the sizes that errors are measured by.
func (r *ringing) error(y, floor []float64) (sum float64) {
	for m, shape := range r.Shapes {
		w, weight := &r.waves[m], 0.0
		for i, x := range shape {
			weight = max(weight, math.Abs(x)/max(math.Abs(y[i]), floor[i]))
		}
		sum += weight * (w.amplitude()*(w.atStart+w.worst+w.slip) + w.pumped*math.Sqrt(1+w.phase))
	}
	return sum
}

// take makes the ringing the difference between a state and the slow motion.
func (r *ringing) take(whole, slow *ode.State) bool {
	clear(r.waves)
	if rings, _ := r.place(slow); !rings {
		return false
	}
	for m, shape := range r.Shapes {
		var y, v float64
		for i, x := range shape {
			y, v = y+x*(whole.Y[i]-slow.Y[i]), v+x*(whole.V[i]-slow.V[i])
		}
		a, b := r.waves[m].factors(r.damping)
		det := imag(a)*real(b) - real(a)*imag(b)
		r.waves[m].c = complex((imag(a)*v-imag(b)*y)/det, (real(a)*v-real(b)*y)/det)
	}
	r.assess(slow.Y)
	for m := range r.waves {
		r.waves[m].atStart = r.waves[m].distortion
	}
	return true
}

// addTo puts the ringing back onto the slow motion.
func (r *ringing) addTo(slow *ode.State) {
	for m, shape := range r.Shapes {
		y, v := r.waves[m].factors(r.damping)
		for i, x := range shape {
			slow.Y[i] += x * real(r.waves[m].c*y)
			slow.V[i] += x * real(r.waves[m].c*v)
		}
	}
}

const (
	// sharpestTurn of the shapes from one stage to the next keeps the frequencies smooth between them.
	sharpestTurn = 0.1
	// quadratureGain turns the defect of a polynomial of degree 6 into the error of a rule of degree 12.
	quadratureGain = 1e-3
)

// follow carries the ringing over the last step of the slow motion, and reports whether it still is one.
func (r *ringing) follow(s *ode.Stepper, at *ode.State) bool {
	var frequencies, detunings [maxGliding]ode.Row
	for m, w := range r.waves {
		frequencies[m][ode.Stages] = w.omega * (1 - w.chirp*w.chirp/8)
	}
	for j := range ode.Stages {
		s.At(ode.Node(j), at)
		if rings, turn := r.place(at); !rings || turn > sharpestTurn {
			return false
		}
		r.assess(at.Y)
		for m := range r.waves {
			w := &r.waves[m]
			frequencies[m][j], detunings[m][j] = w.omega*(1-w.chirp*w.chirp/8), w.detuning
		}
	}
	h := s.T - s.Time(0)
	decay := math.Exp(-r.damping * h / 2)
	for m := range r.waves {
		w := &r.waves[m]
		frequency, defect := ode.Mean(&frequencies[m])
		detuning, _ := ode.Mean(&detunings[m])
		w.c *= cmplx.Rect(decay, frequency*h)
		w.slip += h * (detuning + quadratureGain*math.Abs(defect))
		w.pumped, w.phase = w.pumped*decay, w.phase+frequency*h
	}
	return true
}

// copyFrom takes over the waves and shapes of another ringing of the same assembly.
func (r *ringing) copyFrom(other *ringing) {
	copy(r.waves, other.waves)
	for m, shape := range other.Shapes {
		copy(r.Shapes[m], shape)
	}
}

func (m *Motion) newRinging() *ringing {
	room := m.solver.start
	return &ringing{
		Modes: equilibrium.NewModes(m.solver.mechanism), damping: m.damping, walls: m.walls,
		waves: make([]wave, len(room)), reach: slices.Clone(room), stiffening: slices.Clone(room),
	}
}
