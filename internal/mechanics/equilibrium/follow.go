package equilibrium

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/numeric/rootfind"
)

// A well is followed in Δ itself. Before a fold at Δc a height goes as √(Δc − Δ), so
// its slope over twice its bend estimates the gap to the fold. Each step stays short
// of that estimate, and so closes in on the fold from the stable side, where 𝒦 is
// regular even if several units give way at once. Beside a cusp the estimate is too
// small, so no step jumps a fold, however slight.
//
// Heights are measured from the middles and in the units' widths, and Δ in the span.
const (
	// atFold is the gap at which the rest of the way is extrapolated. The error of that
	// is of the gap's order, and a smaller gap would drown in the rounding of Δ.
	atFold = 1e-12
	// The estimate is good to about √gap of itself. A step leaves gapMargin times that,
	// and between these shares of the gap.
	gapMargin, leastShare, mostShare = 8, 1e-3, 0.5
	// leading is the share of the steepest slope from which a unit's estimate counts.
	// A slope that merely passes through zero would give a false one.
	leading = 0.1
	// The longest step in a height and in Δ, which keep a branch close to its chords.
	longestMove, longestStep = 0.08, 0.1
	// A nearly perfect unit folds at a tiny height, so a step takes a unit only this share of
	// its way to the middle, until it is below the least height at which any unit folds.
	towardsMiddle, leastHeight = 0.3, 1e-5
	// trusted is the largest correction of a predicted move, as a share of that move.
	trusted = 0.25
	// levelSlope is allowed for besides, so that the steps get past a height's maximum.
	levelSlope = 0.02
	// corrected is the last Newton step, as a share of the move. The error left is its square.
	corrected      = 1e-5
	maxCorrections = 10
)

// departure is the point from which the last step started.
type departure struct {
	y, slope, bend []float64 // and their first two derivatives along the way
	delta, way     float64   // way is +1 while the control rises, and −1 while it falls
	gap            float64   // to the fold ahead, or +Inf
	slack          float64   // a correction that the step may make besides, in widths
	length         float64   // of the step, if a longer one failed, and otherwise 0
	pitchfork      *softMode // set if one lies just ahead
}

// Advance moves a point at the bottom of a well one step towards a limit of the control.
// If the well is about to vanish, it stays and reports a fold.
func (p *Point) Advance(limit float64) (fold bool, err error) {
	d := &p.last
	least := atFold * p.m.RoundingScale
	p.depart(math.Copysign(1, limit-p.Delta))
	if p.meetsPitchfork(limit) || d.gap < least {
		return true, nil
	}
	wanted := p.stepLength()
	h := wanted
	if d.length > 0 {
		h = min(h, 2*d.length)
	}
	if rest := math.Abs(limit - d.delta); rest <= h {
		if p.stepTo(limit) {
			return false, nil
		}
		h = rest / 2
	}
	d.length = 0
	for ; h > least/100; h /= 2 {
		if p.stepTo(d.delta + d.way*h) {
			if h < wanted {
				d.length = h
			}
			return false, nil
		}
	}
	// Rounding can bar the last steps to the fold of very unequal units.
	near := d.gap < 100*least
	if !near && p.hop(limit) {
		return false, nil
	}
	p.Place(d.y, d.delta)
	if near {
		return true, nil
	}
	d.gap = math.Inf(1)
	err = p.m.Diagnose(p.Y, p.Delta)
	if err == nil && !(p.m.Size(d.slope) < math.Inf(1)) {
		err = ErrLost
	}
	return err == nil, err
}

// stepLength returns the step to try first.
func (p *Point) stepLength() float64 {
	d, m := &p.last, p.m
	h := min(longestStep*m.Span, longestMove*p.extent()/m.Size(d.slope))
	for i, slope := range d.slope[:len(m.Units)] {
		if height := p.Y[i] - m.Middles[i]; slope*height < 0 {
			h = min(h, (towardsMiddle*math.Abs(height)+leastHeight*m.Units[i].Width)/math.Abs(slope))
		}
	}
	if d.gap < m.Span {
		share := min(max(gapMargin*math.Sqrt(d.gap/m.Span), leastShare), mostShare)
		h = min(h, d.gap-max(share*d.gap, atFold*m.RoundingScale/2))
	}
	return h
}

// depart differentiates G = 0 twice along the branch.
func (p *Point) depart(way float64) {
	d := &p.last
	if p.twins == nil {
		p.twins = newTwins(p.m)
	}
	p.twins.match(p.m, p.Y)
	p.twins.equalise(p.Y)
	copy(d.y, p.Y)
	d.delta = p.Delta
	d.way = way
	d.gap = math.Inf(1)
	d.slack = 0
	p.controlForce(way, d.slope)
	p.factor.Solve(d.slope)
	p.twins.equalise(d.slope)
	p.secondOrderForce(d.slope, way, d.bend)
	p.addMovingFeatures(d.bend)
	p.factor.Solve(d.bend)
	p.twins.equalise(d.bend)
	least := leading * p.m.Size(d.slope)
	for i, slope := range d.slope {
		if gap := slope / (2 * d.bend[i]); math.Abs(slope) >= least*p.m.Scales[i].Width && gap > 0 {
			d.gap = min(d.gap, gap)
		}
	}
}

// stepTo predicts the well at delta from the departure, corrects that by Newton's
// method, and reports whether it arrived on the same branch.
func (p *Point) stepTo(delta float64) bool {
	d := &p.last
	h := math.Abs(delta - d.delta)
	for i, slope := range d.slope {
		p.step[i] = h * (slope + h*d.bend[i]/2)
		if used := 2 * h * d.bend[i] / slope; used < 1 {
			p.step[i] = 2 * h * slope / (1 + math.Sqrt(1-used)) // the square root with this slope and bend
		}
	}
	floats.AddTo(p.Y, d.y, p.step)
	p.Delta = delta
	move := p.m.Size(p.step)
	allowed := trusted*move + levelSlope*h/p.m.Span + arrived + d.slack
	previous, stiffness := math.Inf(1), 0.0
	for range maxCorrections {
		if !p.linearise() {
			return false
		}
		p.newtonStep()
		p.twins.equalise(p.step)
		size := p.m.Size(p.step)
		allowed -= size
		if !(allowed > 0) {
			return false
		}
		floats.Add(p.Y, p.step)
		before := stiffness
		stiffness = p.stiffest()
		// A link may all but stand still on a steep flank, whose scale is then far below the move.
		converged := size < corrected*move/max(1, stiffness/swift)+arrived/1000
		// Corrections that no longer shrink are rounding, unless they go to and fro over a sharp kink.
		if converged || size < noise && size > previous/2 && math.Abs(stiffness-before) < 1 {
			return p.sees(d.y, d.delta, d.slope, h)
		}
		previous = size
	}
	return false
}

// Crossed returns the control at which a unit passed its middle in the last step, if it did.
func (p *Point) Crossed(unit int) (delta float64, ok bool) {
	d, middle := &p.last, p.m.Middles[unit]
	if (d.y[unit] < middle) == (p.Y[unit] < middle) {
		return 0, false
	}
	probe := NewPoint(p.m)
	probe.last = *d
	probe.twins = p.twins
	height := func(delta float64) float64 {
		probe.stepTo(delta) // shorter than the step that succeeded
		return probe.Y[unit] - middle
	}
	return rootfind.Find(height, d.delta, p.Delta, d.y[unit]-middle, p.Y[unit]-middle, atFold*p.m.RoundingScale), true
}
