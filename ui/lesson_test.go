package ui_test

import (
	"image"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/lesson"
)

const twoTasks = `
[[step]]
title = "Which way?"
text = "At {rate} it goes {pathway}.\nThink first."
rate = 1e-2
view = "motion"
ask = "pathway"

[[step]]
title = "Be late"
goal = "min1=0.95"
sliders = ["rate"]
view = "explore"

[[step]]
title = "The end"
`

// results matches what only a solved release puts on screen.
var results = regexp.MustCompile(`This release|Quasi-static|Δsnap|overtakes|State [BCD]|goes A|Exported|playing`)

func TestNothingGivesAnOpenQuestionAway(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, withLesson(t, twoTasks)).shows("At 1e-2 it goes ?.", "State A at Δ = 0.5000", "▸ ○ A→B→D")
	if e.find("Think first.").X != 2 {
		t.Errorf("the line break is lost:\n%s", e.screen())
	}
	waiting := e.screen()
	for _, name := range everyKey() {
		if !strings.Contains(" enter esc n q t ? a ", " "+name+" ") {
			e.press(name)
		}
		if found := results.FindString(e.text()); found != "" {
			t.Fatalf("%s shows %q:\n%s", name, found, e.screen())
		}
	}
	for y := range 24 {
		e.drag(image.Pt(25, y))
		e.send(tea.MouseWheelMsg{X: 25, Y: y, Button: tea.MouseWheelUp})
	}
	if e.press("down up").screen() != waiting {
		t.Errorf("something has moved:\n%s", e.screen())
	}
	e.press("esc").shows("This release A→B→D") // the file's own release, and not the question's
}

func TestAGuessPlaysTheReleaseAndSaysWhy(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, withLesson(t, twoTasks))
	e.press("enter").shows(`Not quite. The answer is "A→C→D`, "unit 2 overtakes it", "playing", "This release A→C→D")
	e.press("up home").shows("Before the sliders moved", "This release A→B→D")
	e.press("n N").drag(e.find("○ A→C→D"))
	e.shows(`Right. The answer is "A→C→D`)
}

func TestEveryChoiceFitsASmallWindow(t *testing.T) {
	t.Parallel()
	var choices []string
	for _, letter := range "abcdefgh" {
		choices = append(choices, strings.Repeat(string(letter), 64))
	}
	text := "[[step]]\ntext = '" + strings.Repeat("Many words. ", 200) + "'\nanswer = 8\nchoices = ['" +
		strings.Join(choices, "', '") + "']"
	e := open(t, 80, 24, withLesson(t, text)).shows(choices...)
	for _, size := range []tea.WindowSizeMsg{{Width: 40, Height: 14}, {Width: 60, Height: 17}, {Width: 200, Height: 15}} {
		e.send(size)
		e.press("up").shows("▸ ○ hhh").press("down").shows("▸ ○ aaa")
	}
}

func TestAGoalSaysWhatIsWrongAndWhenItIsMet(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, withLesson(t, twoTasks)).press("n")
	e.shows("Not yet: min1 is 0.851,", "0.95 to within 5%", "▸ release rate")
	e.press("enter 2.5e-3 enter").shows("Not yet: min1 is 0.89")
	e.press("enter 4e-3 enter").shows("You did it: min1 is 0.91")
}

func TestOnlyTheListedSlidersMove(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, withLesson(t, twoTasks)).press("n")
	for _, keys := range []string{"i", "d", "w", "P down enter", "u r", "up", "g right left g"} {
		e.press(keys).shows("fixed 0.002 This release A→B→D Δsnap 0.8512 0.8720")
	}
	e.press("5").drag(image.Pt(30, 5)) // on the map, which would move K12 too
	e.shows("fixed 0.002 This release A→B→D Δsnap 0.8512 0.8720", "holds that fixed")
	e.press("esc i").shows("3 units")
}

func TestALessonResumesAndListsItsSteps(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, withLesson(t, twoTasks))
	e.press("n esc").lacks("Be late")
	e.press("t").shows("2/3 Be late")
	e.press("t").shows("1 Which way?", "▸ 2 Be late", "The tour").press("down enter").shows("3/3 The end")
	e.press("n").shows("That was the last step").press("t").shows("1/3 Which way?")
	e.press("t end enter").shows(lesson.BuiltIn(lesson.Names[len(lesson.Names)-1]).Step(1).Title)
}

func TestANoticeLeavesTheStepsTextInPlace(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, withLesson(t, "[[step]]\ntext = 'Read this.'"))
	e.press("y").shows("Copied", "Read this.")
}

func TestAQuestionOfTheStateIsSettledByItsDrive(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, withLesson(t, "[[step]]\ntitle = 'Where?'\nask = 'state'\nturn = 0.86"))
	e.press("enter").shows("This pulse").lacks("This release")
}
