package mechanism

import (
	"math"
	"reflect"
	"slices"

	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/sparse"
	"snapscope/internal/numeric/survey"
	"snapscope/truss"
)

// surveyLaws gives a survey to each law that may have a narrow feature. Units with the same law and
// range share one, and so do the links.
func (m *Mechanism) surveyLaws(r truss.Rig) {
	type ranged struct {
		law    truss.ForceLaw
		bounds [2]float64
	}
	known := map[ranged]survey.Survey{}
	for i, u := range r.Units {
		own := &m.Units[i]
		if featureless(own.Law) {
			continue
		}
		key, shared := ranged{u.Law, u.Range}, reflect.ValueOf(u.Law).Comparable()
		if shared {
			own.survey = known[key]
		}
		if own.survey == nil {
			own.survey = m.surveyOf(u.Law, u.Range[0]+own.Width, own.Width)
		}
		if shared {
			known[key] = own.survey
		}
		own.plain = m.plainBox(i, u.Range)
	}
	if !featureless(m.LinkLaw) {
		width := math.Inf(1)
		for k := range m.Springs.Links {
			width = min(width, m.LinkWidth(k))
		}
		m.linkSurvey = m.surveyOf(m.LinkLaw, 0, width)
	}
}

// plainBox returns the corners of a box about a unit's range, over the control's, in which its formula has no
// feature for the integrator, if there is one. Most smooth laws are then never asked again.
func (m *Mechanism) plainBox(unit int, bounds [2]float64) *[2]survey.Place {
	own := m.subject(unit)
	if program, _ := compiled(m.Units[unit].Law); program == nil || own.survey == nil {
		return nil
	}
	for _, margin := range [...]float64{own.width, own.width / 4, 0} {
		box := [2]survey.Place{{Y: bounds[0] - margin, Delta: m.Delta0}, {Y: bounds[1] + margin, Delta: m.DeltaEnd}}
		if own.survey.Sees(survey.Across(box[0], box[1]), survey.Stages, own.negligible) {
			return &box
		}
	}
	return nil
}

func (m *Mechanism) surveyOf(law truss.ForceLaw, origin, width float64) survey.Survey {
	sample := func(y, delta float64) (force, byY, byDelta float64) {
		d := law.Derivatives(y, delta)
		return d.Y, d.YY, d.YD
	}
	return survey.Of(law, sample, survey.Scales{Origin: origin, Width: width, Delta0: m.Delta0, Span: m.Span})
}

// subject is a coordinate or a link, as the survey knows it. The coordinates are counted first, and then the links.
type subject struct {
	survey            survey.Survey // nil if its law has no narrow feature
	width, negligible float64
}

func (m *Mechanism) subject(e int) subject {
	if e < len(m.Units) {
		u := &m.Units[e]
		return subject{u.survey, u.Width, survey.Negligible * u.Stiffness * u.Width}
	}
	link := e - len(m.Scales)
	if link < 0 {
		return subject{}
	}
	l, width := m.Springs.Links[link], m.LinkWidth(link)
	return subject{m.linkSurvey, width, survey.Negligible * m.Units[l.J].Stiffness * width / math.Abs(l.K)}
}

// Cuts returns the deformations between two, rising, at which to sample the law of an element so as to miss
// no feature. The coordinates are counted first, and then the links.
func (m *Mechanism) Cuts(e int, a, b, delta float64) []float64 {
	own := m.subject(e)
	return survey.Cuts(own.survey, min(a, b), max(a, b), delta, own.negligible)
}

// Lookout is what every solver asks before it accepts a step: does that pass a turning point, a narrow bump
// or a kink of any law unseen? One goroutine owns it.
type Lookout struct {
	m       *Mechanism
	sight   survey.Sight
	watched []watch
	narrow  bool // the last step ended beside a feature narrower than the least room

	// Only for links that are watched:
	springs      *sparse.Network
	curves       []ode.Curve // of each link's stretch
	y, stretches []float64
}

// watch is an element whose law may have a narrow feature. It remembers a box that a step may cross
// at once, since most steps then cost four comparisons.
type watch struct {
	subject
	index     int
	low, high survey.Place // the corners of that box
	room      float64      // by which the next box is tried larger than its step, in widths and spans
}

// The bounds of a watch's room. The most takes in a whole range, and below the least a box saves nothing.
const leastRoom, mostRoom = 1.0 / 1024, 2

// NewLookout returns a lookout for steps that have the given sight.
func (m *Mechanism) NewLookout(sight survey.Sight) *Lookout {
	l := &Lookout{m: m, sight: sight}
	elements := len(m.Scales)
	if links := len(m.Springs.Links); m.LinkLaw != nil && m.linkSurvey != nil {
		elements += links
		l.springs = m.OwnSprings()
		l.curves = make([]ode.Curve, links)
		l.y, l.stretches = make([]float64, len(m.Scales)), make([]float64, links)
	}
	for e := range elements {
		if own := m.subject(e); own.survey != nil {
			w := watch{subject: own, index: e, low: survey.Place{Y: math.Inf(1)}, room: mostRoom}
			if e < len(m.Units) && m.Units[e].plain != nil && sight == survey.Stages {
				w.low, w.high = m.Units[e].plain[0], m.Units[e].plain[1]
			}
			l.watched = append(l.watched, w)
		}
	}
	return l
}

// Seen returns the share of a step that passes no feature unseen, which is 1 if it may stand. The units
// move along the curves, while the control goes steadily from one value to another.
func (l *Lookout) Seen(units []ode.Curve, from, to float64) float64 {
	if l.springs != nil {
		l.stretch(units, from, to)
	}
	share := 1.0
	l.narrow = false
	for k := range l.watched {
		w := &l.watched[k]
		var way *ode.Curve
		if w.index < len(units) {
			way = &units[w.index]
		} else {
			way = &l.curves[w.index-len(units)]
		}
		if !w.holds(way, from, to) && !l.sees(w, stepAlong(way, from, to)) {
			share = min(share, l.seenPart(w, way, from, to))
		}
	}
	return share
}

