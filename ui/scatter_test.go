package ui_test

import (
	"testing"

	"snapscope/internal/files/setup"
)

func TestScatterTurnsThePathwayIntoOdds(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24, starting(setup.Default(setup.ThreeUnits)))
	e.press("g").shows("scatter", "off").lacks("odds")
	e.press("jjjjj enter 45 enter").shows("45% is out of range")
	e.press("esc enter 2 enter").shows("The odds in 1000 builds", "90% of the builds", "2>1>3", "matters most")
	if share := e.number("every part,"); share < 70 || share > 85 {
		t.Errorf("%g%% of the builds keep the order", share)
	}
	e.press("y").shows("--scatter=2%")
	e.press("home").shows("off", "Each unit's fall").lacks("builds")
}

func TestScatterOfADriveGivesTheOddsOfItsStates(t *testing.T) {
	t.Parallel()
	s := setup.Default(setup.MemoryPreset)
	s.Scatter.Parts = 0.001
	open(t, 80, 24, starting(s)).press("7").shows("all 1000 builds give C")
}
