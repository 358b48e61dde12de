package ui

import (
	"cmp"
	"math"
	"slices"
	"testing"
	"time"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/testing/reference"
)

func holding(t *testing.T, s setup.Setup) *hand {
	t.Helper()
	h := new(hand)
	if err := h.take(s); err != nil {
		t.Fatal(err)
	}
	return h
}

func (h *hand) frames(t *testing.T, n, speed int) {
	t.Helper()
	for range n {
		if err := h.advance(speed); err != nil {
			t.Fatal(err)
		}
	}
}

// However fast a keyboard repeats, the walls neither stutter nor run on for long.
func TestAHeldKeyMovesTheWallsSteadily(t *testing.T) {
	for _, repeat := range []time.Duration{15, 33, 50, 90} {
		repeat *= time.Millisecond
		h, start := holding(t, setup.Default(setup.MemoryPreset)), time.Unix(0, 0)
		var key time.Duration
		for frame := range 30 {
			for ; key <= time.Duration(frame)*frameTime; key += repeat {
				h.push(1, false, 0, start.Add(key))
			}
			was := h.at()
			h.frames(t, 1, 0)
			if frame > 3 && math.Abs(h.at()-was-keyStride) > 1e-9 {
				t.Errorf("with repeats after %v, frame %d moves by %g", repeat, frame, h.at()-was)
			}
		}
		if lead := h.goal - h.at(); lead > (mostLead-1)*keyStride+1e-9 {
			t.Errorf("with repeats after %v, the walls run on by %g", repeat, lead)
		}
	}
}

func TestTheClockWaitsForTheSolverAndStopsAtRest(t *testing.T) {
	h, now := holding(t, setup.Default(setup.MemoryPreset)), time.Unix(0, 0)
	h.push(1, false, 0, now)
	tick := func(at time.Time, behind, still bool) bool {
		next, _ := h.tick(handMsg{h.round, at}, 0, behind, still)
		return next != nil
	}
	if !tick(now, true, false) || h.at() != 0.5 {
		t.Errorf("the walls went on to %g without the solver", h.at())
	}
	if !tick(now, false, true) || !tick(now, false, false) || h.at() != 0.51 {
		t.Errorf("it stopped at %g", h.at())
	}
	if tick(now, false, true) || tick(now.Add(2*abandoned), false, false) {
		t.Error("it ticks on at rest, or when nobody is there")
	}
}

// The live motion is integrated frame by frame, and the recording in one go with its steady moves merged.
func TestARecordingReplaysToTheSameHeights(t *testing.T) {
	random, engine := reference.Seeded(3), background.NewEngine()
	for _, preset := range []setup.Preset{setup.MemoryPreset, setup.Paper, setup.ThreeUnits, setup.Overdamped} {
		h, live := holding(t, setup.Default(preset)), feed{session: engine.Start(t.Context())}
		for range 12 {
			h.aim(random.Between(0.8, 0.95), []float64{1, dragStrides}[random.IntN(2)], time.Time{})
			for range 1 + random.IntN(12) {
				h.frames(t, 1, random.IntN(3)-1)
				live.submit(background.Request{Setup: h.setup, Needs: background.DrivePart, Live: true})
				for !live.settled() {
					live.receive(background.Snapshot(live.await()().(snapshotMsg)))
				}
			}
		}
		recording, _ := h.recording()
		text, _ := setupfile.File{}.Saved(recording, setup.Memory) // no text opens as another setup
		file, err := setupfile.Parse(string(text))
		if err != nil || live.failure() != nil {
			t.Fatal(err, live.failure())
		}
		saved := background.Request{Setup: setupfile.Resolve(setup.Layer{}, file), Needs: background.DrivePart}
		replay, err := engine.Solve(t.Context(), saved)
		if err != nil {
			t.Fatal(err)
		}
		seen, got := live.snapshot.Drive, replay.Drive.Memory
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-5 }
		if got.State != cmp.Or(seen.Memory.State, got.State) || !slices.EqualFunc(got.End, seen.At(1).Y, near) {
			t.Errorf("%s: by hand %s at %v, replayed %s at %v", preset, seen.Memory.State, seen.At(1).Y, got.State, got.End)
		}
		if recording.Legs() >= h.setup.Legs() {
			t.Errorf("%s: none of %d legs was merged", preset, h.setup.Legs())
		}
	}
}

// A range that is narrow and far from zero needs more digits than a truss's.
func TestTheHandCrossesTheRangeOfAnyRig(t *testing.T) {
	for _, ends := range [][2]float64{{0, 9}, {-3e-6, 2e-6}, {123456.7, 123456.9}} {
		s := setup.Default(setup.Stack)
		s.Delta0 = ends[0]
		setup.DeltaEnd.Set(&s, ends[1])
		h := holding(t, s)
		h.push(1, true, 0, time.Time{})
		h.frames(t, 1, 0)
		if share := (h.at() - ends[0]) / (ends[1] - ends[0]); share < 5e-4 || share > 2e-3 {
			t.Errorf("%v: a fine step is %g of the range", ends, share)
		}
		for _, end := range []int{1, 0} {
			h.aim(math.Inf(2*end-1), 1, time.Time{})
			h.frames(t, 3*rigStrides/2, 0)
			if h.at() != ends[end] {
				t.Errorf("%v: it stops at %v", ends, h.at())
			}
		}
		if recording, _ := h.recording(); recording.CheckDrive() != nil || recording.Legs() > 6 {
			t.Errorf("%v: %d legs: %v", ends, recording.Legs(), recording.CheckDrive())
		}
	}
}
