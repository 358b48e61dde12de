package background

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// stillness is a distance and a speed that no plot shows: a braille dot is about 0.02 high.
const stillness = 2e-3

// hand is a drive under way, whose legs arrive as they are recorded.
type hand struct {
	release setup.Release
	done    truss.Drive
	motion  *sim.Motion
	path    *thinner
}

// looksStill reports whether a motion is as good as at rest in a picture.
func looksStill(s setup.Structure, now sim.Frame, rest []float64) bool {
	scales := s.Scales()
	distance := stillness * scales.Length / 2 // a truss's range is 2 long
	speed := distance / scales.Time
	largest := math.Inf(1)
	return floats.Distance(now.Y[:len(rest)], rest, largest) < distance && floats.Norm(now.V, largest) < speed
}

// left returns what a drive adds to the legs that are done, unless it is another drive.
func (h *hand) left(s setup.Setup, drive truss.Drive) (truss.Drive, bool) {
	if h == nil || h.release != s.Release || len(drive) < len(h.done) {
		return nil, false
	}
	last := len(h.done) - 1
	rest := slices.Clone(drive[last:])
	was := h.done[last]
	rest[0].Hold -= was.Hold // the control is there already, so what is left of this leg is a wait
	same := rest[0].To == was.To && rest[0].RateFactor == was.RateFactor && slices.Equal(drive[:last], h.done[:last])
	return rest, same && rest[0].Hold >= 0
}

// followHand brings the live drive up to the request's last leg.
func (j *job) followHand(ctx context.Context) (err error) {
	s := j.request.Setup
	h := j.hand
	drive := s.Drive()
	legs, continues := h.left(s, drive)
	if !continues {
		h = &hand{release: s.Release}
		legs = drive
		h.path, err = newThinner(ctx, j.Statics)
		if err != nil {
			return err
		}
		h.motion, err = j.Statics.Solver.Start(s.Damping, s.Rate, sim.Options{Trace: h.path.record})
		if err != nil {
			return err
		}
	} else {
		// The next request cancels this one within a frame, and a motion cannot stop halfway.
		var cancel context.CancelFunc
		ctx, cancel = finishing(ctx)
		defer cancel()
	}
	j.hand = nil
	for _, leg := range legs {
		if err := h.motion.Move(ctx, leg); err != nil {
			return err
		}
	}
	h.done = drive
	j.hand = h

	rest, err := h.motion.Rest(ctx)
	if err != nil {
		return err
	}
	run := &Run{Complete: true, Live: true}
	if rest != nil {
		run.Memory = sim.Memory{State: j.Statics.Solver.Signs(rest), Rest: rest}
		run.Still = looksStill(s.Structure, h.motion.Now(), rest)
	}
	j.Drive = j.withPath(run, driveKey(s), h.path)
	j.show()
	return nil
}
