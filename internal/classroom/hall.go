package classroom

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"snapscope/internal/lesson"
	"snapscope/ui"
)

// shortestRound keeps a held key or a filling map from sending more frames than a screen shows.
const shortestRound = time.Second / 60

// hall passes a presenter's lecture to the students in rounds. A round shows all of
// them the newest moment, so they share its frames, and a busy server drops the same
// frames for everyone. Nobody waits for a student's line: see [link].
type hall struct {
	news  chan struct{}
	class *lesson.Class

	mu       sync.Mutex
	lecture  ui.Lecture
	last     ui.Lecture // from which a presenter dropped out
	speaker  *visitor   // from which the lecture comes
	students []*visitor
}

// visitor is someone in the hall.
type visitor struct {
	ui.Seat
	lectures chan ui.Lecture
	shown    chan struct{} // the screen has dealt with the last lecture
	left     chan struct{}
	showing  sync.Mutex // keeps lectures open during a show
	leave    func()     // may be called twice
}

func newHall(class *lesson.Class) *hall { return &hall{news: make(chan struct{}, 1), class: class} }

func (h *hall) enter(presenter bool, from lesson.Connection) *visitor {
	p := &visitor{lectures: make(chan ui.Lecture), shown: make(chan struct{}, 1), left: make(chan struct{})}
	p.Lectures = p.lectures
	p.leave = sync.OnceFunc(func() {
		p.Student.Leave()
		h.mu.Lock()
		if p == h.speaker {
			h.last = h.lecture
			h.lecture = h.lecture.Unattended()
			take(h.news)
		}
		h.students = slices.DeleteFunc(h.students, func(other *visitor) bool { return other == p })
		h.mu.Unlock()
		close(p.left)
		p.showing.Lock()
		defer p.showing.Unlock()
		close(p.lectures)
	})
	h.mu.Lock()
	defer h.mu.Unlock()
	if presenter {
		p.Broadcast = func(l ui.Lecture) { h.speak(p, l) }
		p.Class = h.class
		p.Resume = cmp.Or(h.lecture, h.last)
		return p
	}
	p.Student = h.class.Enter(from)
	h.students = append(h.students, p)
	if h.lecture.Live() {
		take(h.news)
	}
	return p
}

// speak makes the latest presenter to use a key the one who is heard. Only that one can end the lecture.
func (h *hall) speak(from *visitor, l ui.Lecture) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if l.Keyed() || from == h.speaker {
		h.lecture = l
		h.speaker = from
		h.last = ui.Lecture{}
		take(h.news)
	}
}

// relay runs the rounds until ctx ends.
func (h *hall) relay(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-h.news:
		}
		began := time.Now()
		h.mu.Lock()
		lecture := h.lecture
		students := slices.Clone(h.students)
		h.mu.Unlock()

		// With no more frames under way than cores, a key never queues behind a whole class.
		var round errgroup.Group
		round.SetLimit(runtime.GOMAXPROCS(0))
		for _, p := range students {
			round.Go(func() error {
				runtime.Gosched() // or the chain of hand-overs would keep its core for a whole time slice
				p.show(lecture)
				return nil
			})
		}
		_ = round.Wait()
		time.Sleep(shortestRound - time.Since(began))
	}
}

// show returns when the student's screen has dealt with a lecture, or the student has left.
func (p *visitor) show(l ui.Lecture) {
	p.showing.Lock()
	defer p.showing.Unlock()
	select {
	case <-p.left:
		return
	default:
	}
	select {
	case p.lectures <- l:
	case <-p.left:
	}
	select {
	case <-p.shown:
	case <-p.left:
	}
}
