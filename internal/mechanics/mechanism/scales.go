package mechanism

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/numeric/float"
	"snapscope/internal/numeric/sparse"
	"snapscope/truss"
)

// roundingShare of the control's size keeps the least step in Δ some hundred roundings long.
const roundingShare = 0.1

func (m *Mechanism) setScales() {
	m.Span, m.RoundingScale, m.Time = 1, 1, 1
	if !m.Dimensionless {
		m.Span = m.DeltaEnd - m.Delta0
		m.RoundingScale = max(m.Span, roundingShare*max(math.Abs(m.Delta0), math.Abs(m.DeltaEnd)))
		softest, _ := m.Frequencies()
		m.Time = 1 / math.Sqrt(softest)
	}
	m.dampingRate = m.leastDrag()
}

// Frequencies returns the least and the greatest squared frequency of a unit alone.
func (m *Mechanism) Frequencies() (softest, stiffest float64) {
	softest = math.Inf(1)
	for _, u := range m.Units {
		softest = min(softest, u.Stiffness/u.Mass)
		stiffest = max(stiffest, u.Stiffness/u.Mass)
	}
	return softest, stiffest
}

// leastDrag returns a lower bound on the eigenvalues of the drags over the masses. It is one over the
// largest row sum of drag⁻¹·|M|.
func (m *Mechanism) leastDrag() float64 {
	sums, springs := slices.Repeat([]float64{1}, len(m.Mass)), *m.Springs
	springs.Mutual = slices.Clone(springs.Mutual)
	for k, l := range springs.Mutual {
		springs.Mutual[k].K = math.Abs(l.K)
	}
	springs.Momentum(m.Mass, sums, sums)
	least := math.Inf(1)
	for i, sum := range sums {
		least = min(least, m.Drag[i]/sum)
	}
	return least
}

// DampingRate returns the rate at which the velocities would die away without any stiffness, at the least.
func (m *Mechanism) DampingRate(damping float64) float64 { return damping * m.dampingRate }

// Decay returns the least rate μ at which a small motion dies in a well, given the least eigenvalue of
// its stiffness over the drags. Any μ will do that leaves both C − 2μ·M and 𝒦 − μ·C positive.
func (m *Mechanism) Decay(damping, softest float64) float64 {
	if m.IdentityMass {
		return Decay(damping, softest)
	}
	return min(m.DampingRate(damping)/2, softest/damping)
}

// Decay returns the rate at which a unit of mass comes to rest in a well of stiffness k.
func Decay(damping, k float64) float64 {
	half := damping / 2
	if excess := half*half - k; excess > 0 {
		return max(k, 0) / (half + math.Sqrt(excess))
	}
	return half
}

// Simultaneous returns the difference in Δ within which two units snap together.
func (m *Mechanism) Simultaneous() float64 { return truss.Simultaneous * m.RoundingScale }

// Size returns the largest entry of a move, as a share of its coordinate's width, or NaN if there is one.
func (m *Mechanism) Size(move []float64) (size float64) {
	for i, x := range move {
		size = max(size, math.Abs(x)/m.Scales[i].Width)
	}
	return size
}

// Distance returns the [Mechanism.Size] of the move from a to b.
func (m *Mechanism) Distance(a, b []float64) (size float64) {
	for i, x := range a {
		size = max(size, math.Abs(x-b[i])/m.Scales[i].Width)
	}
	return size
}

// LinkWidth returns the scale of a link's stretch.
func (m *Mechanism) LinkWidth(link int) float64 {
	l := m.Springs.Links[link]
	if l.I == sparse.Ground {
		return m.Units[l.J].Width
	}
	return min(m.Units[l.I].Width, m.Units[l.J].Width)
}

// LinkStiffness returns the size of a link's stiffness, or about its largest near rest if that varies.
func (m *Mechanism) LinkStiffness(link int) float64 {
	k := math.Abs(m.Springs.Links[link].K)
	if m.LinkLaw == nil {
		return k
	}
	stiffest := 0.0
	for _, share := range [...]float64{-0.5, 0, 0.5} {
		if own := math.Abs(m.LinkLaw.Derivatives(share*m.LinkWidth(link), m.Delta0).YY); float.IsFinite(own) {
			stiffest = max(stiffest, own)
		}
	}
	return k * stiffest
}

// stiffestLink is how much stiffer than its units a link may be before their forces drown in its rounding.
const stiffestLink = 1e8

func (m *Mechanism) checkLinks() error {
	for k, l := range m.Springs.Links {
		if ratio := m.LinkStiffness(k) / m.Units[l.J].Stiffness; !m.Dimensionless && ratio > stiffestLink {
			return fmt.Errorf("%w: %s is %.1g times as stiff as unit %d, and may be %g times at most; lower k12",
				truss.ErrParameter, m.linkName(l), ratio, l.J+1, stiffestLink)
		}
	}
	return nil
}
