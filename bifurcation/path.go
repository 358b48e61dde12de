package bifurcation

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/effort"
	"snapscope/internal/numeric/float"
	"snapscope/truss"
)

// MaxPathUnits is the size of the largest rig whose [EquilibriumPath] is traced. In series its snap-backs
// may double with each unit.
const MaxPathUnits = 8

// The path is measured in the units' widths and the control's span.
const (
	// longestArc keeps the path close to its chords, and with sharpestBend in a step, on one branch.
	longestArc, sharpestBend = 0.04, 0.15
	// A step as short as cornerArc takes whatever bend it meets, as at a kink of a law.
	cornerArc = 1e-8
	// stabilityArc is the step within which the point where the stability changes is placed.
	stabilityArc = 1e-6
	// onPath is the last correction of a point. The error left is its square.
	onPath = 1e-9
	// beyondRange is how many widths from its middle a unit may go, while the control is out of range.
	beyondRange = 3
	// maxPathPoints is several times what eight units in series need.
	maxPathPoints = 500_000
)

// EquilibriumPath returns the curve of equilibria through a rig's start, with its unstable parts and
// snap-backs, by pseudo-arclength continuation. It goes straight on where equal units would let it branch.
// It may leave the control's range to come back, unless a law depends on the control. The rig has at
// most [MaxPathUnits] units.
func EquilibriumPath(ctx context.Context, r truss.Rig) ([]Equilibrium, error) {
	if len(r.Units) > MaxPathUnits {
		return nil, fmt.Errorf("%w: there are %d units, and the whole path takes at most %d",
			truss.ErrParameter, len(r.Units), MaxPathUnits)
	}
	m, start, err := begin(ctx, r)
	if err != nil {
		return nil, err
	}
	p, err := newPath(m, start)
	if err != nil {
		return nil, err
	}
	points := []Equilibrium{p.equilibrium(p.here)}
	inRange := 1 // the points up to the last that counts
	for arc := longestArc; len(points) < maxPathPoints; arc = min(2*arc, longestArc) {
		if err := effort.Spend(ctx, effort.Work(8*len(start))); err != nil {
			return nil, err
		}
		var ok bool
		if arc, ok = p.step(arc); !ok {
			if err := p.deadEnd(points[len(points)-1]); err != nil {
				return nil, err
			}
			return p.cut(points, inRange), nil
		}
		point := p.equilibrium(p.here)
		points = append(points, point)
		if point.Delta >= m.Delta0 && point.Delta <= m.DeltaEnd {
			inRange = len(points)
		}
		if p.ends(point) || len(points) > 10 && p.closes(arc) {
			return p.cut(points, inRange), nil
		}
	}
	return nil, ErrUnresolved
}

// deadEnd returns why the path cannot go on from its last point, or nil if it is whole all the same:
// it has left the control's range, or a law ends on an unstable part, where the rig never goes.
func (p *path) deadEnd(last Equilibrium) error {
	trouble := p.m.Diagnose(last.Y, last.Delta)
	switch {
	case last.Delta < p.m.Delta0, last.Delta > p.m.DeltaEnd, trouble != nil && !last.Stable:
		return nil
	case trouble != nil:
		return trouble
	}
	return errPathLost(last.Delta)
}

func errPathLost(delta float64) error {
	return fmt.Errorf("%w: the path cannot be followed at delta = %.6g", ErrUnresolved, delta)
}

// station is a point of the path, in scaled coordinates with Δ last.
type station struct {
	z, tangent  []float64
	orientation float64 // the sign of the bordered Jacobian's determinant, which only a branching changes
	stable      bool
}

type path struct {
	m           *mechanism.Mechanism
	at          *equilibrium.Point
	chords      *mechanism.Chords
	scales      []float64
	first, here station
	margin      float64 // by which the control may leave its range

	gradient, byDelta []float64
	hessian           [][]float64
	jacobian          *mat.Dense
	lu                mat.LU
}

func newPath(m *mechanism.Mechanism, start []float64) (*path, error) {
	n := len(start)
	p := &path{
		m: m, at: equilibrium.NewPoint(m), chords: m.NewChords(), margin: 2 * m.Span, jacobian: mat.NewDense(n+1, n+1, nil),
		gradient: make([]float64, n), byDelta: make([]float64, n),
	}
	for _, scale := range m.Scales {
		p.scales = append(p.scales, scale.Width)
		p.hessian = append(p.hessian, make([]float64, n))
	}
	if m.ControlInLaws(start) {
		p.margin = 0
	}
	p.scales = append(p.scales, m.Span)
	z := append(slices.Clone(start), m.Delta0)
	floats.Div(z, p.scales)
	first, ok := p.correct(z, p.axis())
	if !ok {
		return nil, cmp.Or(m.Diagnose(start, m.Delta0), errPathLost(m.Delta0))
	}
	p.first, p.here = first, first
	return p, nil
}

// axis returns the direction in which only the control rises.
func (p *path) axis() []float64 { return append(make([]float64, len(p.gradient)), 1) }

// linearise factors the Jacobian at z, bordered by a direction, and leaves the scaled G in the gradient.
func (p *path) linearise(z, border []float64) (stable, finite bool) {
	n := len(p.gradient)
	floats.MulTo(p.at.Y, z[:n], p.scales[:n])
	stable = p.at.Place(p.at.Y, z[n]*p.scales[n])
	p.at.Linearisation(p.gradient, p.byDelta, p.hessian)
	for i, scale := range p.m.Scales {
		row, force := p.jacobian.RawRowView(i), scale.Stiffness*scale.Width
		copy(row, p.hessian[i])
		row[n] = p.byDelta[i]
		floats.Mul(row, p.scales)
		floats.Scale(1/force, row)
		p.gradient[i] /= force
		if !float.IsFinite(floats.Sum(row) + p.gradient[i]) {
			return false, false
		}
	}
	p.jacobian.SetRow(n, border)
	p.lu.Factorize(p.jacobian)
	return stable, true
}

