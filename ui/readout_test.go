package ui_test

import (
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/truss"
	"snapscope/ui"
)

// rig has 0.1 m as its unit of length, 0.01 s of time and 10 m/s of speed.
const rig = "[physical]\nl0 = 0.1\nm = 0.02\nk1s = 200\n"

// withFile starts an explorer on the text of a setup file.
func withFile(t testing.TB, text string) func(*ui.Options) {
	t.Helper()
	file, err := setupfile.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return func(o *ui.Options) { o.File, o.Setup = file, setupfile.Resolve(setup.Layer{}, file) }
}

// An unknown criterion fails the search alone, and at once.
func TestFailedSearchIsNotShownAsNoCrossing(t *testing.T) {
	e := open(t, 120, 36, withFile(t, rig), func(o *ui.Options) { o.Setup.Criterion = truss.Criterion("neither") })
	e.shows("critical rate unknown").press("6")
	e.shows("The search for the critical rate failed", "the search for the critical speed failed").lacks("no critical")

	e = open(t, 120, 36, withFile(t, "k12 = 0.5\n"+rig))
	e.press("6").shows("There is no critical rate", "no critical speed").lacks("failed")
}

// The reference has the snaps at 0.851191 and 0.871952, past folds at 0.846267 and 0.870598,
// and the critical rate at 1.336118e-3.
func TestReadoutsInSIUnits(t *testing.T) {
	open(t, 120, 36, withFile(t, rig)).shows(
		"snaps at 85.12 87.2 mm", "delays 0.4925 0.1355 s", "speed 1e-3 m/s", "critical speed 0.01336 m/s")
}

func TestReadoutsFollowTheCriterion(t *testing.T) {
	open(t, 120, 36, withFile(t, "criterion = 'zero'\n"+rig)).shows(
		"Δsnap 0.8502 0.8717", "critical 0.029 m/s", "snaps at 85.02 87.17 mm", "delays 0.3929 0.1067 s")
}

func TestAReadOutThatMeansNothingGoes(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24)
	e.press("7").shows("This pulse", "fold 1").lacks("Quasi-static A→B→D")
	e.press("w").shows("by hand").lacks("1e-4")
	e.press("w 1 d").shows("This release Δsnap", "Quasi-static fold")
}
