package main

import (
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"
	"unsafe"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/ui"
)

// lectureHall hands a presenter's lectures to students when a test says so.
type lectureHall struct {
	t        *testing.T
	engine   *background.Engine
	lecturer *explorer
	latest   ui.Lecture
}

func openLecture(t *testing.T) *lectureHall {
	h := &lectureHall{t: t, engine: background.NewEngine()}
	h.lecturer = open(t, 120, 36, func(o *ui.Options) {
		o.Engine, o.Seat = h.engine, &ui.Seat{Broadcast: func(l ui.Lecture) { h.latest = l }}
	}).press("c")
	return h
}

func (h *lectureHall) student(adjust ...func(*ui.Options)) *explorer {
	lectures := make(chan ui.Lecture)
	h.t.Cleanup(func() { close(lectures) })
	seated := func(o *ui.Options) { o.Engine, o.Seat = h.engine, &ui.Seat{Lectures: lectures} }
	e := open(h.t, 80, 24, append(adjust, seated)...)
	e.send(h.latest)
	return e
}

// show has the students draw a new moment with an unchanged state, in the order given.
func (h *lectureHall) show(students ...*explorer) (frames []string) {
	h.lecturer.press("c c")
	for _, e := range students {
		e.send(h.latest)
		frames = append(frames, e.model.View().Content)
	}
	return frames
}

func TestIdenticalFramesAreDrawnOnce(t *testing.T) {
	t.Parallel()
	h := openLecture(t)
	h.lecturer.press("2 . .")
	frames := h.show(h.student(), h.student(), h.student(func(o *ui.Options) { o.Window.Width++ }),
		h.student(func(o *ui.Options) { o.Environ = []string{"TERM=xterm"} }))
	if unsafe.StringData(frames[0]) != unsafe.StringData(frames[1]) {
		t.Error("two students with the same terminal each drew the frame")
	}
	if frames[0] == frames[2] || frames[0] == frames[3] {
		t.Error("a student got the frame of another window or palette")
	}
}

// Whatever a key does to one follower's screen, that must not depend on who draws first.
func TestNoKeyShowsOnAClassmatesScreen(t *testing.T) {
	t.Parallel()
	h := openLecture(t)
	var keys []string
	for _, field := range reflect.ValueOf(keymap()).Fields() {
		for _, name := range field.Interface().(key.Binding).Keys() {
			if _, named := namedKeys[name]; named || utf8.RuneCountInString(name) == 1 {
				keys = append(keys, name)
				break
			}
		}
	}
	for _, view := range []string{"1", "2", "i 2"} {
		h.lecturer.press(view + " right")
		still := h.student()
		for _, name := range append(keys, "] c", "+ c", "g up", "home; p c") {
			busy := h.student()
			for keys := range strings.SplitSeq(name, ";") {
				busy.press(keys)
			}
			first, second := h.show(busy, still), h.show(still, busy)
			if first[0] != second[1] || first[1] != second[0] {
				t.Errorf("in view %s, %q leaks between screens:\n%s\n%s", view, name, first[1], second[1])
			}
		}
	}
}

func TestFollowersNeedNoSolverUntilTheyAreOnTheirOwn(t *testing.T) {
	t.Parallel()
	h := openLecture(t)
	student := h.student()
	h.lecturer.press("up enter 1e-2 enter")
	student.send(h.latest) // and no message of its own solver
	student.shows("following", "This release A→C→D Δsnap 0.9655 0.9100")

	earlier := h.latest
	h.lecturer.tap("6")
	h.lecturer.until("a new moment", func() bool { return h.latest != earlier })
	student.send(h.latest)
	student.send(ui.Lecture{})
	student.settle()
	student.shows("student", "Delay past the fold")
}

func TestAFollowerCanClickAndPlay(t *testing.T) {
	t.Parallel()
	h := openLecture(t)
	clicking, playing := h.student(), h.student()
	h.lecturer.press("2 .")
	h.show(playing, clicking)
	playing.tap("space")
	playing.shows("c rejoin")
	clicking.send(tea.MouseClickMsg{X: 1, Y: 0, Button: tea.MouseLeft})
	clicking.settle()
	clicking.shows("c rejoin", "against release rate")
}
