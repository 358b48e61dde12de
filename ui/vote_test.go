package ui_test

import (
	"bytes"
	"runtime"
	"strings"
	"testing"
	"time"

	"snapscope/internal/files/setup"
	"snapscope/internal/testing/console"
	"snapscope/ui"
)

// tell passes the presenter's latest moment to students.
func (h *lectureHall) tell(students ...*explorer) {
	for _, e := range students {
		e.send(h.latest)
		e.settle()
	}
}

func TestAClassVotesTwiceAndSeesTheReveal(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	ann, bob, late := h.student(), h.student(), h.student()
	ann.press("down enter").shows("following", "● A→D").press("down enter").shows("● A→C→D", "○ A→D")
	bob.press("enter")
	h.lecturer.awaits("3 here · 3 follow · 2 voted")
	h.lecturer.lacks("█")

	h.lecturer.press("b")
	h.tell(ann, bob, late)
	late.shows("│█", "The class votes").lacks("(correct)")
	h.lecturer.press("v").shows("round 2", "0 voted").lacks("█")
	h.tell(ann, bob, late)
	ann.lacks("● A")
	for _, e := range []*explorer{ann, late} {
		e.press("up enter")
	}
	bob.press("enter")

	h.lecturer.press("space") // before its count has caught up
	late.press("up enter").shows("not counted")
	h.tell(ann, bob, late)
	h.lecturer.shows(`The answer is "A→C→D`, "(correct)", "2 (was 1)", "1 (was 1)", "0 (was 0)", "playing")
	ann.shows("following", `Right. The answer is "A→C→D`, "2 (was 1)", "This release A→C→D")
	bob.shows("following", "Not quite")
}

func TestNoKeyTakesAStudentOutOfAVote(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	student := h.student()
	for _, name := range everyKey() {
		if name != "q" && name != "?" {
			student.press(name).shows("following")
		}
		if found := results.FindString(student.text()); found != "" {
			t.Fatalf("%s shows %q:\n%s", name, found, student.screen())
		}
	}
	student.send(h.latest.Unattended())
	student.shows("Votes still count").press("enter").shows("following").press("esc").shows("c rejoin")
}

func TestAQuestionCallsInThoseWhoBrokeAway(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	h.lecturer.press("n n")
	student := h.student().press("enter 0.03 enter").shows("c rejoin")
	h.lecturer.press("t home enter")
	h.tell(student)
	student.shows("following", "The class votes", "u gets your own work back")
	h.lecturer.press("space")
	h.tell(student)
	student.press("u").shows("3e-2 Δc", "3/3 The end")
}

func TestEachStudentWorksOnAGoalUntilCalledBack(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	ann, bob := h.student(), h.student()
	h.lecturer.press("n")
	h.tell(ann, bob)
	ann.shows("c rejoin", "Not yet").press("enter 1e-2 enter").shows("You did it").press("home")
	h.lecturer.awaits("2 here · 0 follow · 1 met the goal")
	late := h.student()
	late.settle()
	late.shows("c rejoin", "Not yet")

	h.lecturer.press("enter 1e-2 enter")
	bob.send(h.latest.Unattended()) // the presenter drops out, and comes back
	h.tell(bob)
	bob.shows("Not yet", "c rejoin")
	h.lecturer.shows("C call back").press("C")
	h.tell(ann, bob)
	bob.shows("following", "You did it")
	h.lecturer.awaits("2 follow · 1 met the goal")
	h.lecturer.press("n")
	h.tell(late)
	late.shows("following", "3/3 The end")
}

func TestAPresenterTakesUpTheRoundThatWasLeft(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	student := h.student().press("enter")
	again := open(t, 80, 24, withLesson(t, twoTasks), func(o *ui.Options) {
		o.Seat = &ui.Seat{Class: h.class, Resume: h.latest, Broadcast: func(l ui.Lecture) { h.latest = l }}
	})
	again.shows("1 voted", "Press c to broadcast again").press("space")
	h.tell(student)
	if student.shows("Not quite"); !strings.Contains(student.text(), "█ 1") {
		t.Errorf("the vote is lost:\n%s", student.screen())
	}
}

// solving reports whether any explorer's session is at work, so only a test that runs alone can ask.
func solving() bool {
	stacks := make([]byte, 1<<20)
	return bytes.Contains(stacks[:runtime.Stack(stacks, true)], []byte("background.(*job).run"))
}

// The odds of 64 units take minutes on all cores.
func TestFollowingOrAVoteStopsAStudentsWork(t *testing.T) {
	for name, rejoin := range map[string]func(*lectureHall, *explorer){
		"following": func(_ *lectureHall, student *explorer) { student.tap("c") },
		"a vote": func(h *lectureHall, student *explorer) {
			h.lecturer.press("t")
			student.send(h.latest)
		},
	} {
		h := openLecture(t, starting(setup.Default(setup.ThreeUnits)))
		student := h.student()
		student.tap("g jjjj enter 2 enter jjjjj end")
		student.awaits("64 units")
		if !solving() {
			t.Fatalf("%s: the student has no work to stop:\n%s", name, student.screen())
		}
		rejoin(h, student)
		student.shows("following")
		for began := time.Now(); solving(); time.Sleep(time.Millisecond) {
			if time.Since(began) > console.Patience {
				t.Fatalf("%s leaves the student's work running", name)
			}
		}
	}
}
