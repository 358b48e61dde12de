package theory

import (
	"context"
	"errors"
	"math"

	"snapscope/bifurcation"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/internal/numeric/rootfind"
	"snapscope/truss"
)

// MatchedUpTo is the longest delay for which the matched law is within 5%. For a rig it is a
// share of the control's range.
const MatchedUpTo = 5e-3

const (
	// disturbing is the share of the delay by which the other units may shift a snap within the law's range.
	disturbing = 0.03
	// widestPassage bounds the normal form's own scale, √(𝒜·delay/ℬ), as a share of the unit's height.
	// A nearly perfect unit folds so low that it reaches this before MatchedUpTo.
	widestPassage = 0.7
)

// Matched is the matched law of one assembly at one damping. The [Uniform] law times the
// blow-up of the normal form; this one starts from the same point and times the real fall
// to the snap, on the exact potential with the walls frozen at the fold. The fall does not
// depend on the rate, so each delay is a look-up. Goroutines may share it.
type Matched struct {
	damping    float64
	span, time float64 // the scales of Δ and of T
	units      []matchedUnit
}

type matchedUnit struct {
	Projected          // where it goes down, perhaps with others or without a fold
	fall         *fall // nil unless it snaps alone
	joined       []neighbour
	psi          float64 // its entry of ψ
	height, jump float64 // at the fold, and how far it goes down
	decay        float64 // the rate at which it then comes to rest
	overshoot    float64 // in a rig, the share of the jump by which it swings past its new well
}

// Range tells whether the matched law holds for a release, and if not, why.
type Range string

// Where it is InRange, the law is within about 5% of the simulated delay.
const (
	InRange   Range = "in range"
	NotAlone  Range = "the unit does not snap alone"
	TooFast   Range = "the delay is too long"
	Disturbed Range = "another snap is too near, or still rings"
)

// Match follows the fall of every unit that snaps alone in the quasi-static release s, which
// takes some tens of microseconds each. If s is not of the exact potential, it first follows
// that, and may return the errors of [bifurcation.Follow].
func Match(ctx context.Context, s *bifurcation.Sequence, damping float64) (*Matched, error) {
	err := truss.Release{Structure: truss.Paper().Structure, Damping: damping, Rate: 1}.Validate()
	if err == nil && s.Potential != truss.Exact {
		s, err = bifurcation.Follow(ctx, s.Assembly, truss.Exact, nil)
	}
	if err != nil {
		return nil, err
	}
	whole, err := mechanism.New(ctx, s.Rig)
	if err != nil {
		return nil, err
	}
	whole.Begin(s.Start)
	m := &Matched{damping: damping, span: whole.Span, time: whole.Time, units: make([]matchedUnit, len(s.Start))}
	joined := neighbours(whole)
	for i := range m.units {
		u := &m.units[i]
		c, _ := s.Snap(i)
		u.Projected, err = Project(s, i)
		u.Delta = c.Delta
		u.joined = joined[i]
		if err != nil {
			continue
		}
		place, _ := placeOf(i, c.Moves)
		move := c.Moves[place]
		u.psi = math.Abs(move.Psi)
		u.height = whole.Height(i, move.From)
		u.jump = math.Abs(move.From - move.To)
		landed := whole.Units[i].SquaredFrequency(move.To, c.Delta)
		u.decay = mechanism.Decay(whole.DampingRate(damping), landed)
		if swinging := landed - u.decay*u.decay; !whole.Local && 2*u.decay >= whole.DampingRate(damping) && swinging > 0 {
			u.overshoot = math.Exp(-math.Pi * u.decay / math.Sqrt(swinging))
		}
		if len(c.Down) > 1 || len(c.Up) > 0 || !(u.B > 0) {
			continue
		}
		jump, _ := s.Jump(i)
		f := falling{
			frozen: freeze(whole, joined, c, jump.Inner, damping), place: place, unit: whole.Units[i], middle: whole.Middles[i],
			b: u.B, damping: u.Damping(damping), looseness: whole.Accuracy / mechanism.FullAccuracy,
		}
		if f.frozen == nil {
			continue
		}
		path, err := f.run(ctx)
		if err == nil {
			u.fall = path
		} else if !errors.Is(err, errNoFall) {
			return nil, err
		}
	}
	return m, nil
}

