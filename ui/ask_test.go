package ui_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
	"snapscope/sim"
	"snapscope/ui"
)

// measured gives an explorer the snap points of the paper's units at K12 = 0.01 and Υ = 0.7.
func measured(t *testing.T) func(*ui.Options) {
	t.Helper()
	structure, _ := setup.Default(setup.Paper).Pair()
	structure.K12 = 0.01
	truth, err := sim.New(structure)
	if err != nil {
		t.Fatal(err)
	}
	text := "rate,damping,zero1,zero2\n"
	for _, rate := range []float64{1e-5, 1e-4, 3e-4, 1e-3, 3e-3} {
		r, err := truth.Release(t.Context(), 0.7, rate)
		if err != nil {
			t.Fatal(err)
		}
		text += fmt.Sprintf("%g,0.7,%.6f,%.6f\n", rate, r.Units[0].Zero.Delta, r.Units[1].Zero.Delta)
	}
	data, err := table.FromText(text).For(setup.Default(setup.Paper))
	if err != nil {
		t.Fatal(err)
	}
	return func(o *ui.Options) { o.Data = &data }
}

func TestASliderGlidesToTheWantedValue(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24).press("v").shows("critical rate now 1.34e-3")
	e.tap("down enter 5e-4 enter")
	e.shows("Moving K12 until the critical rate is 5e-4", "esc cancel")
	passed := map[string]bool{}
	e.until("the answer", func() bool {
		_, rest, _ := strings.Cut(e.text(), "coupling K12 ")
		passed[strings.Fields(rest)[1]] = true
		return strings.Contains(e.text(), "At K12 = ")
	})
	if len(passed) < 5 {
		t.Errorf("the slider jumped, by way of %v", passed)
	}
	e.press("").press("v").shows("critical rate now 5e-4")
	e.press("esc u").shows("0.002 This release").press("u").shows("Nothing to undo")
}

func TestASearchThatFailsOrIsCancelledLeavesNoTrace(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24)
	before := e.screen()
	for keys, says := range map[string]string{
		"v down enter 0.9 enter":            "The closest is 0.00139",
		"v down enter 5e-4 enter esc":       "cancelled",
		"v down enter 5e-4 enter u":         "cancelled",
		"v enter BAD enter":                 `"BAD" is not a pathway`,
		"k v up enter delta_a=0.85 enter j": "it does not depend on rate",
		"v up enter quartic=1 enter":        `"quartic" is no result`,
		"F":                                 "Start snapscope with --data",
		"v down enter 5e-4 enter right u":   "0.002 This release",
	} {
		e.tap(keys)
		e.awaits(says)
		if e.press("esc").screen() != before || e.quit {
			t.Errorf("%q leaves:\n%s", keys, e.screen())
		}
	}
}

func TestAskingForAnOrderAndAState(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, starting(setup.Default(setup.ThreeUnits))).press("k v")
	e.lacks("quasi-static order")
	e.tap("enter 2>3>1 enter")
	e.awaits("the order is 2>3>1, and stays so within")
	e.press("").shows("This release 2>3>1")

	e = open(t, 80, 24, inMemory)
	e.tap("kk v enter D enter")
	e.awaits("At turn = ")
	e.press("").shows("This pulse ends in D")
}

func TestFittingFindsTheTruthAndCanBeUndone(t *testing.T) {
	t.Parallel()
	e := open(t, 120, 36, measured(t)).shows("F fit")
	e.press("5 F").shows("[x] K12", "[x] damping", "[ ] K2s")
	e.tap("enter")
	e.awaits("Fitted")
	k12, damping := e.number("K12 ="), e.number("damping =")
	if math.Abs(k12/0.01-1) > 0.01 || math.Abs(damping/0.7-1) > 0.01 {
		t.Errorf("K12 is %g and the damping %g", k12, damping)
	}
	e.press("").shows("measured").lacks("hidden")
	e.press("u").shows("0.002 This release A→B→D Δsnap 0.8512")
	e.press("F space j space enter").shows("Nothing was fitted")
	e.press("d F").shows("of more units than the assembly")
}
