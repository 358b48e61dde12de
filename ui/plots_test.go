package ui_test

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

// parameter returns a value from the command that the explorer copies, or 0 if it is the preset's.
func (e *explorer) parameter(name string) float64 {
	e.t.Helper()
	match := regexp.MustCompile(`--` + name + `=(\S+)`).FindStringSubmatch(e.press("y").text())
	if match == nil {
		return 0
	}
	value, _ := strconv.ParseFloat(match[1], 64)
	return value
}

func TestClickOnAnAxisSetsItsParameter(t *testing.T) {
	for keys, name := range map[string]string{"1 tab f": "rate", "3 tab tab f": "k12"} {
		e := open(t, 120, 36).press(keys)
		tick := e.find(" 1e-2 ").Add(image.Pt(3, 0))
		e.drag(image.Pt(tick.X, 10))
		if got := e.parameter(name); !(math.Abs(math.Log10(got/1e-2)) < 0.1) {
			t.Errorf("a click above 1e-2 sets %s to %g:\n%s", name, got, e.screen())
		}
	}
}

func TestOppositeKeysUndoEachOther(t *testing.T) {
	for _, c := range []struct{ view, there, back string }{{"3", ">", "<"}, {"2 .", "...", ",,,"}, {"1", "++", "--"}} {
		e := open(t, 120, 36).press(c.view)
		before := e.screen()
		if e.press(c.there).screen() == before || e.press(c.back).screen() != before {
			t.Errorf("%s does nothing, or %s does not undo it:\n%s", c.there, c.back, e.screen())
		}
	}
}

func TestPinKeepsTheSnapCurves(t *testing.T) {
	t.Chdir(t.TempDir())
	open(t, 120, 36).press("p right e up enter").awaits("Exported")
	files, _ := filepath.Glob("*.csv")
	if len(files) != 1 {
		t.Fatalf("exported %v", files)
	}
	text, err := os.ReadFile(files[0])
	// The reference has unit 1 snap at 0.873881 for the pinned coupling.
	if err != nil || !strings.Contains(string(text), "pinned unit 1,1,0.001,0.87388") {
		t.Errorf("the export lacks the pinned curve (%v)", err)
	}
}

// At an eighth of the speed the approach, from Δ = 0.5 to 0.83, takes 8 s. A busy machine only makes it later.
func TestSlowPlaybackIsNotAheadOfTheClock(t *testing.T) {
	e := open(t, 120, 36).press("2 [[[")
	began := time.Now()
	e.tap("space")
	e.until("some progress", func() bool { return e.number("at Δ =") > 0.505 })
	if got, most := e.number("at Δ ="), 0.5001+0.33*time.Since(began).Seconds()/8; got > most {
		t.Errorf("Δ is %g, where the clock allows %g", got, most)
	}
}
