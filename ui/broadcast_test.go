package ui_test

import (
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
	"unsafe"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/lesson"
	"snapscope/ui"
)

// lectureHall hands a presenter's lectures to students when a test says so.
type lectureHall struct {
	t        *testing.T
	lecturer *explorer
	latest   ui.Lecture
	class    *lesson.Class
	students int
	adjust   []func(*ui.Options) // for all
}

func openLecture(t *testing.T, adjust ...func(*ui.Options)) *lectureHall {
	h := openHall(t, adjust...)
	h.lecturer.press("c")
	return h
}

// openHall has a presenter who does not broadcast yet.
func openHall(t *testing.T, adjust ...func(*ui.Options)) *lectureHall {
	h := &lectureHall{t: t, adjust: adjust, class: lesson.NewClass(nil)}
	h.class.Lead(true)
	h.lecturer = open(t, 120, 36, append(adjust, func(o *ui.Options) {
		o.Seat = &ui.Seat{Class: h.class, Broadcast: func(l ui.Lecture) { h.latest = l }}
	})...)
	return h
}

func (h *lectureHall) student(adjust ...func(*ui.Options)) *explorer {
	lectures := make(chan ui.Lecture)
	h.t.Cleanup(func() { close(lectures) })
	h.students++
	name := strconv.Itoa(h.students)
	standing := h.class.Enter(lesson.Identity(name), lesson.Connection(name))
	seated := func(o *ui.Options) { o.Seat = &ui.Seat{Lectures: lectures, Student: standing} }
	e := open(h.t, 80, 24, append(slices.Concat(h.adjust, adjust), seated)...)
	e.send(h.latest)
	return e
}

// show has the students draw a new moment with an unchanged state, in the order given.
func (h *lectureHall) show(students ...*explorer) (frames []string) {
	h.lecturer.press("c c")
	for _, e := range students {
		e.send(h.latest)
		frames = append(frames, e.frame)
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
	keys := everyKey()
	for _, view := range []string{"1", "2", "i 2"} {
		h.lecturer.press(view + " right")
		still := h.student()
		for _, name := range append(keys, "] c", "+ c", "g up", "home; p c") {
			busy := h.student()
			for keys := range strings.SplitSeq(name, ";") {
				busy.tap(keys)
				busy.awaitParts(background.StaticsPart | background.RunPart | background.DrivePart) // a map takes long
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

// body returns a frame with its colours, less the header and the footer, which tell each viewer's own role and keys.
func (e *explorer) body() string {
	frame := e.frame
	if strings.Contains(e.screen(), "The class votes") { // a student's cursor is their own
		frame = strings.Replace(e.screen(), "▸ ○", "  ○", 1)
	}
	rows := strings.Split(frame, "\n")
	return strings.Join(rows[1:len(rows)-1], "\n")
}

var privateRemark = regexp.MustCompile("The class is voting|Nobody has voted")

func TestAFollowerSeesWhatThePresenterSees(t *testing.T) {
	t.Parallel()
	keys := slices.DeleteFunc(everyKey(), func(name string) bool {
		// These quit, stop the broadcast, set one terminal's characters, make 64 units, or are private.
		return slices.Contains([]string{"q", "c", "a", "end", "?"}, name)
	})
	keys = append(keys, "esc", "esc", "enter") // or most keys would fall into dialogs
	random := rand.New(rand.NewPCG(17, 0))
	h := openLecture(t)
	student := h.student(func(o *ui.Options) { o.Window = ui.Window{Width: 120, Height: 36} })
	var pressed []string
	for range 200 {
		pressed = append(pressed, keys[random.IntN(len(keys))])
		h.lecturer.tap(pressed[len(pressed)-1])
		h.lecturer.send(tea.WindowSizeMsg{Width: 120, Height: 36}) // which draws at once, answered or not
		if random.IntN(4) == 0 {
			h.lecturer.until("a path", func() bool {
				stale, settled := h.lecturer.model.Progress()
				return settled || stale&(background.RunPart|background.DrivePart|background.StaticsPart) == 0
			})
			h.lecturer.send(tea.WindowSizeMsg{Width: 120, Height: 36})
		}
		student.send(h.latest)
		if strings.Contains(student.screen(), "your turn") || privateRemark.MatchString(h.lecturer.screen()) {
			continue
		}
		if student.body() != h.lecturer.body() {
			t.Fatalf("after %v:\n%s\n%s", pressed, h.lecturer.screen(), student.screen())
		}
	}
}

func TestAStudentFollowsUntilTheyChangeSomethingOrItEnds(t *testing.T) {
	t.Parallel()
	h := openLecture(t)
	for _, keys := range []string{"right", "space", "+", "g", "w", "2"} {
		h.student().press("? esc y a").shows("following").press(keys).shows("c rejoin")
	}
	student := h.student()
	student.send(ui.Lecture{})
	student.lacks("following")
}

func TestAFollowerResetsToThePresentersStep(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, "[[step]]\ntitle = 'One'\nk12 = 0.1\n[[step]]\ntitle = 'Two'\nk12 = 0.02\nslider = 'rate'"))
	student := h.student()
	h.lecturer.press("n")
	student.send(h.latest)
	student.shows("▸ release rate").press("right up up right r").shows("2/2 Two", "0.02 This release")
}

func TestAFollowersNoticesGiveWay(t *testing.T) {
	t.Parallel()
	h := openLecture(t)
	student := h.student()
	student.press("y").shows("Copied")
	h.lecturer.press("right")
	student.send(h.latest)
	student.lacks("Copied")

	student.send(ui.Lecture{})
	student.press("c").shows("Nobody is presenting").send(h.latest)
	student.shows("following").lacks("Nobody is presenting")
}

func TestAFollowerCannotMoveThePresentersWalls(t *testing.T) {
	t.Parallel()
	h := openLecture(t)
	h.lecturer.press("w")
	student := h.student()
	student.lacks("move the walls")
	student.press("left").shows("following", "Press w", "0.002 By hand")
	student.press("w").shows("c rejoin", "move the walls")
}

func TestAStudentGetsTheirOwnWorkBack(t *testing.T) {
	t.Parallel()
	h := openLecture(t)
	lecture := h.latest
	h.latest = ui.Lecture{}
	student := h.student().press("2 enter 0.03 enter")
	student.send(lecture)
	student.shows("following", "Press u to get your own work back", "0.002 This release")
	student.press("right u").shows("0.002 This release")
	student.press("u").shows("c rejoin", "0.03 This release", "paused")
}

// everyKey returns one key for each binding that the harness can press.
func everyKey() []string {
	var keys []string
	for _, field := range reflect.ValueOf(keymap()).Fields() {
		for _, name := range field.Interface().(key.Binding).Keys() {
			if _, named := namedKeys[name]; named || utf8.RuneCountInString(name) == 1 {
				keys = append(keys, name)
				break
			}
		}
	}
	return keys
}
