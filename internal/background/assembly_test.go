package background

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/files/setup"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

func withLegs(t *testing.T, s setup.Setup, legs truss.Drive) setup.Setup {
	t.Helper()
	s, err := s.WithLegs(legs)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRecordedMotionReplaysToTheSameState(t *testing.T) {
	random, states := reference.Seeded(1), map[truss.Signs]bool{}
	for range 12 {
		r := Request{Setup: setup.Default(setup.MemoryPreset), Needs: DrivePart, Live: true}
		j := job{engine: NewEngine(), publish: func(Snapshot) {}}
		var legs truss.Drive
		var motion *sim.Motion
		record := func() {
			r.Setup = withLegs(t, r.Setup, legs)
			j.request = r
			if err := j.run(t.Context()); err != nil || motion != nil && j.hand.motion != motion {
				t.Fatalf("%v; the motion started again: %t", err, j.hand.motion != motion)
			}
			motion = j.hand.motion
		}
		for _, to := range []float64{0.8, random.Between(0.85, 0.95), random.Between(0.8, 0.87), 0.7} {
			legs = append(legs, truss.Leg{To: to, RateFactor: random.LogBetween(0.1, 2)})
			record()
		}
		for waited := 0; !j.Drive.Still; waited++ {
			if waited > 100 {
				t.Fatal("it never comes to rest")
			}
			legs[len(legs)-1].Hold += 5
			record()
		}
		replay, err := j.Statics.Solver.Drive(t.Context(), r.Setup.Damping, r.Setup.Rate, legs, sim.Options{})
		if live := j.Drive; err != nil || replay.State != live.Memory.State ||
			floats.Distance(replay.End, live.At(0).Y, 2) > 1e-6 {
			t.Errorf("%v: live %+v, replayed %+v (%v)", legs, live.At(0), replay, err)
		}
		states[replay.State] = true
	}
	if len(states) < 3 {
		t.Errorf("the recordings leave only %v", states)
	}
}

func TestChangedRecordingStartsAgain(t *testing.T) {
	s, r := NewEngine().Start(t.Context()), Request{Needs: DrivePart, Live: true}
	for _, legs := range []truss.Drive{
		{{To: 1, RateFactor: 1, Hold: 200}}, {{To: 1, RateFactor: 1, Hold: 0}}, {{To: 0.7, RateFactor: 1, Hold: 300}},
	} {
		r.Setup = withLegs(t, setup.Default(setup.MemoryPreset), legs)
		now := answer(s, r).Drive.At(0)
		if want := (legs[0].To-0.5)/r.Setup.Rate + legs[0].Hold; math.Abs(now.T-want) > 1e-9 || now.Delta != legs[0].To {
			t.Errorf("%v ends at %+v", legs, now)
		}
	}
}

func TestPartsAgreeInTheirUnits(t *testing.T) {
	s := NewEngine().Start(t.Context())
	answer(s, request(RunPart|CurvePart|CouplingPart))
	r := Request{Setup: setup.Default(setup.ThreeUnits), Needs: RunPart}
	if got := answer(s, r); got.Curve != nil || got.Coupling != nil || len(got.Run.Result.Units) != 3 {
		t.Errorf("%+v", got)
	}
	for r.Setup.Units() <= MaxUnits {
		r.Setup, _ = r.Setup.WithUnitAfter(0)
	}
	if got := answer(s, r); !errors.Is(got.Err, ErrTooLarge) {
		t.Errorf("%d units: %v", r.Setup.Units(), got.Err)
	}
}

func TestLargestAssembliesDoNotStarveASlider(t *testing.T) {
	e := NewEngine()
	large := Request{Setup: setup.Default(setup.Domino), Needs: RunPart | MapPart}
	for large.Setup.Units() < MaxUnits {
		large.Setup, _ = large.Setup.WithUnitAfter(1)
	}
	for unit := 2; unit < MaxUnits; unit++ { // equal units fall at one fold, which spares the test their statics
		for k, p := range large.Setup.ShapeOf(unit) {
			p.Set(&large.Setup, large.Setup.ShapeOf(1)[k].Get(large.Setup))
		}
	}
	large.Setup, _ = large.Setup.WithLinks(setup.All)
	large.Setup.Damping, large.Setup.Rate = 0, 1e-9 // for minutes
	for i := range 3 * e.workers {
		large.Setup.K12 = 1e-5 * float64(1+i)
		s := e.Start(t.Context())
		s.Submit(large)
		<-s.Updates()
	}
	if got := answer(e.Start(t.Context()), request(RunPart|CurvePart)); got.Err != nil ||
		got.Run.Result.Pathway != truss.ABD {
		t.Error(got.Err)
	}
}

func BenchmarkMemoryMap(b *testing.B) {
	for b.Loop() {
		if _, err := NewEngine().Solve(b.Context(), Request{Setup: setup.Default(setup.MemoryPreset), Needs: MemoryPart}); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkStackSlider times the answer to a move of K12 in the view that the stack opens in.
func BenchmarkStackSlider(b *testing.B) {
	j := job{engine: NewEngine(), publish: func(Snapshot) {}}
	j.request = Request{Setup: setup.Default(setup.Stack), Needs: RunPart | LoopPart}
	for b.Loop() {
		j.request.Setup.K12 *= 1.0001
		if err := j.run(b.Context()); err != nil {
			b.Fatal(err)
		}
	}
}
