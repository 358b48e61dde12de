package ui_test

import (
	"fmt"
	"image"
	"math"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/files/setup"
	"snapscope/ui"
)

func onStack(o *ui.Options) { o.Setup = setup.Default(setup.Stack) }

// loaded is one unit under a load, whose fold is at the peak of its force, depth·2/√27.
const loaded = `version = 3
damping = 1
rate = 1e-4
delta0 = 0
delta_end = 1
[law.well]
force = "depth*(y^3 - y)"
range = [-1.5, 1.5]
start = -1
depth = 1
[[unit]]
law = "well"
load = 1
`

func foldAt(depth float64) string { return fmt.Sprintf("fold %.4f", depth*2/math.Sqrt(27)) }

func (e *explorer) paste(text string) *explorer {
	e.send(tea.PasteMsg{Content: text})
	e.settle()
	return e
}

// choose goes down to the slider with a symbol.
func (e *explorer) choose(symbol string) *explorer {
	e.t.Helper()
	for tries := 0; tries < 20 && !strings.Contains(e.text(), "▸ "+symbol); tries++ {
		e.press("down")
	}
	return e.shows("▸ " + symbol)
}

func TestAFormulaIsSeenAsItIsTyped(t *testing.T) {
	e := open(t, 80, 24, withFile(t, loaded)).shows(foldAt(1), "own rig")
	e.press("g enter").shows("force = depth*(y^3 - y)")
	e.paste("2·(y³ − y)").shows(foldAt(2), "enter set")
	e.press("esc").shows(foldAt(1), "force depth*(y^3 - y)")

	e.press("enter end /sqrt(4) enter").shows(foldAt(0.5), "force depth*(y^3 - y)/sqrt(4)")
	e.press("u").shows(foldAt(1))
	e.press("u").shows("Nothing to undo")
}

func TestAWrongFormulaLeavesTheLastGoodOne(t *testing.T) {
	for text, cause := range map[string]string{
		"y^3-2y":                   `column 6, "y^3-2▸y": a * is missing before y`,
		"y^3-y*c":                  "c is unknown",
		"y":                        "no peak and valley",
		"sqrt(y-9)":                "not a finite number",
		strings.Repeat("y+", 1500): "the limit is 2000",
	} {
		e := open(t, 120, 36, withFile(t, loaded))
		e.press("g enter").paste(text).press("enter").shows("stays as it was", cause, foldAt(1)).lacks("the range")
		e.press("esc").shows("force depth*(y^3 - y)", foldAt(1))
	}
	// The cursor goes to the fault, and a good formula on the way to a wrong one is not kept.
	e := open(t, 120, 36, withFile(t, loaded))
	e.press("g enter 2*y^3-2*y").shows(foldAt(2))
	e.press("y enter").shows("yy is unknown", foldAt(1))
	e.press("right * enter").shows("force 2*y^3-2*y*y")
}

func TestALawsParameterHasASliderThatStaysStill(t *testing.T) {
	e := open(t, 120, 36, withFile(t, loaded))
	e.press("g down right right").shows("▸ depth", foldAt(1.2))
	e.press("end end").shows(foldAt(2))
	e.press("enter 2.5 enter").shows(foldAt(2.5)) // the track now lies around this
	start := e.find("▸ depth").Add(image.Pt(17, 0))
	e.drag(start.Add(image.Pt(20, 0)), start.Add(image.Pt(10, 0)), start.Add(image.Pt(90, 0)), start.Add(image.Pt(91, 0)))
	if row := regexp.MustCompile(`depth ━+● (\S+)`).FindStringSubmatch(e.text()); row == nil || row[1] != "5" {
		t.Errorf("the drag gave %q\n%s", row, e.screen())
	}
}

func TestEachUnitOfARigHasItsOwnSliders(t *testing.T) {
	e := open(t, 80, 24, onStack).press("g").shows("strength.1", "mass 1 m1", "Δend")
	e.lacks("potential")
	e.press("} down down down enter 3 enter").shows("strength.2", "2 of 3")
	if !regexp.MustCompile(`▸ mass 2 m2 \S+ 3 `).MatchString(e.text()) {
		t.Errorf("the mass is not 3:\n%s", e.screen())
	}
	e.press("d").shows("2 of 2", "A→").press("{").shows("strength.1")
	e.press("d").shows("1 unit").lacks("chosen")
}

func TestALongColumnOfSlidersTurnsItsPage(t *testing.T) {
	text := strings.Replace(loaded, "depth = 1", "depth = 1\np = 1\nq = 1\nr = 1\ns = 1\na_very_long_name_indeed = 1", 1)
	text = strings.Replace(text, "depth*", "depth*p*q*r*s*a_very_long_name_indeed*", 1)
	e := open(t, 80, 24, withFile(t, text)).press("g").shows("a_very_lon…eed", "↓")
	e.lacks("mass")
	e.drag(e.find("↓a_very"))
	e.shows("▸↑mass 1 m1", "load 1 f1").lacks("  depth ")
}

func TestTheRangeOfTheControlKeepsRising(t *testing.T) {
	e := open(t, 120, 36, withFile(t, loaded))
	e.press("g").choose("Δend").press("enter 0 enter").shows("0 is out of range", foldAt(1))
}

func TestNothingSpeaksOfWallsOrTrussesInARig(t *testing.T) {
	words := regexp.MustCompile(`(?i)wall|truss|separation|quartic`)
	for name, with := range map[string]func(*ui.Options){"grip": onStack, "load": withFile(t, loaded)} {
		e := open(t, 120, 36, with)
		for _, keys := range []string{"1", "g", "g 2", "3", "4", "6", "?", "esc 2 v enter", "esc w", "up"} {
			if word := words.FindString(e.press(keys).text()); word != "" {
				t.Errorf("%s, after %s, says %q:\n%s", name, keys, word, e.screen())
			}
		}
		e.shows("move the "+name, "▸ "+name+" 0.00")
	}
}

func TestTheCouplingOfALoneUnitIsUnused(t *testing.T) {
	open(t, 80, 24, withFile(t, loaded)).shows("unused", "▸ drive rate").press("down right").shows("there are none")
}
