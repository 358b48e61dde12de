package background

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"snapscope/internal/numeric/effort"
)

const (
	// slice is how long a computation holds a worker before it queues again.
	slice = 500 * time.Microsecond
	// patience is how much work a computation may do and still count as urgent.
	patience = 30 * time.Millisecond
	// A session's work counts against its next answers, and is forgiven at this share of the time that passes.
	// A held key takes less on a few units. On many, it would otherwise leave no time for anybody's curves.
	urgentShare = 0.1
)

type priority int

const (
	urgent priority = iota // answers a key: thresholds and the trajectory
	bulk                   // fills in curves and maps
)

// pool bounds how many computations run at once. Urgent ones go first, and those
// of one priority take turns.
type pool struct {
	mu      sync.Mutex
	free    int
	waiting [bulk + 1][]chan struct{}
}

func (p *pool) acquire(ctx context.Context, level priority) bool {
	p.mu.Lock()
	if p.free > 0 {
		p.free--
		p.mu.Unlock()
		return true
	}
	granted := make(chan struct{})
	p.waiting[level] = append(p.waiting[level], granted)
	p.mu.Unlock()

	select {
	case <-granted:
		return true
	case <-ctx.Done():
	}
	p.mu.Lock()
	i := slices.Index(p.waiting[level], granted)
	if i >= 0 {
		p.waiting[level] = slices.Delete(p.waiting[level], i, i+1)
	}
	p.mu.Unlock()
	if i < 0 {
		p.release()
	}
	return false
}

func (p *pool) release() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for level, queue := range p.waiting {
		if len(queue) > 0 {
			close(queue[0])
			p.waiting[level] = slices.Delete(queue, 0, 1)
			return
		}
	}
	p.free++
}

// awaited reports whether work that is at least as urgent waits for a worker.
func (p *pool) awaited(level priority) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.ContainsFunc(p.waiting[:level+1], func(queue []chan struct{}) bool { return len(queue) > 0 })
}

// run does work on a worker.
func (p *pool) run(ctx context.Context, level priority, work func(context.Context) error) error {
	return (&turn{ctx: ctx, pool: p, level: level}).do(work)
}

// account is how much a session has lately worked on answers to keys.
type account struct {
	spent time.Duration
	at    time.Time
}

// answer does work that is urgent, unless the session has had its share.
func (p *pool) answer(ctx context.Context, a *account, work func(context.Context) error) error {
	return a.pay(&turn{ctx: ctx, pool: p, level: urgent}, work)
}

// pay does work in a turn that starts out charged with what the account still owes.
func (a *account) pay(t *turn, work func(context.Context) error) error {
	forgiven := func(since time.Time) time.Duration {
		return time.Duration(urgentShare * float64(time.Since(since)))
	}
	t.charge(max(a.spent-forgiven(a.at), 0))
	began := time.Now()
	err := t.do(work)
	// Under this cap, a session that rests is urgent again in a third of a second.
	a.spent = min(t.spent-forgiven(began), 2*patience)
	a.at = time.Now()
	return err
}

func (t *turn) do(work func(context.Context) error) (err error) {
	t.held = t.pool.acquire(t.ctx, t.level)
	if !t.held {
		return t.ctx.Err()
	}
	defer func() {
		if t.held {
			t.charge(time.Since(t.since))
			t.pool.release()
		}
	}()
	defer contain(&err)
	t.since = time.Now()
	return work(effort.With(t.ctx, t.giveWay))
}

// contain, when deferred, turns a panic into an error, so that it ends no other session.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error in the solver: %v", cause)
	}
}

// turn is one computation's use of the workers. Only its own goroutine may report work to it.
type turn struct {
	ctx   context.Context
	pool  *pool
	level priority
	held  bool
	since time.Time
	spent time.Duration
}

func (t *turn) charge(used time.Duration) {
	t.spent += used
	if t.spent > patience {
		t.level = bulk
	}
}

// giveWay is the [effort.Hook] of a computation. When its slice is over, it queues behind the others.
func (t *turn) giveWay(effort.Work) error {
	used := time.Since(t.since)
	if !t.held || used <= slice {
		return nil
	}
	t.charge(used)
	if t.pool.awaited(t.level) {
		t.pool.release()
		t.held = t.pool.acquire(t.ctx, t.level)
	} else {
		runtime.Gosched()
	}
	t.since = time.Now()
	return nil
}

// finishing returns a context that still takes turns, but is cancelled later than ctx, by as
// long as a computation stays urgent.
func finishing(ctx context.Context) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(patience, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}
