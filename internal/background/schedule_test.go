package background

import (
	"context"
	"runtime"
	"sync"
	"testing"
	"time"

	"snapscope/internal/numeric/effort"
	"snapscope/truss"
)

// queued waits until n computations are waiting for a worker.
func queued(p *pool, n int) {
	for {
		p.mu.Lock()
		waiting := len(p.waiting[urgent]) + len(p.waiting[bulk])
		p.mu.Unlock()
		if waiting == n {
			return
		}
		runtime.Gosched()
	}
}

// Another session's map is first in the queue for the only worker, and still has to wait.
func TestSliderOvertakesBulkWork(t *testing.T) {
	e := NewEngine()
	e.pool.free = 0
	var done sync.WaitGroup
	answered := false
	done.Go(func() {
		_ = e.pool.run(t.Context(), bulk, func(context.Context) error { answered = extentCache.of(e).Len() > 0; return nil })
	})
	queued(&e.pool, 1)
	done.Go(func() { _, _ = e.Solve(t.Context(), request(0)) })
	queued(&e.pool, 2)
	e.pool.release()
	done.Wait()
	if !answered {
		t.Error("bulk work went before the answer to a slider")
	}
}

func TestSeriesDoNotOvertakeASlider(t *testing.T) {
	var p pool
	var order []string
	var done sync.WaitGroup
	cell := func(ctx context.Context, i int) (int, error) { order = append(order, "series"); return i, ctx.Err() }
	done.Go(func() { _ = newProgress[int]([]int{0}).fill(t.Context(), &p, 1, cell, func([]Cell[int]) {}) })
	queued(&p, 1)
	done.Go(func() {
		_ = p.run(t.Context(), urgent, func(context.Context) error { order = append(order, "slider"); return nil })
	})
	queued(&p, 2)
	p.release()
	done.Wait()
	if order[0] != "slider" {
		t.Errorf("the order is %v", order)
	}
}

func TestLongUrgentWorkGivesWay(t *testing.T) {
	p := pool{free: 1}
	var other sync.WaitGroup
	served := false
	work := &turn{ctx: t.Context(), pool: &p, level: urgent}
	_ = work.do(func(ctx context.Context) error {
		for work.spent <= patience {
			_ = effort.Spend(ctx, 1)
		}
		other.Go(func() { _ = p.run(t.Context(), bulk, func(context.Context) error { served = true; return nil }) })
		queued(&p, 1)
		for before := work.spent; work.spent == before; {
			_ = effort.Spend(ctx, 1)
		}
		if !served || work.level != bulk {
			t.Errorf("the other was served: %t; this work has the priority %d", served, work.level)
		}
		return nil
	})
	other.Wait()
}

// Each answer alone is short enough to be urgent.
func TestAHeldKeyOnHeavyWorkGivesWayUntilItRests(t *testing.T) {
	p := pool{free: 1}
	var session account
	answer := func() (level priority) {
		work := &turn{ctx: t.Context(), pool: &p, level: urgent}
		_ = session.pay(work, func(context.Context) error {
			level = work.level
			work.since = work.since.Add(-patience * 9 / 10)
			return nil
		})
		return level
	}
	first := answer()
	for tries := 0; answer() == urgent; tries++ {
		if tries == 100 {
			t.Fatal("it stays urgent")
		}
	}
	session.at = session.at.Add(-time.Minute)
	if rested := answer(); first != urgent || rested != urgent {
		t.Errorf("the priority is %d at first, and %d after a rest", first, rested)
	}
}

func TestCancelledCellsAreNotKept(t *testing.T) {
	p, workers := newProgress[int]([]int{0}), &pool{free: 1}
	ctx, cancel := context.WithCancel(t.Context())
	interrupted := func(ctx context.Context, _ int) (int, error) { cancel(); return 0, ctx.Err() }
	_ = p.fill(ctx, workers, 1, interrupted, func([]Cell[int]) {})
	var got Cell[int]
	whole := func(context.Context, int) (int, error) { return 7, nil }
	err := p.fill(t.Context(), workers, 1, whole, func(cells []Cell[int]) { got = cells[0] })
	if err != nil || got.Err != nil || got.Value != 7 {
		t.Errorf("%+v, %v", got, err)
	}
}

// The rates are those of the reference table.
func TestOneSessionFollowsTheCriterionAndTheDamping(t *testing.T) {
	s := NewEngine().Start(t.Context())
	for _, c := range []struct {
		damping   float64
		criterion truss.Criterion
		want      float64
	}{{0.2, truss.Min, 1.33612e-3}, {0.2, truss.Zero, 2.89605e-3}, {10, truss.Zero, 6.65754e-5}} {
		r := requestFor(paperAt(c.damping, 1e-4), CurvePart)
		r.Setup.Criterion = c.criterion
		got, _ := answer(s, r).Curve.Crossing(c.criterion)
		if ratio := got.Rate / c.want; ratio < 0.999 || ratio > 1.001 {
			t.Errorf("%+v: the critical rate is %g", c, got.Rate)
		}
	}
}

func TestPotentialAndCriterionMakeOnlyTheirPartsStale(t *testing.T) {
	r := request(RunPart | CurvePart | CouplingPart | CriticalPart | BarriersPart | TerrainPart)
	got, err := NewEngine().Solve(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	exact, zero := r, r
	exact.Setup.Potential, zero.Setup.Criterion = truss.Exact, truss.Zero
	all := r.Needs | StaticsPart
	if stale := got.Stale(exact) & all; stale != all&^(RunPart|CurvePart) {
		t.Errorf("the potential makes %b stale", stale)
	}
	if stale := got.Stale(zero) & all; stale != CriticalPart {
		t.Errorf("the criterion makes %b stale", stale)
	}
}
