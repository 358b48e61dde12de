package bifurcation

import (
	"math"

	"snapscope/internal/mechanics/pair"
	"snapscope/truss"
)

const (
	descentSteps = 400
	descentShare = 0.06 // the longest move, as a share of the landscape's width
	descentSlack = 1e-5 // the drift of a mass that stays put while the other moves
)

// Site is an equilibrium with its energy.
type Site struct {
	Y      [2]float64
	Energy float64
}

// Well is a minimum of the energy.
type Well struct {
	Site
	// Barrier is the rise to the lowest saddle on the rim of its basin. It is +Inf
	// for the only well of a landscape.
	Barrier float64
}

// Landscape is the energy over Y1 and Y2 at one separation.
type Landscape struct {
	Delta   float64
	Wells   []Well
	Saddles []Site
	Peaks   []Site
	// Err is an [ErrUnresolved] if the equilibria could not all be found. Then none is listed.
	Err error

	model truss.Model
	width float64
}

// Landscape returns every equilibrium at a separation from Δ0 to [truss.DeltaEnd].
// Other values are moved to the nearer end.
func (d *Diagram) Landscape(delta float64) *Landscape {
	if !(delta > d.Structure.Delta0) {
		delta = d.Structure.Delta0
	}
	l := &Landscape{Delta: min(delta, truss.DeltaEnd), model: d.model}
	all, err := pair.Equilibria(&l.model, l.Delta)
	l.Err = err
	for _, p := range all {
		site, h := Site{Y: p.Y, Energy: l.Energy(p.Y)}, l.model.At(p.Y, l.Delta).Hessian
		l.width = max(l.width, 2*math.Abs(p.Y[0]), 2*math.Abs(p.Y[1]))
		switch {
		case p.Stable:
			l.Wells = append(l.Wells, Well{Site: site, Barrier: math.Inf(1)})
		case h.Det() <= 0:
			l.Saddles = append(l.Saddles, site)
		default:
			l.Peaks = append(l.Peaks, site)
		}
	}
	for _, s := range l.Saddles {
		for _, way := range []float64{-1, 1} {
			if k := l.nextWell(s.Y, way); k >= 0 {
				l.Wells[k].Barrier = min(l.Wells[k].Barrier, s.Energy-l.Wells[k].Energy)
			}
		}
	}
	return l
}

// nextWell returns the index of the well reached by descending from a saddle with both masses moving
// the given way, +1 or −1. The coupling only pulls them together, so that is the nearest well that
// lies that way in both heights.
func (l *Landscape) nextWell(from [2]float64, way float64) int {
	best, nearest := -1, math.Inf(1)
	for k, w := range l.Wells {
		a, b := way*(w.Y[0]-from[0]), way*(w.Y[1]-from[1])
		if min(a, b) > -descentSlack && a+b < nearest {
			best = k
			nearest = a + b
		}
	}
	return best
}

// Energy returns 𝒰 at y.
func (l *Landscape) Energy(y [2]float64) float64 { return l.model.Energy(y, l.Delta) }

// Basin returns the index of the well in which steepest descent from y ends.
func (l *Landscape) Basin(y [2]float64) int {
	reach := descentShare * l.width
	for range descentSteps {
		local := l.model.At(y, l.Delta)
		h, g := local.Hessian, local.Gradient
		// One implicit Euler step of y′ = −G, no longer than reach, and short
		// enough in time to follow a growing mode.
		shift := math.Sqrt(g[0]*g[0]+g[1]*g[1])/reach + 2*max(0, -h.Eigenvalues()[0])
		stable := h.Stable()
		h.H11, h.H22 = h.H11+shift, h.H22+shift
		step := h.Solve(g)
		length := math.Abs(step[0]) + math.Abs(step[1])
		if !(length > 0) || stable && length < reach/100 {
			break
		}
		y = [2]float64{y[0] - step[0], y[1] - step[1]}
	}
	best, nearest := 0, math.Inf(1)
	for k, w := range l.Wells {
		if distance := math.Abs(w.Y[0]-y[0]) + math.Abs(w.Y[1]-y[1]); distance < nearest {
			best, nearest = k, distance
		}
	}
	return best
}
