package serve

import (
	"sync"

	"snapscope/ui"
)

// hall passes a presenter's state to every seat. A seat holds only the newest, so
// a student who has stalled holds nobody up.
type hall struct {
	mu      sync.Mutex
	lecture ui.Lecture
	speaker chan ui.Lecture // the seat from which the lecture comes
	seats   map[chan ui.Lecture]bool
}

// enter returns a seat, and the function that gives it up.
func (h *hall) enter(presenter bool) (*ui.Seat, func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	lectures := make(chan ui.Lecture, 1)
	if h.seats == nil {
		h.seats = map[chan ui.Lecture]bool{}
	}
	if h.seats[lectures] = true; h.lecture.Live() {
		lectures <- h.lecture
	}
	seat := &ui.Seat{Lectures: lectures}
	if presenter {
		seat.Broadcast = func(l ui.Lecture) { h.speak(lectures, l) }
	}
	return seat, func() {
		h.speak(lectures, ui.Lecture{})
		h.mu.Lock()
		defer h.mu.Unlock()
		delete(h.seats, lectures)
		close(lectures)
	}
}

// speak makes the latest presenter to move the one who is heard. Only that one can end the lecture.
func (h *hall) speak(from chan ui.Lecture, l ui.Lecture) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if !l.Live() && from != h.speaker {
		return
	}
	h.lecture, h.speaker = l, from
	for seat := range h.seats {
		select {
		case <-seat:
		default:
		}
		seat <- l
	}
}
