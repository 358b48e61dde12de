package main

import (
	"testing"

	"snapscope/internal/setup"
	"snapscope/truss"
	"snapscope/ui"
)

// rig has 0.1 m as its unit of length, 0.01 s of time and 10 m/s of speed.
const rig = "[physical]\nl0 = 0.1\nm = 0.02\nk1s = 200\n"

// withFile starts an explorer on the text of a setup file.
func withFile(t *testing.T, text string) func(*ui.Options) {
	t.Helper()
	file, err := setup.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return func(o *ui.Options) { o.File, o.Setup = file, setup.Resolve(setup.Layer{}, file) }
}

// An unknown criterion fails the search alone, and at once.
func TestFailedSearchIsNotShownAsNoCrossing(t *testing.T) {
	e := open(t, 120, 36, withFile(t, rig), func(o *ui.Options) { o.Setup.Criterion = truss.Criterion("neither") })
	e.shows("The search for a crossing failed", "the search for the critical speed failed").lacks("no rate")

	e = open(t, 120, 36, withFile(t, "k12 = 0.5\n"+rig))
	e.shows("The snap points cross at no rate", "critical speed none").lacks("failed")
}
