package main

import (
	"testing"

	"snapscope/internal/setup"
	"snapscope/ui"
)

func TestCopyGivesACommandOrAFile(t *testing.T) {
	e := open(t, 120, 36, func(o *ui.Options) { o.Setup = setup.Default(setup.ThreeUnits) })
	e.press("y").shows("Copied: snapscope --preset=three-units")

	four, err := setup.Default(setup.ThreeUnits).WithCopyOfUnit(2)
	if err != nil {
		t.Fatal(err)
	}
	e = open(t, 120, 36, func(o *ui.Options) { o.Setup = four })
	e.press("y").shows("Only a file can hold this setup")
	e.press("P up enter y").shows("Copied: snapscope --preset=coupling")
}
