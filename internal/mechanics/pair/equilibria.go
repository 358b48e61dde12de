package pair

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/numeric/rootfind"
	"snapscope/truss"
)

const (
	boxResolution = 1e-10 // a box this small is an equilibrium
	sameRoot      = 1e-7  // two closer than this are one
	curvatureScan = 16    // cells in which a unit's inflection points are bracketed

	// maxBoxes is 25 times the most met over the whole range of parameters, folds included.
	maxBoxes = 20000
	// maxHeight is far beyond the wells of any unit but a quartic one that is barely confined.
	maxHeight = 1e7
)

// Point is an equilibrium.
type Point struct {
	Y      [2]float64
	Delta  float64
	Stable bool // the Hessian is positive definite
	Fold   bool // the branch turns back in Δ here; such a point is not stable
}

// probe is a unit's force P = ∂𝒰/∂Y and stiffness P′ at one height.
type probe struct{ y, force, stiffness float64 }

// span is an interval on which a unit's force and stiffness are both monotone,
// so that their values at its ends bound them.
type span [2]probe

// search finds every equilibrium at one separation by interval subdivision. A
// box of heights is dropped when the forces cannot balance in it, shrunk by
// Krawczyk's operator where that works, and halved otherwise.
type search struct {
	model *truss.Model
	delta float64
	boxes int
	found []Point
}

// Equilibria returns every equilibrium at delta, the highest first.
func Equilibria(m *truss.Model, delta float64) ([]Point, error) {
	s := search{model: m, delta: delta, found: make([]Point, 0, 9)}
	reach := max(heightBound(m.Units[0], delta), heightBound(m.Units[1], delta))
	if reach > maxHeight {
		return nil, fmt.Errorf("%w: no height bounds the equilibria at Δ = %.6g", ErrUnresolved, delta)
	}
	first, second := s.breakpoints(0, reach), s.breakpoints(1, reach)
	for i := range len(first) - 1 {
		for j := range len(second) - 1 {
			s.visit([2]span{{first[i], first[i+1]}, {second[j], second[j+1]}})
		}
	}
	if s.boxes >= maxBoxes {
		return nil, fmt.Errorf("%w: the equilibria at Δ = %.6g cannot be told apart", ErrUnresolved, delta)
	}
	slices.SortFunc(s.found, func(a, b Point) int { return cmp.Compare(b.Y[0]+b.Y[1], a.Y[0]+a.Y[1]) })
	return s.found, nil
}

// heightBound returns a height beyond which the unit's force points back to
// zero. The coupling cannot hold the outer mass beyond both units' bounds.
func heightBound(u truss.Unit, delta float64) float64 {
	bound := 1.03
	for bound <= maxHeight {
		if u.Derivatives(bound, delta).Y > 0 && u.Derivatives(-bound, delta).Y < 0 {
			break
		}
		bound *= 1.5
	}
	return bound
}

func (s *search) probe(unit int, y float64) probe {
	d := s.model.Units[unit].Derivatives(y, s.delta)
	return probe{y, d.Y, d.YY}
}

// breakpoints cuts [−reach, reach] at the zeros of the unit's P″ and P′.
func (s *search) breakpoints(unit int, reach float64) []probe {
	curvature := func(y float64) float64 { return s.model.Units[unit].Derivatives(y, s.delta).YYY }
	stiffness := func(y float64) float64 { return s.probe(unit, y).stiffness }

	points := append(make([]probe, 0, 8), s.probe(unit, -reach))
	extend := func(y float64) {
		a, b := points[len(points)-1], s.probe(unit, y)
		if a.stiffness*b.stiffness < 0 {
			points = append(points, s.probe(unit, rootfind.Find(stiffness, a.y, b.y, a.stiffness, b.stiffness, 1e-9)))
		}
		points = append(points, b)
	}
	a, fa := -reach, curvature(-reach)
	for k := 1.0; k <= curvatureScan; k++ {
		u := 2*k/curvatureScan - 1
		b := reach * u * u * u // dense near zero, where inflection points merge
		fb := curvature(b)
		if (fa < 0) != (fb < 0) {
			extend(rootfind.Find(curvature, a, b, fa, fb, 1e-9))
		}
		a, fa = b, fb
	}
	extend(reach)
	return points
}