// stretch sets the curves of the links. A stretch is linear in y and Δ, and so are its coefficients.
func (l *Lookout) stretch(units []ode.Curve, from, to float64) {
	for k := range ode.Stages + 1 {
		for i := range units {
			l.y[i] = units[i][k]
		}
		l.springs.Stretches(l.y, from+(to-from)*float64(k)/ode.Stages, l.stretches)
		for link, stretch := range l.stretches {
			l.curves[link][k] = stretch
		}
	}
}

func (w *watch) holds(way *ode.Curve, from, to float64) bool {
	for _, y := range way {
		if y < w.low.Y || y > w.high.Y {
			return false
		}
	}
	return from >= w.low.Delta && to >= w.low.Delta && from <= w.high.Delta && to <= w.high.Delta
}

// stepAlong bounds a curve by its Bernstein coefficients.
func stepAlong(way *ode.Curve, from, to float64) survey.Step {
	s := survey.Step{
		From: survey.Place{Y: way[0], Delta: from}, To: survey.Place{Y: way[ode.Stages], Delta: to},
		Low: way[0], High: way[0],
	}
	for k, y := range way {
		s.Low, s.High = min(s.Low, y), max(s.High, y)
		s.Bulge = max(s.Bulge, math.Abs(y-s.From.Y-(s.To.Y-s.From.Y)*float64(k)/ode.Stages))
	}
	return s
}

// sees asks the survey: first about a box around the step, and then about the step alone.
func (l *Lookout) sees(w *watch, s survey.Step) bool {
	m := l.m
	early, late := min(s.From.Delta, s.To.Delta), max(s.From.Delta, s.To.Delta)
	low := survey.Place{Y: s.Low - w.room*w.width, Delta: min(early, max(early-w.room*m.Span, m.Delta0))}
	high := survey.Place{Y: s.High + w.room*w.width, Delta: max(late, min(late+w.room*m.Span, m.DeltaEnd))}
	if w.survey.Sees(survey.Across(low, high), l.sight, w.negligible) {
		w.low, w.high = low, high
		w.room = min(2*w.room, mostRoom)
		return true
	}
	if w.room == leastRoom && !l.narrow {
		around := survey.Across(
			survey.Place{Y: s.To.Y - leastRoom*w.width, Delta: s.To.Delta},
			survey.Place{Y: s.To.Y + leastRoom*w.width, Delta: s.To.Delta})
		l.narrow = !w.survey.Sees(around, l.sight, w.negligible)
	}
	w.room = max(w.room/2, leastRoom)
	return w.survey.Sees(s, l.sight, w.negligible)
}

// seenPart finds by bisection how much of a step one element sees.
func (l *Lookout) seenPart(w *watch, way *ode.Curve, from, to float64) float64 {
	const (
		halvings = 40   // bring any step down to the survey's finest
		enough   = 0.05 // of the share, to which it is found
	)
	seen, unseen := 0.0, 1.0
	for k := 0; k < halvings && unseen-seen > enough*unseen; k++ {
		share := (seen + unseen) / 2
		part := way.Until(share)
		if w.survey.Sees(stepAlong(&part, from, from+share*(to-from)), l.sight, w.negligible) {
			seen = share
		} else {
			unseen = share
		}
	}
	return max(seen, unseen/2)
}

// Chords is a [Lookout] for the steps of the statics, which know the laws only at their ends.
type Chords struct {
	lookout *Lookout
	ways    []ode.Curve
}

// NewChords returns a lookout for such steps.
func (m *Mechanism) NewChords() *Chords {
	c := &Chords{lookout: m.NewLookout(survey.Ends)}
	if len(c.lookout.watched) > 0 {
		c.ways = make([]ode.Curve, len(m.Scales))
	}
	return c
}

// sliver is the move, in widths, that may pass any number of turning points.
const sliver = 1e-5

// Sees reports whether a step from a to b, and from one Δ to another, passes no feature unseen. It sets
// out along the tangent, which taken for the whole step would end at a + length·tangent. Nil is the chord.
func (c *Chords) Sees(a, b []float64, from, to float64, tangent []float64, length float64) bool {
	for i := range c.lookout.m.Units {
		// Even a polynomial may have a peak and a valley close together.
		if u := &c.lookout.m.Units[i]; len(u.Turns) > 1 && math.Abs(b[i]-a[i]) > sliver*u.Width {
			first, _ := slices.BinarySearch(u.Turns, min(a[i], b[i]))
			if first+1 < len(u.Turns) && u.Turns[first+1] < max(a[i], b[i]) {
				return false
			}
		}
	}
	for i := range c.ways {
		straight := b[i] - a[i]
		if tangent != nil {
			straight = length * tangent[i]
		}
		c.ways[i] = ode.Parabola(a[i], b[i], straight)
	}
	return c.lookout.Seen(c.ways, from, to) == 1
}

// Lookout returns the one for the integrator of these forces, or nil if no law needs one.
func (f *Forces) Lookout() ode.Lookout {
	l := f.m.NewLookout(survey.Stages)
	if len(l.watched) == 0 {
		return nil
	}
	f.lookout = l
	return func(start, end float64, y []ode.Curve) float64 { return l.Seen(y, f.Delta(start), f.Delta(end)) }
}

// BesideNarrowFeature reports whether the last step that was tried ended at a feature which is narrower
// than about a thousandth of its element's width.
func (f *Forces) BesideNarrowFeature() bool { return f.lookout != nil && f.lookout.narrow }
