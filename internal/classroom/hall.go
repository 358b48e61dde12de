package classroom

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/crypto/ssh"
	"golang.org/x/sync/errgroup"

	"snapscope/internal/lesson"
	"snapscope/ui"
)

// shortestRound keeps a held key or a filling map from sending more frames than a screen shows.
const shortestRound = time.Second / 60

// defaultAbsence is enough for a presenter to restart a laptop, or to find another network.
const defaultAbsence = 10 * time.Minute

// hall passes a presenter's lecture to the students in rounds. A round shows all of
// them the newest moment, so they share its frames, and a busy server drops the same
// frames for everyone. Nobody waits for a student's line: see [link].
type hall struct {
	news    chan struct{}
	class   *lesson.Class
	absence time.Duration

	mu         sync.Mutex
	lecture    ui.Lecture
	last       ui.Lecture // from which a presenter dropped out
	speaker    *visitor   // from which the lecture comes
	students   []*visitor
	presenters int
	arrivals   int // of presenters, so that an absence knows whether it has ended
}

// visitor is someone in the hall.
type visitor struct {
	ui.Seat
	login    *ssh.ServerConn
	quit     bool // by a key, and not by a dropped connection
	lectures chan ui.Lecture
	shown    chan struct{} // the screen has dealt with the last lecture
	left     chan struct{}
	showing  sync.Mutex // keeps lectures open during a show
	leave    func()     // may be called twice
}

func newHall(class *lesson.Class, absence time.Duration) *hall {
	return &hall{news: make(chan struct{}, 1), class: class, absence: absence}
}

func (h *hall) enter(login *ssh.ServerConn) *visitor {
	p := &visitor{
		login: login, lectures: make(chan ui.Lecture), shown: make(chan struct{}, 1), left: make(chan struct{}),
	}
	p.Lectures = p.lectures
	p.leave = sync.OnceFunc(func() {
		if presents(login) {
			h.removePresenter(p)
		} else {
			h.removeStudent(p)
		}
		close(p.left)
		p.showing.Lock()
		defer p.showing.Unlock()
		close(p.lectures)
	})
	if presents(login) {
		h.addPresenter(p)
	} else {
		h.addStudent(p)
	}
	return p
}

func (h *hall) addStudent(p *visitor) {
	h.mu.Lock()
	defer h.mu.Unlock()
	who := identityOf(p.login)
	p.Student = h.class.Enter(who, connectionOf(p.login))
	asked := map[*ssh.ServerConn]bool{p.login: true}
	for _, other := range h.students {
		if !asked[other.login] && identityOf(other.login) == who {
			asked[other.login] = true
			go tellApart(p.Student, other.login)
		}
	}
	h.students = append(h.students, p)
	if h.lecture.Live() {
		take(h.news)
	}
}

func (h *hall) removeStudent(p *visitor) {
	h.mu.Lock()
	defer h.mu.Unlock()
	p.Student.Leave()
	h.students = slices.DeleteFunc(h.students, func(other *visitor) bool { return other == p })
}

func (h *hall) addPresenter(p *visitor) {
	h.mu.Lock()
	defer h.mu.Unlock()
	p.Broadcast = func(l ui.Lecture) { h.speak(p, l) }
	p.Class = h.class
	p.Resume = cmp.Or(h.lecture, h.last)
	h.presenters++
	h.arrivals++
	h.class.Lead(true)
}

// removePresenter has the class wait for the last presenter, if they drop out of a broadcast or
// leave a question open.
func (h *hall) removePresenter(p *visitor) {
	defer h.save()
	h.mu.Lock()
	defer h.mu.Unlock()
	if p == h.speaker {
		h.last = h.lecture
		h.lecture = h.lecture.Unattended()
		take(h.news)
	}
	h.presenters--
	if h.presenters > 0 {
		return
	}
	if expected := h.lecture.Live() || h.last.Live() && !p.quit; !expected {
		h.class.Lead(false)
		h.class.End()
	}
	arrivals := h.arrivals
	time.AfterFunc(h.absence, func() { h.adjourn(arrivals) })
}

// adjourn ends the class, unless another presenter has arrived.
func (h *hall) adjourn(arrivals int) {
	defer h.save()
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.arrivals == arrivals {
		h.class.Adjourn()
		h.lecture = ui.Lecture{}
		take(h.news)
	}
}

// save has nobody to tell of a failure. The rows are kept, and the last try, at shutdown, reports it.
func (h *hall) save() { _ = h.class.Save() }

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
