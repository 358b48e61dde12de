package sim

import (
	"math"

	"snapscope/truss"
)

const (
	// checkGain tightens the tolerances from one repeat to the next, for half as many steps again.
	checkGain = 1.0 / 30
	// agreement is the share of the accuracy within which two runs must agree. Two samples of
	// a chaotic motion rarely come so close by chance.
	agreement = 0.3
	// longShaking is the phase, in radians, that a ringing unit must pass on through the stiffest
	// spring before errors can outgrow the accuracy. In 10,000 barely damped releases the least was 0.65.
	longShaking = 0.4
	// Below mildShaking, few releases are so sensitive. A repeat at mildGain then
	// clears the others, for less than one at checkGain.
	mildShaking, mildGain = 2.0, 1.0 / 3
	// seriesShaking is longShaking for a series, where the bound is far from sharp. In 600 random
	// releases below it the largest error was a hundredth of the accuracy.
	seriesShaking = 60
	// A rig's release is usually that much better than it need be, so a repeat at looseGain clears it.
	looseGain = 30
	// A release of more than manyUnits is taken for chaotic once a repeat has moved it by scrambled times the
	// accuracy. Tighter repeats would cost four times as much, and are most unlikely to agree.
	manyUnits, scrambled = 100, 1e3
	// shallow is a minimum so near zero that the unit crept there. Its speed then changes
	// sign so slowly that a tiny error moves the event.
	shallow = 3e-3
)

// refine repeats a motion at tighter tolerances until two in a row agree, and returns the
// last. If three do not, it also returns how far apart they lie.
func refine(first *Motion, again func(gain float64) (*Motion, error), distance func(a, b *Motion) float64,
	accuracy float64,
) (last *Motion, spread float64, err error) {
	last = first
	for _, gain := range [...]float64{checkGain, checkGain * checkGain} {
		next, err := again(gain)
		if err != nil {
			return nil, 0, err
		}
		moved := distance(last, next)
		if moved < agreement*accuracy {
			return next, 0, nil
		}
		last = next
		spread = max(spread, moved, accuracy)
	}
	return last, spread, nil
}

// check repeats a finished release if its errors may have outgrown the tolerances. It returns the best
// one, and its spread.
func (m *Motion) check(again func(gain float64) (*Motion, error)) (best *Motion, spread float64, err error) {
	own := m.solver.mechanism
	accuracy := own.Accuracy * own.Span
	moved := 0.0
	differs := func(gain, allowed float64) bool {
		repeat, err := again(gain)
		if err == nil {
			moved = snapDistance(m, repeat)
		}
		return err != nil || moved > allowed*accuracy
	}
	switch {
	case !m.sensitive(differs):
		return m, 0, nil
	case moved > scrambled*accuracy && len(own.Units) > manyUnits:
		return m, moved, nil
	}
	return refine(m, again, snapDistance, accuracy)
}

// sensitive reports whether a release needs tighter repeats. To decide that, it may ask whether one at some
// gain differs by more than a share of the accuracy.
func (m *Motion) sensitive(differs func(gain, allowed float64) bool) bool {
	s := m.solver
	first, last := math.Inf(1), math.Inf(-1)
	for i := range m.watchers {
		w := &m.watchers[i]
		if s.last == truss.Min && w.Zero.Happened && w.bottom > -shallow*s.mechanism.Units[i].Width {
			return true
		}
		if snap := w.By(s.last); snap.Happened {
			first = min(first, w.Zero.Delta)
			last = max(last, snap.Delta)
		}
	}
	shaking := s.shaking(min((last-first)/m.rate, 2/s.mechanism.DampingRate(m.damping)))
	switch {
	case !(shaking > longShaking), s.mechanism.Springs.Series && shaking < seriesShaking:
		return false
	case !s.mechanism.Dimensionless && !s.approximate():
		return differs(looseGain, 1)
	}
	return shaking > mildShaking || differs(mildGain, agreement*mildGain)
}

// shaking bounds the phase, in radians, that a unit passes on through a spring while it rings for some time.
func (s *AssemblySolver) shaking(time float64) float64 {
	return time / s.mechanism.Time * s.spring / math.Sqrt(s.softest)
}