func (s *search) visit(box [2]span) {
	for s.boxes++; s.boxes < maxBoxes && s.canBalance(&box); s.boxes++ {
		centre := [2]float64{(box[0][0].y + box[0][1].y) / 2, (box[1][0].y + box[1][1].y) / 2}
		local := s.model.At(centre, s.delta)
		widest := 0
		if box[1].width() > box[0].width() {
			widest = 1
		}
		width := box[widest].width()
		if width < boxResolution {
			s.record(centre, &local)
			return
		}
		lo, hi := krawczyk(&box, centre, &local)
		switch {
		case lo[0] > hi[0] || lo[1] > hi[1]:
			return
		case hi[widest]-lo[widest] < 0.7*width:
			for i := range box {
				box[i] = span{s.probe(i, lo[i]), s.probe(i, hi[i])}
			}
		default:
			middle := probe{centre[widest], local.Units[widest].Y, local.Units[widest].YY}
			lower := box
			lower[widest][1], box[widest][0] = middle, middle
			s.visit(lower)
		}
	}
}

func (p *span) width() float64 { return p[1].y - p[0].y }

// canBalance reports whether G1, G2 and G1 + G2 can each vanish in the box.
func (s *search) canBalance(box *[2]span) bool {
	slack := 1e-15 * (1 + s.model.K12 + s.model.Units[1].Ks)
	sumLo, sumHi := 0.0, 0.0
	for i := range box {
		own, other := &box[i], &box[1-i]
		lo, hi := own[0].force, own[1].force
		if lo > hi {
			lo, hi = hi, lo
		}
		if lo+s.model.K12*(own[0].y-other[1].y) > slack || hi+s.model.K12*(own[1].y-other[0].y) < -slack {
			return false
		}
		sumLo, sumHi = sumLo+lo, sumHi+hi
	}
	return sumLo <= slack && sumHi >= -slack
}

// krawczyk returns the part of the box that can hold an equilibrium: the Newton
// step from its centre, widened by what the stiffness varies across it.
func krawczyk(box *[2]span, centre [2]float64, local *truss.Local) (lo, hi [2]float64) {
	var spread [2]float64
	for i := range box {
		k := local.Units[i].YY
		spread[i] = max(math.Abs(box[i][0].stiffness-k), math.Abs(box[i][1].stiffness-k)) * box[i].width() / 2
	}
	h := local.Hessian
	step := h.Solve(local.Gradient)
	det := math.Abs(h.Det())
	radius := [2]float64{
		(math.Abs(h.H22)*spread[0] - h.H12*spread[1]) / det,
		(math.Abs(h.H11)*spread[1] - h.H12*spread[0]) / det,
	}
	for i := range box {
		lo[i], hi[i] = box[i][0].y, box[i][1].y
		r := radius[i] + boxResolution/4
		if x := centre[i] - step[i] - r; x > lo[i] {
			lo[i] = x
		}
		if x := centre[i] - step[i] + r; x < hi[i] {
			hi[i] = x
		}
	}
	return lo, hi
}

func (s *search) record(y [2]float64, local *truss.Local) {
	for _, p := range s.found {
		if math.Abs(p.Y[0]-y[0])+math.Abs(p.Y[1]-y[1]) < sameRoot {
			return
		}
	}
	if step := local.Hessian.Solve(local.Gradient); math.Abs(step[0])+math.Abs(step[1]) < sameRoot {
		y = [2]float64{y[0] - step[0], y[1] - step[1]}
	}
	s.found = append(s.found, Point{Y: y, Delta: s.delta, Stable: local.Hessian.Stable()})
}
