package ui

import (
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

func TestAClickOnTheMapOfALoneArchMovesItsAxis(t *testing.T) {
	before := setup.Default(setup.ArchPreset)
	setup.MountOf(0)[setup.GripColumn].Set(&before, 1)
	shown := background.Snapshot{Map: &background.Map{}}
	shown.Map.Parameter = setup.K12
	after := pointedAt(before, &shown, figure.Map, chart.Point{X: 120, Y: before.Rate})
	if after.K12 != 120 || after.Damping != before.Damping {
		t.Errorf("a click at K12 = 120 gives K12 = %g, and moves the damping from %g to %g",
			after.K12, before.Damping, after.Damping)
	}
}
