package main

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/ui"
)

// number returns the number that follows text on screen.
func (e *explorer) number(text string) float64 {
	e.t.Helper()
	match := regexp.MustCompile(regexp.QuoteMeta(text) + ` ([-+]?[\d.]*\d(e-\d+)?)`).FindStringSubmatch(e.text())
	if match == nil {
		e.t.Fatalf("no number after %q:\n%s", text, e.screen())
	}
	x, _ := strconv.ParseFloat(match[1], 64)
	return x
}

// unfinished matches a placeholder, or an ellipsis that is not inside a long order.
var unfinished = regexp.MustCompile(`\{\w| …|… `)

// Each step must show what its text claims, and the move that it invites must do what it says.
func TestTourShowsWhatItSays(t *testing.T) {
	e := open(t, 80, 24, func(o *ui.Options) { o.Tour = true })
	check := func(claim string, holds bool) {
		t.Helper()
		if !holds {
			t.Errorf("%s:\n%s", claim, e.screen())
		}
	}
	right := func(n int) *explorer { return e.press(strings.Repeat("l", n)) }
	steps := []func(){
		func() {
			e.shows("State A at", "this release go A→B→D", "▸ Υ")
			e.press("]]] space").awaits("State D")
		},
		func() {
			e.shows("Energy at", "× saddle", "at Δ = 0.8460.", "▸ K12")
			check("K12 postpones the fold", right(3).number("beside it, at Δ =") > 0.847)
		},
		func() {
			e.shows("here makes A→B→D", "past 9.07e-5 and 5.06e-4", "Thresholds")
			right(3).shows("Quasi-static A→D")
			right(5).shows("Quasi-static A→C→D")
		},
		func() {
			delay := e.shows("snaps at Δ = 0.8575", "Y1: fold 0.8463", "A 0.8463").number("which is")
			check("the delay is the reference's", math.Abs(delay-(0.85745085282-0.84626653632)) < 1e-4)
			check("a faster release is later", right(2).number("which is") > 1.5*delay)
		},
		func() {
			e.shows("cross at rate 1.34e-3", "This release A→B→D", "against release rate")
			right(12).shows("This release A→C→D")
		},
		func() {
			check("the slope is near 4/5", math.Abs(e.number("unit 1 is")-4.0/5) < 0.02)
			check("damping lowers it", right(8).number("unit 1 is") < 0.75)
		},
		func() {
			check("the slope is near 2/3", math.Abs(e.shows("Overdamped prefactor").number("unit 1 is")-2.0/3) < 0.02)
		},
		func() {
			e.shows("Pathway over K12", "now 1.34e-3", "out of A→B→D")
			check("coupling lowers the critical rate", right(6).number("rate, now") < 1e-3)
			right(3).shows("This release A→D")
		},
		func() {
			e.shows("this release goes 1>2>3, and a very slow one 1>2>3", "▸ rate")
			right(18).shows("this release goes 3>2>1, and a very slow one 1>2>3")
		},
		func() {
			e.shows("24 units in a chain", "Quasi-static 1+2+3")
			e.press(strings.Repeat("h", 9)).shows("Quasi-static 1>")
		},
		func() {
			e.shows("this pulse leaves C", "▸ turn")
			e.press("end").shows("this pulse leaves D")
			e.press("home").shows("this pulse leaves A")
		},
		func() { e.shows("▸ walls 0.500", "By hand rests in A") },
	}
	if len(steps) != len(setup.Tour()) {
		t.Fatalf("%d steps are checked of %d", len(steps), len(setup.Tour()))
	}
	for i, step := range steps {
		text := setup.Tour()[i].Text
		ending := text[strings.LastIndexAny(text, "}")+1:]
		check("the text is whole", strings.Contains(e.text(), ending) && !unfinished.MatchString(e.text()))
		check("the text is two sentences", strings.Count(text, ". ") == 1)
		step()
		e.press("n")
	}
	e.shows("That was the last step")
}
