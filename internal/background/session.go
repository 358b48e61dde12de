package background

import (
	"context"
	"sync"
)

// Session is one explorer's solver goroutine. Neither side ever waits for the
// other, and nothing queues: each keeps only the newest message.
type Session struct {
	mu      sync.Mutex
	request *Request           // nil if none waits
	cancel  context.CancelFunc // of the request under way

	wake    chan struct{}
	updates chan Snapshot
}

// Start runs a session until ctx ends.
func (e *Engine) Start(ctx context.Context) *Session {
	s := &Session{cancel: func() {}, wake: make(chan struct{}, 1), updates: make(chan Snapshot, 1)}
	go func() {
		defer close(s.updates)
		j := job{engine: e, publish: s.publish}
		for {
			select {
			case <-ctx.Done():
				return
			case <-s.wake:
			}
			jobCtx, cancel := context.WithCancel(ctx)
			s.mu.Lock()
			next := s.request
			s.request = nil
			s.cancel = cancel
			s.mu.Unlock()
			if next != nil {
				j.request = *next
				_ = j.run(jobCtx) // a failure travels in the snapshot
			}
			cancel()
		}
	}()
	return s
}

// Submit replaces the request under way.
func (s *Session) Submit(r Request) { s.replace(&r) }

// Rest cancels the request under way, and leaves the session idle until the next.
func (s *Session) Rest() { s.replace(nil) }

func (s *Session) replace(r *Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.request = r
	s.cancel()
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// Updates delivers the newest snapshot, and closes when the session ends.
func (s *Session) Updates() <-chan Snapshot { return s.updates }

func (s *Session) publish(snapshot Snapshot) {
	select {
	case <-s.updates:
	default:
	}
	s.updates <- snapshot
}
