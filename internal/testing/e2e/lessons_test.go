package e2e

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"snapscope/internal/lesson"
	"snapscope/internal/testing/console"
)

// learner plays a built-in lesson at 80×24.
type learner struct {
	*console.Process
	t      *testing.T
	lesson *lesson.Lesson
	step   int
}

// unfinished matches a placeholder, or an ellipsis that is not inside a long order.
var unfinished = regexp.MustCompile(`\{\w| …|… `)

// play runs one check on each step.
func play(t *testing.T, name lesson.Name, checks ...func(*learner)) {
	window := small
	window.Dir = t.TempDir()
	p, err := console.Explore(binary, window, nil, "--lesson", string(name))
	must(t, err)
	t.Cleanup(p.Kill)
	l := &learner{Process: p, t: t, lesson: lesson.BuiltIn(name)}
	if len(checks) != len(l.lesson.Steps) {
		t.Fatalf("%d steps are checked of %d", len(checks), len(l.lesson.Steps))
	}
	for i, check := range checks {
		l.step = i + 1
		l.sees(fmt.Sprintf("%d/%d %s", l.step, len(checks), l.lesson.Step(l.step).Title))
		l.reads(l.lesson.Step(l.step).Text)
		check(l)
		l.Type("n")
	}
	l.sees("That was the last step")
}

func (l *learner) sees(texts ...string) *learner {
	l.t.Helper()
	must(l.t, l.Await(texts...))
	return l
}

func (l *learner) press(key string, times int) *learner {
	l.Type(strings.Repeat(key, times))
	return l
}

// reads waits until a text is on screen to its end, with all its values.
func (l *learner) reads(text string) {
	l.t.Helper()
	l.sees(text[strings.LastIndex(text, "}")+1:])
	must(l.t, l.Until(func(screen string) bool {
		_, passage, _ := strings.Cut(screen, l.lesson.Step(l.step).Title)
		return !unfinished.MatchString(passage)
	}))
}

// guesses takes the choice that begins with a text, which must be the right one.
func (l *learner) guesses(choice string) *learner {
	l.t.Helper()
	l.sees("○ " + choice)
	before, _, _ := strings.Cut(l.Screen(), "○ "+choice)
	l.press(console.Down, strings.Count(before, "○ ")).sees("▸ ○ " + choice)
	l.press(console.Enter, 1).sees(`Right. The answer is "` + choice)
	l.reads(l.lesson.Step(l.step).Why)
	return l
}

func (l *learner) meetsGoal() *learner {
	l.t.Helper()
	l.sees("You did it").reads(l.lesson.Step(l.step).Why)
	return l
}

// number waits until the number that follows a text lies between two bounds.
func (l *learner) number(text string, low, high float64) *learner {
	l.t.Helper()
	pattern := regexp.MustCompile(regexp.QuoteMeta(text) + ` ([-+]?[\d.]*\d(e-\d+)?)`)
	err := l.Until(func(screen string) bool {
		match := pattern.FindStringSubmatch(strings.Join(strings.Fields(screen), " "))
		if match == nil {
			return false
		}
		x, _ := strconv.ParseFloat(match[1], 64)
		return low < x && x < high
	})
	if err != nil {
		l.t.Fatalf("no number from %g to %g after %q: %v", low, high, text, err)
	}
	return l
}

// The fold and the snap of unit 1 at a rate of 3e-4, from testdata/folds.csv and releases.csv.
const referenceDelay = 0.85745085282 - 0.84626653632

// The written answers are checked against the read-outs, which come from the solver.
func TestTheTourShowsWhatItSays(t *testing.T) {
	t.Parallel()
	play(t, lesson.Tour,
		func(l *learner) {
			l.guesses("the orange").sees("This release A→B→D", "this pathway is A→B→D", "playing")
			l.press("]", 3).sees("State D").press("[", 3)
		},
		func(l *learner) {
			l.guesses("it flattens").sees("Energy at", "vanishes at Δ = 0.8463", "Folds A 0.8463")
		},
		func(l *learner) {
			l.guesses("well past").number("delay of", referenceDelay-1e-4, referenceDelay+1e-4)
			l.press(console.Right, 2).number("delay of", 1.5*referenceDelay, math.Inf(1))
		},
		func(l *learner) {
			l.guesses("A→C→D").sees("This release A→C→D", "Quasi-static A→B→D", "1e-2")
		},
		func(l *learner) {
			l.sees("Not yet: the pathway is A→B→D").press(console.Right, 6).meetsGoal()
			l.sees("This release A→D", "cross at 1.34e-3")
			l.press(console.Right, 6).sees("Not yet: the pathway is A→C→D")
		},
		func(l *learner) {
			l.guesses("A→D").sees("0.1 This release A→D", "Quasi-static A→D")
			l.press(console.Left, 9).sees("This release A→B→D")
		},
		func(l *learner) {
			l.guesses("C:").sees("This pulse ends in C", "▸ turn")
			l.press("\x1b[4~", 1).sees("This pulse ends in D")
			l.press("\x1b[1~", 1).sees("This pulse ends in A")
		},
		func(l *learner) { l.sees("▸ walls 0.500", "By hand rests in A") }, // see TestTheToursChallengeCanBeWon
		func(l *learner) {
			l.guesses("they fall like dominoes").sees("24 units in a chain", "This release 1>2>3")
		},
		func(l *learner) { l.guesses("3>2>1").sees("stack", "This release 3>2>1", "Quasi-static 1>2>3") },
		func(l *learner) {
			l.sees("Not yet: the order is 1>2>3").press(console.Enter+"8e-3"+console.Enter, 1)
			l.meetsGoal().sees("This release 2>1>3")
		},
	)
}

func TestThePapersLessonShowsWhatItSays(t *testing.T) {
	t.Parallel()
	play(t, lesson.Paper,
		func(l *learner) {
			l.sees("here makes A→B→D", "past 9.07e-5 and 5.06e-4", "Thresholds")
			l.press(console.Right, 3).sees("Quasi-static A→D")
			l.press(console.Right, 5).sees("Quasi-static A→C→D")
		},
		func(l *learner) {
			l.sees("snaps at Δ = 0.8575", "fold 0.8463 + delay").number("which is", referenceDelay-1e-4, referenceDelay+1e-4)
			l.press(console.Right, 2).number("which is", 1.5*referenceDelay, math.Inf(1))
		},
		func(l *learner) {
			l.sees("cross at rate 1.34e-3", "This release A→B→D", "against release rate")
			l.press(console.Right, 7).sees("This release A→D")
			l.press(console.Right, 5).sees("This release A→C→D")
		},
		func(l *learner) {
			l.guesses("4/5").number("unit 1 is", 0.78, 0.82)
			l.press(console.Right, 8).number("unit 1 is", 0, 0.75)
		},
		func(l *learner) {
			l.guesses("2/3").number("unit 1 is", 2.0/3-0.02, 2.0/3+0.02).sees("Overdamped prefactor")
		},
		func(l *learner) { l.sees("uniform", "matched") },
		func(l *learner) {
			l.sees("Pathway over K12", "now 1.34e-3", "Not yet: the critical rate is 1.34e-3")
			l.press(console.Right, 6).number("rate is now", 0, 1e-3)
			l.press(console.Enter+"0.0125"+console.Enter, 1).meetsGoal()
		},
		func(l *learner) {
			l.sees("this release goes 1>2>3, and a very slow one 1>2>3", "▸ release rate")
			l.press(console.Right, 18).sees("this release goes 3>2>1, and a very slow one 1>2>3")
		},
	)
}
