package ui

import (
	"math"
	"time"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

const (
	// keyStride is how far the walls go for a key, and in a frame while it is held. A tap is finer
	// than the gap between the paper's folds, and they are reached in about a second.
	keyStride = 0.01
	// wallsEnd ends the walls' track. No unit can rest inverted past Δ = 1.
	wallsEnd = 1.1
	// rigStrides cross a rig's range, in which its snaps may lie anywhere, in five seconds.
	rigStrides = 150
	// fineShare of a stride is a fine step.
	fineShare = 0.2
	// dragStrides are the most that the control goes in a frame, in pursuit of the mouse.
	dragStrides = 4
	// repeatGap is longer than a held key's repeats, on common keyboards 25 to 90 ms, and shorter than taps.
	repeatGap = 110 * time.Millisecond
	// mostLead, in strides, bounds how far the control runs on after a key is released.
	mostLead = 4
	// abandoned is the time without input after which a motion that never rests is paused.
	abandoned = time.Minute
	// holdDigits keep a saved recording short, and so do placeDigits below those of a key's stride.
	holdDigits  = 6
	placeDigits = 4
)

// hand records the control as the user moves it. Terminals tell of repeats, but not of a key's release. So
// keys and the mouse only set a goal a little ahead, and the control goes to it at a steady speed, frame by frame.
type hand struct {
	setup    setup.Setup // with the legs so far
	legs     truss.Drive
	goal     float64
	tap      float64 // the stride of a key
	stride   float64 // in a frame, on the way to the goal
	frame    float64 // the model's time in a frame
	ticking  bool
	round    int // counts starts, so that a tick from before a rest is ignored
	touched  time.Time
	lastPush int // its direction, or 0 if the last input was no key
}

type handMsg tickMsg

// modelFrame returns the time that passes in a frame. A second then holds about one swing of the softest unit, or
// a fifth of its creep through a snap.
func modelFrame(s setup.Setup) float64 {
	const swing, creep = 8, 10 // for Ks = 1, and for Υ = 1 too
	if !s.Shows(setup.PlainTrusses) {
		scales := s.MotionScales()
		return numeral.Round(scales.Time*math.Hypot(swing, creep*s.Damping/scales.Damping)*frameTime.Seconds(), 2)
	}
	softest := 1.0
	for i := range s.Units() {
		softest = min(softest, s.Unit(i).Ks)
	}
	return numeral.Round(math.Hypot(swing/math.Sqrt(softest), creep*s.Damping/softest)*frameTime.Seconds(), 2)
}

// wallsTrack returns the way that the control goes by hand. Its notch is a key's stride.
func wallsTrack(s setup.Setup) setup.Slider {
	if s.Shows(setup.Walls) {
		return setup.Slider{From: s.Delta0, To: wallsEnd, Notch: keyStride}
	}
	return setup.Slider{From: s.Delta0, To: s.DeltaEnd(), Notch: numeral.Round((s.DeltaEnd()-s.Delta0)/rigStrides, 1)}
}

// take starts a recording, with the assembly at rest at Δ0.
func (h *hand) take(s setup.Setup) (err error) {
	*h = hand{round: h.round, goal: s.Delta0, tap: wallsTrack(s).Notch, frame: modelFrame(s)}
	h.legs = truss.Drive{{To: s.Delta0, RateFactor: 1}}
	h.setup, err = s.WithLegs(h.legs)
	return err
}

func (h *hand) at() float64 { return h.legs[len(h.legs)-1].To }

// place rounds a value of the control, and keeps it within the range.
func (h *hand) place(delta float64) float64 {
	grid := math.Pow10(int(math.Floor(math.Log10(h.tap))) - placeDigits)
	const exactDigits = 15 // drop the error of the product
	return min(max(numeral.Round(math.Round(delta/grid)*grid, exactDigits), h.setup.DeltaMin()), h.setup.DeltaEnd())
}

// aim sends the control to a value, by so many of a key's strides in a frame.
func (h *hand) aim(goal, strides float64, now time.Time) tea.Cmd {
	h.goal = h.place(goal)
	h.stride = strides * h.tap
	h.touched = now
	h.lastPush = 0
	if h.ticking {
		return nil
	}
	h.ticking = true
	h.round++
	return h.await()
}

// push moves the goal for a key. While it repeats, the goal stays far enough ahead to last until the next.
// speed is that of the playback, as a power of two.
func (h *hand) push(direction int, fine bool, speed int, now time.Time) tea.Cmd {
	way := float64(direction)
	gap := now.Sub(h.touched)
	lead := max(way*(h.goal-h.at()), 0)
	switch stride := math.Ldexp(h.tap, speed); {
	case fine:
		lead += fineShare * h.tap
	case direction == h.lastPush && gap < repeatGap:
		frames := math.Ceil(gap.Seconds() / frameTime.Seconds())
		lead = min(max(lead+stride, (frames+1)*stride), mostLead*stride)
	default:
		lead += h.tap
	}
	next := h.aim(h.at()+way*lead, 1, now)
	h.lastPush = direction
	return next
}

func (h *hand) await() tea.Cmd { return nextFrame[handMsg](h.round) }

// advance records one frame. It only adds a leg or lengthens the last hold, so the solver can go on from there.
func (h *hand) advance(speed int) (err error) {
	duration := math.Ldexp(h.frame, speed)
	reach := math.Ldexp(h.stride, speed)
	way := min(max(h.goal-h.at(), -reach), reach)
	if way != 0 {
		h.legs = append(h.legs, truss.Leg{
			To: h.place(h.at() + way), RateFactor: numeral.Round(h.stride/h.frame/h.setup.Rate, 3),
		})
	}
	if spare := 1 - math.Abs(way)/reach; spare > 1e-3 { // less is an error of rounding
		last := &h.legs[len(h.legs)-1]
		last.Hold = numeral.Round(last.Hold+spare*duration, holdDigits)
	}
	h.setup, err = h.setup.WithLegs(h.legs)
	return err
}

// tick records a frame, unless all is at rest. A solver that is behind slows the clock, so the picture never lags.
func (h *hand) tick(msg handMsg, speed int, behind, still bool) (tea.Cmd, error) {
	switch {
	case msg.round != h.round:
		return nil, nil
	case behind:
		return h.await(), nil
	case h.goal == h.at() && (still || msg.at.Sub(h.touched) > abandoned):
		h.ticking = false
		return nil, nil
	}
	return h.await(), h.advance(speed)
}

// recording returns the setup, with each steady movement as one leg, and whether the control moved at all.
func (h *hand) recording() (s setup.Setup, moved bool) {
	var legs truss.Drive
	from := h.setup.Delta0
	heading := 0.0
	for _, leg := range h.setup.Drive()[1:] { // before the first move all is at rest
		last := len(legs) - 1
		if heading*(leg.To-from) > 0 && legs[last].Hold == 0 && legs[last].RateFactor == leg.RateFactor {
			legs = legs[:last]
		}
		legs = append(legs, leg)
		heading = leg.To - from
		from = leg.To
	}
	s, _ = h.setup.WithLegs(legs) // they were accepted one by one
	return s, len(legs) > 0
}
