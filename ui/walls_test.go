package ui_test

import (
	"image"
	"strings"
	"testing"
	"time"

	"snapscope/internal/files/setup"
	"snapscope/ui"
)

func inMemory(o *ui.Options) { o.Setup, o.View = setup.Default(setup.MemoryPreset), setup.Memory }

// findInMap returns the cell of a region's label in the right half of the screen.
func (e *explorer) findInMap(label string) image.Point {
	e.t.Helper()
	for y, line := range strings.Split(e.screen(), "\n") {
		cells := []rune(line)
		for x := len(cells) / 2; x < len(cells) && strings.HasPrefix(line, "│"); x++ {
			if string(cells[x]) == label {
				return image.Pt(x, y)
			}
		}
	}
	e.t.Fatalf("the map has no %s:\n%s", label, e.screen())
	return image.Point{}
}

func TestAClickOnTheMemoryMapWritesThatState(t *testing.T) {
	t.Parallel()
	e := open(t, 120, 36, inMemory).shows("This pulse ends in C", "turn", "hold")
	for _, state := range []string{"A", "B", "D"} {
		e.drag(e.findInMap(state))
		e.shows("This pulse ends in " + state)
	}
	e.press("uuu 2 ]]] space").awaits("paused")
	e.shows("State C at Δ = 0.5000")
	e.press("4").shows("Energy at Δ = 0.5000")
	e.press("1").shows("This release").lacks("hold")
}

func TestTheWallsFollowTheMouseAndThenNothingTicks(t *testing.T) {
	t.Parallel()
	e := open(t, 120, 36, inMemory).press("w ]]]").shows("By hand rests in A")
	e.drag(e.find("walls 0.500").Add(image.Pt(15, 0)), image.Pt(500, 0))
	e.awaits("By hand rests in D")
	e.shows("walls 1.100")
	for quiet, ticks := false, 0; !quiet; ticks++ {
		select {
		case msg := <-e.messages:
			e.send(msg)
		case <-time.After(300 * time.Millisecond):
			quiet = true
		}
		if ticks > 10 {
			t.Fatal("it ticks on at rest")
		}
	}
	e.press("w").shows("This drive ends in D")
	e.press("u").shows("This pulse ends in C")
	e.press("w w").shows("This pulse ends in C").press("u").shows("Nothing to undo")
}
