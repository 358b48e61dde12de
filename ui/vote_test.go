package ui_test

import (
	"bytes"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"snapscope/internal/background"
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

func TestAQuestionThatThePresenterTriedAloneIsAskedAnew(t *testing.T) {
	t.Parallel()
	h := openHall(t, withLesson(t, twoTasks))
	student := h.student()
	h.lecturer.shows("c open the vote").press("enter").shows("The answer is")
	h.lecturer.press("c").lacks("The answer is")
	h.tell(student)
	student.shows("following", "enter vote").lacks("The answer is")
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
	student.shows("Votes still count").press("enter esc n").shows("following", "change your vote")
	h.class.Adjourn()
	student.send(ui.Lecture{})
	student.press("enter").shows("Not quite")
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
	student.press("u").shows("─ 3e-2", "3/3 The end")
}

func TestEachStudentWorksOnAGoalUntilCalledBack(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	ann, bob := h.student(), h.student()
	h.lecturer.press("n")
	h.tell(ann, bob)
	ann.shows("your turn", "Not yet").press("enter 1e-2 enter").shows("You did it").press("home")
	h.lecturer.awaits("2 here · 0 follow · 1 met the goal")
	late := h.student()
	late.settle()
	late.shows("your turn", "Not yet")

	h.lecturer.press("enter 1e-2 enter")
	bob.send(h.latest.Unattended()) // the presenter drops out, and comes back
	h.tell(bob)
	bob.shows("Not yet", "your turn")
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

const twoQuestions = twoTasks + `
[[step]]
title = "A secret"
choices = ["this", "that"]
answer = 2
`

func TestNoStudentGetsAheadOfThePresenter(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoQuestions))
	h.lecturer.press("c")
	student := h.student().shows("Wait for the presenter")
	for _, keys := range []string{"enter", "n enter", "t down enter", "esc"} {
		student.press(keys).shows("1/4 Which way?").lacks("The answer is")
	}
	student.drag(student.find("○ A→C→D"))
	student.shows("yet to open").lacks("The answer is")

	h.lecturer.press("c n n") // past the first question, without its answer
	h.tell(student)
	for _, keys := range []string{"n", "N", "t down enter", "t home enter", "t end enter"} {
		student.press(keys).shows("yet to open", "3/4 The end")
	}
	student.press("t").shows("4 (not open yet)").lacks("A secret")
	student.press("esc esc u u u").shows("This release A→B→D")

	h.lecturer.press("n")
	h.tell(student)
	h.lecturer.press("space")
	h.tell(student)
	student.press("N n enter").shows("Not quite")
	h.class.Lead(false)
	student.press("t home enter").press("enter").shows(`The answer is "A→C→D`)
}

func TestGoingBackFindsTheVotes(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	ann := h.student().press("up enter")
	h.lecturer.press("n")
	h.tell(ann)
	ann.press("enter 2e-3 enter")
	h.lecturer.press("N").shows("1 voted").lacks("round 2")
	h.tell(ann)
	ann.shows("following", "● A→C→D")

	h.lecturer.press("space n")
	h.tell(ann)
	ann.shows("your turn", "2e-3")
	h.lecturer.press("N").shows("(correct)", "█ 1")
	h.tell(ann)
	ann.shows("Right.")
	h.lecturer.press("v").shows("round 2", "0 voted").lacks("(correct)")
	h.tell(ann)
	ann.press("esc").shows("following").lacks("● A")
}

const deadHeat = "[[step]]\ntitle = 'Tie'\ngoal = 'pathway=AD'\nsliders = ['rate']\nview = 'explore'\n"

func TestAGoalWithholdsItsAnswerUntilItIsMet(t *testing.T) {
	t.Parallel()
	answer := regexp.MustCompile(`1\.3\d*e-3|A→D`)
	e := open(t, 120, 36, withLesson(t, deadHeat))
	for _, keys := range []string{"v", "F"} {
		e.press(keys).shows("Searches are off")
	}
	for _, view := range "6521" {
		shown := strings.Replace(e.press(string(view)).text(), "the goal is A→D", "", 1)
		if found := answer.FindString(shown); found != "" {
			t.Errorf("view %c shows %q:\n%s", view, found, e.screen())
		}
	}
	if e.press("enter 1.34e-3 enter").shows("You did it").press("home"); !strings.Contains(e.text(), "critical 1.3") {
		t.Errorf("the answer is still withheld:\n%s", e.screen())
	}
	e.press("v").shows("to set the")
}

func TestAStudentCannotFetchAGoalsAnswer(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, "[[step]]\ntitle = 'Start'\n"+deadHeat))
	student := h.student().press("enter 0.03 enter")
	h.lecturer.press("n enter 1.34e-3 enter").shows("You did it")
	h.tell(student)
	for _, keys := range []string{"c", "u", "u", "esc", "N", "n", "t", "f esc esc", "g esc esc", "v"} {
		student.press(keys).shows("your turn", "2/2 Tie", "Not yet").lacks("1.34e-3")
	}
	h.lecturer.awaits("0 follow · 0 met")
	student.press("enter 1.3e-3 enter").shows("You did it").press("esc").lacks("2/2 Tie")
	h.lecturer.awaits("1 met")
}

func TestTheRevealComesFirstInASmallWindow(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	student := h.student(func(o *ui.Options) { o.Window = ui.Window{Width: 60, Height: 18} })
	whole := []string{"A→B→D: unit 1 falls, then unit 2", "A→D: no stop in B or C", "A→C→D: unit 2 falls, then unit 1"}
	student.shows(whole...).shows("State A").press("enter")
	h.lecturer.press("space")
	h.tell(student)
	student.shows(whole...).shows("State A", "█ 1", "Not quite").lacks("damping")
}

func TestThePresentersHelpIsPrivateAndTrue(t *testing.T) {
	t.Parallel()
	h := openLecture(t, withLesson(t, twoTasks))
	student := h.student()
	h.lecturer.press("?").shows("v take another vote", "b show or hide the votes", "space reveal", "c end the broadcast")
	h.lecturer.lacks("slider")
	h.tell(student)
	student.shows("The class votes").lacks("Help")
	student.press("?").shows("enter give that answer")
	for _, idle := range []string{"previous step", "leave", "broadcast", "export"} {
		student.lacks(idle)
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
		// The keys alone put the size on screen. Only the statics show that the session has begun.
		student.until("the statics of 64 units", func() bool {
			stale, _ := student.model.Progress()
			return stale&background.StaticsPart == 0
		})
		student.shows("64 units")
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
