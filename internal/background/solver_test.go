package background

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"go.uber.org/goleak"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// requestFor is the one place where these tests build a setup.
func requestFor(release truss.Release, needs Part) Request {
	s := setup.Default(setup.Paper)
	s.Release = setup.FromPair(release)
	return Request{Setup: s, Needs: needs}
}

func paperAt(damping, rate float64) truss.Release {
	return truss.Release{Structure: truss.Paper().Structure, Damping: damping, Rate: rate}
}

func request(needs Part) Request { return requestFor(truss.Paper(), needs) }

// endless is a release that runs into the step budget.
func endless(needs Part) Request { return requestFor(paperAt(0, 1e-9), needs) }

func answer(s *Session, r Request) Snapshot {
	s.Submit(r)
	for snapshot := range s.Updates() {
		if snapshot.Complete && snapshot.Request == r {
			return snapshot
		}
	}
	return Snapshot{}
}

func TestNewestRequestCancelsTheRest(t *testing.T) {
	s := NewEngine().Start(t.Context())
	s.Submit(endless(RunPart))
	for snapshot := range s.Updates() {
		if snapshot.Run != nil {
			if snapshot.Run.Complete || len(snapshot.Run.Samples) == 0 {
				t.Fatal("a long trajectory is not streamed")
			}
			break
		}
	}
	r := request(RunPart | CurvePart)
	for i := range 1000 {
		r.Setup.K12 = float64(i) * 1e-5
		s.Submit(r)
	}
	r.Setup.Rate = 1e-2
	if got := answer(s, r); got.Stale(r)&(r.Needs|StaticsPart) != 0 || got.Run.Result.Pathway != truss.ACD ||
		!got.Curve.Complete {
		t.Errorf("stale parts %b, pathway %s", got.Stale(r), got.Run.Result.Pathway)
	}
}

func TestOnlyWhatASliderAffectsIsRecomputed(t *testing.T) {
	s, r := NewEngine().Start(t.Context()), request(RunPart|CurvePart|CouplingPart)
	before := answer(s, r)
	for p, want := range map[*setup.Parameter]Part{
		setup.Rate: RunPart, setup.Damping: RunPart | CurvePart, setup.K12: StaticsPart | RunPart | CurvePart,
		setup.K1t: StaticsPart | RunPart | CurvePart | CouplingPart,
	} {
		moved := r
		p.Set(&moved.Setup, 1.1*p.Get(r.Setup))
		if got := before.Stale(moved) & (r.Needs | StaticsPart); got != want {
			t.Errorf("%s makes %b stale, want %b", p.Name, got, want)
		}
	}
	r.Setup.Rate = 1e-3
	if after := answer(s, r); after.Statics != before.Statics || after.Curve != before.Curve ||
		after.Coupling != before.Coupling || after.Run == before.Run {
		t.Error("the rate recomputed more or less than the run")
	}
}

func TestAxesHoldStill(t *testing.T) {
	e, r := NewEngine(), request(0)
	first, _ := e.Solve(t.Context(), r)
	for _, r.Setup.K12 = range []float64{0, 0.02, 1} {
		for _, r.Setup.Rate = range []float64{1e-5, 1e-3, 1e-2} {
			if got, err := e.Solve(t.Context(), r); err != nil || !reflect.DeepEqual(got.Window, first.Window) {
				t.Errorf("%+v: %+v, was %+v (%v)", r.Setup.Release, got.Window, first.Window, err)
			}
		}
	}
	r.Setup.Rate = 2e-9
	if got, _ := e.Solve(t.Context(), r); got.Window.Rates.From() > 2e-9 || got.Window.Rates.To() < 2e-3 {
		t.Errorf("the rates %+v miss the cursor or the crossover", got.Window.Rates)
	}
}

func TestFailureTravelsInTheSnapshot(t *testing.T) {
	r := request(RunPart | MapPart)
	r.Setup.Delta0 = 0.95
	if got := answer(NewEngine().Start(t.Context()), r); !errors.Is(got.Err, bifurcation.ErrNoStateA) {
		t.Error(got.Err)
	}
}

func TestEndlessMapsDoNotStarveASlider(t *testing.T) {
	e := NewEngine()
	for i := range 3 * e.workers {
		r := endless(MapPart)
		setup.K2s.Set(&r.Setup, 20+float64(i))
		s := e.Start(t.Context())
		s.Submit(r)
		<-s.Updates()
	}
	if got := answer(e.Start(t.Context()), request(RunPart|CurvePart)); got.Err != nil ||
		got.Run.Result.Pathway != truss.ABD {
		t.Error(got.Err)
	}
}

func TestUrgentWorkGoesFirst(t *testing.T) {
	var p pool
	var order []priority
	var done sync.WaitGroup
	for _, level := range []priority{bulk, bulk, urgent} {
		waiting := func() int {
			p.mu.Lock()
			defer p.mu.Unlock()
			return len(p.waiting[level])
		}
		before := waiting()
		done.Go(func() {
			_ = p.run(t.Context(), level, func(context.Context) error { order = append(order, level); return nil })
		})
		for waiting() == before {
			runtime.Gosched()
		}
	}
	p.release()
	if done.Wait(); !slices.Equal(order, []priority{urgent, bulk, bulk}) || p.free != 1 {
		t.Errorf("order %v, %d free", order, p.free)
	}
}

