package mechanism

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"reflect"

	lru "github.com/hashicorp/golang-lru/v2"

	"snapscope/internal/mechanics/element"
	"snapscope/internal/numeric/effort"
	"snapscope/internal/numeric/survey"
	"snapscope/truss"
)

// Scale holds the sizes by which a coordinate is measured.
type Scale struct {
	Width     float64 // half its range
	Stiffness float64 // the usual size of ∂force/∂y
	Floor     float64 // the least size that its errors are shares of
}

// Unit is a part that snaps.
type Unit struct {
	Scale                 // of its y
	Law    truss.ForceLaw // of y alone. That of a [Body] has no force.
	Turns  []float64      // of its force at Δ0, rising
	Side   float64        // +1 if it starts above its middle, and −1 if below
	Start  float64        // from which it settles
	Index  int            // in the whole rig
	Mass   float64        // with that of its body, as if all were at one point
	Drag   float64        // likewise
	middle float64

	element element.Element // nil unless it has inner coordinates
	// The mass at its point and its damping factor, as they were given.
	pointMass, dampingFactor float64

	survey survey.Survey    // nil if its law has no narrow feature
	plain  *[2]survey.Place // a box without one, or nil
	load   float64          // on it and, in a series, on all beyond
	pull   float64          // that, and the linear grips likewise: the energy has the term −Δ·pull·y
}

// A [Scale.Floor] is a share of the width. It is small for a nearly perfect unit, which snaps by the sign of
// a tiny offset.
const (
	usualFloor = 0.1
	leastFloor = 1e-5
	// offsetShare of the y that a law's force at its middle is worth stands for a truss's offset.
	offsetShare = 0.3
	// middleShare of the middle's own size keeps the tolerances clear of its rounding.
	middleShare = 1e-3
)

// surveyWork is that of a unit's [truss.RigUnit.Shape], a few hundred forces.
const surveyWork = 32

// newUnit returns a unit that is yet to be scaled.
func newUnit(index int, given truss.RigUnit) Unit {
	u := Unit{
		Law: given.Law, Side: 1, Start: given.Start, Index: index, load: given.Load,
		Mass: given.Inertia(), Drag: given.Drag(), pointMass: given.Inertia(), dampingFactor: given.Drag(),
	}
	if provider, ok := given.Law.(element.Provider); ok {
		u.element, u.Law = provider.Element(), inert{}
		u.pointMass, u.dampingFactor = given.Mass, cmp.Or(given.DampingFactor, 1)
	}
	return u
}

// scaleAsTruss takes the scales of the paper.
func (u *Unit) scaleAsTruss(t truss.Unit) {
	u.Scale = Scale{Width: 1, Stiffness: t.Ks, Floor: min(usualFloor, -t.Alpha*t.Kt/(t.Ks+t.Kt))}
}

// scale takes the scales from the shape of the unit's force.
func (u *Unit) scale(ctx context.Context, given truss.RigUnit, delta0 float64) error {
	u.Width = (given.Range[1] - given.Range[0]) / 2
	shape, err := shapeOf(given, delta0)
	if err != nil {
		return fmt.Errorf("unit %d: %w", u.Index+1, err)
	}
	u.Stiffness, u.Turns, u.middle = shape.Stiffness, shape.Turns, shape.Middle

	// Only a law that the control changes can be nearly perfect.
	share, d := usualFloor, u.Law.Derivatives(u.middle, delta0)
	if offset := offsetShare * math.Abs(d.Y) / u.Stiffness / u.Width; d.YYD != 0 && offset < share {
		share = max(offset, leastFloor)
	}
	u.Floor = max(share*u.Width, middleShare*math.Abs(u.middle))
	return effort.Spend(ctx, surveyWork)
}

type shapeKey struct {
	law    truss.ForceLaw
	bounds [2]float64
	middle *float64
	delta0 float64
}

// shapes spares the motion, the statics and the delay laws of one rig each a survey of the same formulas.
var shapes, _ = lru.New[shapeKey, truss.Shape](256)

func shapeOf(u truss.RigUnit, delta0 float64) (truss.Shape, error) {
	if program, _ := compiled(u.Law); program == nil || !reflect.ValueOf(u.Law).Comparable() { // other laws may change
		return u.Shape(delta0)
	}
	key := shapeKey{u.Law, u.Range, u.Middle, delta0}
	shape, known := shapes.Get(key)
	if known && (u.Middle == nil || *u.Middle == shape.Middle) {
		return shape, nil
	}
	shape, err := u.Shape(delta0)
	if err == nil {
		shapes.Add(key, shape)
	}
	return shape, err
}

// SquaredFrequency returns that of a unit alone at y. For a body it is the usual one.
func (u *Unit) SquaredFrequency(y, delta float64) float64 {
	if u.element != nil {
		return u.Stiffness / u.Mass
	}
	return u.Law.Derivatives(y, delta).YY / u.Mass
}
