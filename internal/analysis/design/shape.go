package design

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r1"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

// shape is a family of pulses. The visits to a stage take the families in turn, the simplest first.
type shape struct {
	brisk   bool // only the speeds at which inertia or drag reorders the units, and not the slower ones
	held    bool // with a hold, and a speed for each way
	stroke  bool
	falling bool
}

var (
	pulseShapes  = []shape{{}, {brisk: true}, {brisk: true, held: true}}
	strokeShapes = []shape{
		{stroke: true}, {stroke: true, falling: true},
		{stroke: true, brisk: true}, {stroke: true, brisk: true, falling: true},
	}
)

// candidate is a further pulse, and the width of the window around its turn.
type candidate struct {
	Pulse
	width float64
}

// furtherPulse is the problem of the next pulse's speeds and hold. Its coordinates are the logarithms of
// the speeds over their scale, and the asinh of the hold over the time in which a unit relaxes.
func (w *writer) furtherPulse(from *stage, kind shape) problem {
	const (
		slowest, brisk = 1e-6, 1e-3 // at a damping of 1 or less
		longestHold    = 50
		rounding       = 1.05 // of a factor to two digits
	)
	drag := max(1, w.drag)
	speeds := r1.Interval{Min: math.Log(max(slowest/drag, 2*setup.Rate.Min)), Max: -math.Log((1 + RateSlack) * rounding)}
	if kind.brisk {
		speeds.Min = math.Log(brisk / drag)
	}
	p := problem{box: []r1.Interval{speeds}, parts: 1, probe: 0.2, steps: 3, stall: 0.05, samples: 16, radius: math.Inf(1)}
	p.seed = uint64(len(w.stages)) // so that no two stages try the same pulses
	if kind.held {
		p.box = append(p.box, speeds, r1.Interval{Max: math.Asinh(longestHold)})
	}
	for _, side := range p.box {
		p.start = append(p.start, (side.Min+side.Max)/2)
	}
	course := w.course(from.pulses, kind.falling)
	p.measure = func(ctx context.Context, x []float64, _ int) reading {
		factor := func(x float64) float64 { return numeral.Round(math.Exp(x)*w.rate/w.Rate, 2) }
		next := Pulse{Out: factor(x[0])}
		switch {
		case kind.held:
			next.Back = factor(x[1])
			next.Hold = numeral.Round(drag*w.time*math.Sinh(x[2]), 2)
		case !kind.stroke:
			next.Back = next.Out
		}
		windows, undoing, err := w.windows(ctx, from.pulses, next, course, w.target)
		w.offer(from, next, course, windows)
		r := w.margins(windows, undoing, slices.Max(course.probes))
		r.err = err
		return r
	}
	return p
}

// offer notes at a stage a pulse with its turn well inside each window.
func (w *writer) offer(s *stage, next Pulse, c course, windows []window) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, v := range windows {
		width := min(v.to-v.from, w.ample)
		fineness := turnSlack / 10
		if width > 10*turnSlack {
			fineness = turnSlack
		}
		next.State = v.state
		next.Turn = w.roundTurn(c.turn(v.from+min(v.to-v.from, 3*w.ample)/2), fineness)
		if v.state != "" && next.Turn+turnSlack*w.span <= w.DeltaEnd() && next.Turn-turnSlack*w.span >= w.DeltaMin() {
			s.candidates = append(s.candidates, candidate{next, width})
		}
	}
}

// ranked takes a stage's candidates, the best first. Of windows that are wide enough, it prefers one in
// which no truss has to swing, at speeds near the setup's. The rest makes the order repeatable.
func (w *writer) ranked(s *stage) []candidate {
	swing := func(c candidate) float64 {
		if w.Shows(setup.Walls) {
			return max(c.Turn, 1)
		}
		return 0
	}
	all := s.candidates
	s.candidates = nil
	slices.SortFunc(all, func(a, b candidate) int {
		return cmp.Or(
			cmp.Compare(w.wrong(a.State), w.wrong(b.State)),
			cmp.Compare(min(b.width, w.fair), min(a.width, w.fair)),
			cmp.Compare(swing(a), swing(b)),
			cmp.Compare(b.width, a.width),
			cmp.Compare(math.Abs(math.Log(a.Out)), math.Abs(math.Log(b.Out))),
			slices.Compare([]float64{a.Out, a.Back, a.Hold, a.Turn}, []float64{b.Out, b.Back, b.Hold, b.Turn}),
			cmp.Compare(a.State, b.State),
		)
	})
	return slices.Compact(all)
}

// margins gives, for each wrong unit, by how much the reach that sets it right fails to come well before
// the one that undoes another. The arctangent keeps a hopeless unit from outweighing one within reach.
func (w *writer) margins(windows []window, undoing, furthest float64) reading {
	r := reading{residuals: make([]float64, len(w.target)), met: true}
	for i := range r.residuals {
		right := slices.IndexFunc(windows, func(v window) bool { return v.state != "" && v.state[i] == w.target[i] })
		reach := furthest + w.ample
		if right >= 0 {
			reach = windows[right].from
		}
		r.residuals[i] = math.Sqrt(math.Atan(max(reach+w.fair-undoing, 0) / w.fair))
		r.met = r.met && r.residuals[i] == 0
	}
	return r
}