// Form returns the exact normal form of the unit with the given index, if that snaps alone.
// Of its fold only Delta is set.
func (m *Matched) Form(unit int) (NormalForm, bool) {
	return m.units[unit].NormalForm, m.units[unit].fall != nil
}

// Delay returns how far past its exact fold a unit snaps. It reports false if the unit does
// not snap alone, or at a rate so high that the normal form would start below zero.
func (m *Matched) Delay(unit int, rate float64, c truss.Criterion) (float64, bool) {
	u := &m.units[unit]
	if u.fall == nil || !(rate > 0) {
		return 0, false
	}
	t0 := u.Timescale(rate)
	time, ok := u.fall.time(EscapeTime(u.Damping(m.damping)*t0)*t0, rate, c)
	return rate * time, ok
}

// Snap returns a unit's Δ_snap, wherever it has a [Matched.Delay].
func (m *Matched) Snap(unit int, rate float64, c truss.Criterion) (float64, bool) {
	delay, ok := m.Delay(unit, rate, c)
	return m.units[unit].Delta + delay, ok
}

// Range tells whether a unit's [Matched.Delay] can be trusted.
func (m *Matched) Range(unit int, rate float64, c truss.Criterion) Range {
	delay, ok := m.Delay(unit, rate, c)
	u := &m.units[unit]
	switch {
	case u.fall == nil:
		return NotAlone
	case !ok || !u.reaches(delay) || delay > MatchedUpTo*m.span || math.Sqrt(u.A*delay/u.B) > widestPassage*u.height:
		return TooFast
	case m.disturbance(u, rate, delay) > disturbing*delay:
		return Disturbed
	}
	return InRange
}

// disturbance estimates how far in Δ the other units shift a snap. The law takes each to rest
// where the quasi-static release has it. One that is off by some height pulls through its
// spring, and a force f along ψ moves the fold by f/𝒜. An earlier snap may also swing so far as to
// set the unit off at once.
func (m *Matched) disturbance(u *matchedUnit, rate, delay float64) float64 {
	shift := func(force float64) float64 { return force * u.psi / (u.A * u.Mass) }
	force := 0.0
	for _, n := range u.joined {
		other := &m.units[n.unit]
		switch {
		case other.jump == 0:
		case math.Abs(other.Delta-u.Delta) < delay,
			other.Delta < u.Delta && shift(n.stiffness*other.jump*other.overshoot) > u.Delta-other.Delta:
			force += n.stiffness * other.jump
		case other.Delta < u.Delta:
			since := (u.Delta - other.Snap(Uniform, m.damping, rate, truss.Zero)) / rate
			force += n.stiffness * other.jump * math.Exp(-other.decay*max(since, 0))
		}
	}
	return shift(force)
}

// CriticalRate returns the lowest rate at which two units have the same Δ_snap. It reports
// false if their order does not reverse while both have one, and for any other number of units.
func (m *Matched) CriticalRate(c truss.Criterion) (rate float64, found bool) {
	if len(m.units) != 2 {
		return 0, false
	}
	gap := func(logRate float64) float64 {
		first, ok1 := m.Snap(0, math.Pow(10, logRate), c)
		second, ok2 := m.Snap(1, math.Pow(10, logRate), c)
		if !ok1 || !ok2 {
			return math.NaN()
		}
		return second - first
	}
	// At the lowest rate, the longer delay is far less than the gap between the folds.
	fastest := math.Log10(m.span / m.time)
	from := fastest
	apart := max(math.Abs(m.units[1].Delta-m.units[0].Delta), truss.Simultaneous*m.span)
	for unit := range m.units {
		for m.units[unit].Delay(Uniform, m.damping, math.Pow(10, from), c) > apart/10 {
			from--
		}
	}
	x, found := rootfind.First(gap, from, fastest, 1.0/8, 1e-12)
	if !found {
		return 0, false
	}
	return math.Pow(10, x), true
}