// solve replaces x by the solution for it. A matrix that is all but singular still gives a direction.
func (p *path) solve(x []float64) {
	v := mat.NewVecDense(len(x), x)
	_ = p.lu.SolveVecTo(v, false, v)
}

// correct takes z onto the path, across a direction, which the tangent then has a positive part along.
func (p *path) correct(z, across []float64) (station, bool) {
	const iterations = 8
	for range iterations {
		stable, finite := p.linearise(z, across)
		if !finite {
			break
		}
		step := append(slices.Clone(p.gradient), 0)
		p.solve(step)
		floats.Sub(z, step)
		if floats.Norm(step, 2) < onPath {
			s := station{z: z, tangent: p.axis(), stable: stable}
			p.solve(s.tangent)
			floats.Scale(1/floats.Norm(s.tangent, 2), s.tangent)
			_, s.orientation = p.lu.LogDet()
			return s, true
		}
	}
	return station{}, false
}

// ahead returns the point that lies an arc's length from here in a direction.
func (p *path) ahead(arc float64, direction []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(direction)), p.here.z, arc, direction)
}

// step moves on by at most an arc, and returns by how much.
func (p *path) step(arc float64) (float64, bool) {
	here := p.here
	for ; arc > cornerArc; arc /= 2 {
		guess := p.ahead(arc, here.tangent)
		next, ok := p.correct(slices.Clone(guess), here.tangent)
		if !ok || floats.Distance(next.z, guess, 2) > sharpestBend*arc ||
			floats.Distance(next.tangent, here.tangent, 2) > sharpestBend || !p.sees(next, arc) {
			continue
		}
		if arc < stabilityArc || next.stable == here.stable && next.orientation == here.orientation {
			p.here = next
			return arc, true
		}
	}
	return p.turnCorner()
}

// sees reports whether a step from here passes no feature of a law unseen. It follows the tangent for an
// arc, which is 0 at a corner.
func (p *path) sees(next station, arc float64) bool {
	from, to, n := p.unscaled(p.here.z), p.unscaled(next.z), len(p.gradient)
	return p.chords.Sees(from[:n], to[:n], from[n], to[n], p.unscaled(p.here.tangent), arc)
}

func (p *path) unscaled(z []float64) []float64 {
	return floats.MulTo(make([]float64, len(z)), z, p.scales)
}

// turnCorner goes on past a kink, by the shortest arc that gets clear of it.
func (p *path) turnCorner() (float64, bool) {
	for arc := 4 * cornerArc; arc < longestArc; arc *= 4 {
		for probe := 4 * cornerArc; probe <= arc; probe *= 4 {
			if next, ok := p.pastCorner(probe, arc); ok && p.sees(next, 0) {
				p.here = next
				return arc, true
			}
		}
	}
	return 0, false
}

// pastCorner goes an arc along the tangent that holds a probe's length ahead. The orientation tells which way.
func (p *path) pastCorner(probe, arc float64) (station, bool) {
	beyond := p.ahead(probe, p.here.tangent)
	if _, finite := p.linearise(beyond, p.here.tangent); !finite {
		return station{}, false
	}
	tangent := p.axis()
	p.solve(tangent)
	_, orientation := p.lu.LogDet()
	floats.Scale(orientation*p.here.orientation/floats.Norm(tangent, 2), tangent)
	floats.AddScaled(beyond, arc, tangent)
	next, ok := p.correct(beyond, tangent)
	return next, ok && floats.Distance(next.tangent, tangent, 2) < sharpestBend
}

func (p *path) equilibrium(s station) Equilibrium {
	z := p.unscaled(s.z)
	n := len(z) - 1
	e := measure(p.at.Gauge(), z[:n], z[n])
	e.Y, e.Stable = z[:n:n], s.stable
	return e
}

// ends reports whether the path has gone too far to come back into the control's range.
func (p *path) ends(e Equilibrium) bool {
	outside := max(p.m.Delta0-e.Delta, e.Delta-p.m.DeltaEnd)
	far := p.m.Distance(e.Y, p.m.Middles)
	return outside > p.margin || outside > 0 && far > beyondRange || far > 30*beyondRange
}

// closes reports whether the path has come round to its start.
func (p *path) closes(arc float64) bool {
	return floats.Distance(p.here.z, p.first.z, 2) < arc && floats.Dot(p.here.tangent, p.first.tangent) > 1-sharpestBend &&
		p.here.z[len(p.gradient)] < p.first.z[len(p.gradient)]
}

// cut ends the points where they last leave the control's range, after the given number.
func (p *path) cut(points []Equilibrium, inRange int) []Equilibrium {
	if inRange == len(points) {
		return points
	}
	last, next := points[inRange-1], points[inRange]
	edge := min(max(next.Delta, p.m.Delta0), p.m.DeltaEnd)
	share := (edge - last.Delta) / (next.Delta - last.Delta)
	z := append(slices.Clone(last.Y), edge)
	for i, y := range next.Y {
		z[i] += share * (y - z[i])
	}
	floats.Div(z, p.scales)
	points = points[:inRange]
	if s, ok := p.correct(z, p.axis()); ok && share != 0 { // or else it ends a step short of the edge
		points = append(points, p.equilibrium(s))
		points[inRange].Delta = edge
	}
	return points
}
