package background

import (
	"context"

	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
)

// Part is a set of the results that a request can ask for. Each is defined beside the code that computes it.
type Part uint32

// stage says when a result is computed: the cheap ones first, so that the screen fills in.
type stage uint8

const (
	// Up to stageQuick, the work is the urgent answer to a key, and must keep up with a moving slider.
	stageLaws   stage = iota
	stageMotion       // which quick results may read
	stageQuick
	// The rest take workers of their own, and are shown as they fill in.
	stageGlimpse // tens of milliseconds
	stageCurve
	stageSweeps
	stageBuilds
	stageMaps
	stageSearches // each point is a search over many releases
	stages
)

// step works on a result, and stores it in the job's snapshot.
type step func(*job, context.Context) error

// steps holds a result's step for each stage at which it has one.
type steps [stages]step

// result describes one kind of result.
type result[T any] struct {
	in func(*Snapshot) *T
	// answers reports whether it was computed for the parameters of a request, less those that it ignores.
	answers func(*T, Request) bool
	// exists reports whether a setup has it. It is nil if all do.
	exists func(setup.Setup) bool
	// unfinished reports whether its steps must run although it answers the request. It is nil if they never must.
	unfinished func(*T) bool
	steps      steps
}

// always is [result.unfinished] for a result whose steps find out for themselves what is left to do.
func always[T any](*T) bool { return true }

// kind is a [result] without its type.
type kind struct {
	present    func(*Snapshot) bool
	fresh      func(*Snapshot, Request) bool
	unfinished func(*Snapshot) bool
	exists     func(setup.Setup) bool
	steps      steps
}

// results holds every kind, at the index of its bit in a [Part].
var results []kind

// define makes a result known to the engine.
func define[T any](r result[T]) Part {
	results = append(results, kind{
		present:    func(s *Snapshot) bool { return r.in(s) != nil },
		fresh:      func(s *Snapshot, q Request) bool { return r.in(s) != nil && r.answers(r.in(s), q) },
		unfinished: func(s *Snapshot) bool { return r.unfinished != nil && r.unfinished(r.in(s)) },
		exists:     func(s setup.Setup) bool { return r.exists == nil || r.exists(s) },
		steps:      r.steps,
	})
	return 1 << (len(results) - 1)
}

// partsWhere returns the results that pass a test.
func partsWhere(passes func(kind) bool) (parts Part) {
	for i, k := range results {
		if passes(k) {
			parts |= 1 << i
		}
	}
	return parts
}

// PartsOf returns the results that exist for a setup.
func PartsOf(s setup.Setup) Part { return partsWhere(func(k kind) bool { return k.exists(s) }) }

func showing(f setup.Feature) func(setup.Setup) bool {
	return func(s setup.Setup) bool { return s.Shows(f) }
}

// store stands for a cache of which each engine has its own, shared by its sessions.
type store[K comparable, V any] struct{ bytes int }

// of returns an engine's cache, which it makes on first use.
func (s *store[K, V]) of(e *Engine) *cache.Cache[K, V] {
	c, ok := e.caches.Load(s)
	if !ok {
		c, _ = e.caches.LoadOrStore(s, cache.New[K, V](s.bytes))
	}
	return c.(*cache.Cache[K, V])
}