func TestSeriesIsSharedResumedAndSurvivesAPanic(t *testing.T) {
	const n = 500
	p, workers := newProgress[int](coarseToFine(n, 1)), &pool{free: 2}
	var calls atomic.Int64
	square := func(ctx context.Context, i int) (int, error) {
		if calls.Add(1) == 100 {
			panic("boom")
		}
		return i * i, ctx.Err()
	}
	if err := p.fill(t.Context(), workers, 1, square, func([]Cell[int]) {}); err == nil ||
		!strings.Contains(err.Error(), "boom") {
		t.Fatal(err)
	}
	var sessions sync.WaitGroup
	for range 5 {
		sessions.Go(func() {
			var last []Cell[int]
			if err := p.fill(t.Context(), workers, 2, square, func(cells []Cell[int]) { last = cells }); err != nil ||
				!allDone(last) || last[n-1].Value != (n-1)*(n-1) {
				t.Error(err)
			}
		})
	}
	if sessions.Wait(); calls.Load() != n+1 || workers.free != 2 {
		t.Errorf("%d calls for %d cells, %d workers free", calls.Load(), n, workers.free)
	}
}

func TestMapCellsAreReleases(t *testing.T) {
	got, err := NewEngine().Solve(t.Context(), request(MapPart))
	if err != nil || !got.Map.Complete {
		t.Fatal(err)
	}
	for column := 3; column < MapColumns; column += 13 {
		s := truss.Paper()
		s.K12 = got.Map.Span.At((float64(column) + 0.5) / MapColumns)
		solver, _ := sim.New(s.Structure)
		for row := 1; row < MapRows; row += 5 {
			want, _ := solver.Release(t.Context(), s.Damping, got.Map.Rates.At((float64(row)+0.5)/MapRows))
			if pathway, err := got.Map.At(column, row); err != nil || pathway != Outcome(want.Pathway) {
				t.Errorf("cell %d, %d is %s, want %s", column, row, pathway, want.Pathway)
			}
		}
	}
}

func TestUndampedMapIsCoarseOnlyWhereItIsSlow(t *testing.T) {
	for release, want := range map[[2]float64]int{{0, 1e-7}: 8, {0, 1e-5}: 4, {0, 1e-3}: 1, {0.01, 1e-9}: 1} {
		if got := resolution(2, release[0], release[1]); got != want {
			t.Errorf("Υ and rate %v: every %d cells, want %d", release, got, want)
		}
	}
	m := Raster[truss.Pathway]{cells: make([]Cell[truss.Pathway], MapColumns*MapRows)}
	m.cells[0], m.cells[MapRows+1] = Cell[truss.Pathway]{Value: truss.ABD, Done: true},
		Cell[truss.Pathway]{Value: unrefined, Done: true}
	if got, _ := m.At(1, 1); got != truss.ABD {
		t.Errorf("an unrefined cell is %q", got)
	}
}

func TestThinningKeepsExtremesAndSnaps(t *testing.T) {
	solved, err := statics.Cache{}.Statics(t.Context(), statics.KeyOf(setup.Default(setup.Paper)), nil)
	if err != nil {
		t.Fatal(err)
	}
	th, err := newThinner(t.Context(), solved)
	if err != nil {
		t.Fatal(err)
	}
	const n, crossing, spike = 300_000, 100_000, 222_222
	for i := range n {
		s := Sample{T: float64(i), Y: []float64{2 + math.Sin(float64(i)), 1}}
		if i >= crossing {
			s.Y[0] -= 4
		}
		if i == spike {
			s.Y[1] = 7
		}
		th.add(s)
	}
	has := func(at int) bool {
		return slices.ContainsFunc(th.samples, func(s Sample) bool { return s.T == float64(at) })
	}
	if len(th.samples) > maxSamples || !has(0) || !has(n-1) || !has(spike) ||
		!slices.IsSortedFunc(th.samples, func(a, b Sample) int { return int(a.T - b.T) }) {
		t.Errorf("%d samples; the spike is kept: %t", len(th.samples), has(spike))
	}
	for i := crossing - 100; i < crossing+100; i++ {
		if !has(i) {
			t.Fatalf("sample %d of the snap is gone", i)
		}
	}
}

// Runs are cached by release alone, so nothing in them may depend on the potential.
func TestPlaybackIsTheSameForEitherPotential(t *testing.T) {
	var clocks [][]float64
	for _, potential := range setup.Potentials {
		r := request(RunPart)
		r.Setup.K12, r.Setup.Potential = 0.03, potential
		got, err := NewEngine().Solve(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		clocks = append(clocks, got.Run.clock)
	}
	if !slices.Equal(clocks[0], clocks[1]) {
		t.Error("the playhead's clock differs")
	}
}

func TestPlaybackDwellsOnTheSnaps(t *testing.T) {
	got, err := NewEngine().Solve(t.Context(), request(RunPart))
	if err != nil {
		t.Fatal(err)
	}
	run, falling := got.Run, 0
	for p := range 100 {
		if y := run.At(Playhead(p) / 100).Y; y[0] < 0.1 && y[0] > -0.2 && y[1] > 0 {
			falling++
		}
	}
	if start, opening := run.At(0).Delta, run.At(Opening).Delta; start != 0.5 || opening < 0.8 || opening > 0.8425 ||
		falling < 8 {
		t.Errorf("starts at %g, opens at %g, and gives unit 1's fall %d%%", start, opening, falling)
	}
	if delta := run.At(run.Playhead(Request{At: 0.86})).Delta; math.Abs(delta-0.86) > 1e-9 {
		t.Errorf("asked for 0.86, got %g", delta)
	}
}
