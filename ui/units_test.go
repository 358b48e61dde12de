package ui_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/ui"
)

func TestCopyGivesACommandOrAFile(t *testing.T) {
	e := open(t, 120, 36, func(o *ui.Options) { o.Setup = setup.Default(setup.ThreeUnits) })
	e.press("y").shows("Copied: snapscope --preset=three-units")

	four, err := setup.Default(setup.ThreeUnits).WithUnitAfter(2)
	if err != nil {
		t.Fatal(err)
	}
	e = open(t, 120, 36, func(o *ui.Options) { o.Setup = four })
	e.press("y").shows("Only a file can hold this setup")
	e.press("P up enter y").shows("Copied: snapscope --preset=coupling")
}

func TestTheRateAloneTurnsTheOrder(t *testing.T) {
	t.Parallel()
	e := open(t, 120, 36, starting(setup.Default(setup.ThreeUnits))).press("up")
	var seen []string
	for range 18 {
		_, rest, _ := strings.Cut(e.text(), "This release ")
		seen = append(seen, strings.Fields(rest)[0])
		e.press("right").shows("Quasi-static 1>2>3")
	}
	if want := []string{"1>2>3", "2>1>3", "2>3>1", "3>2>1"}; !slices.Equal(slices.Compact(seen), want) {
		t.Errorf("the orders are %v", slices.Compact(seen))
	}
}

func TestUnitsAreAddedTunedAndSaved(t *testing.T) {
	t.Chdir(t.TempDir())
	e := open(t, 80, 24)
	pair := e.screen()
	e.press("i g").shows("3 of 3", "K3s", "● chain")
	e.press("jjj enter -0.2 enter").shows("Quasi-static 3>", "-0.2")
	e.press("{").shows("2 of 3", "α2").lacks("-0.2")
	e.press("jjjj right").shows("3 units in a ring")
	e.press("s").awaits("Saved")
	file, err := setupfile.Load("snapscope.toml")
	if s := setupfile.Resolve(setup.Layer{}, file); err != nil || s.Links() != setup.Ring || s.Unit(2).Alpha != -0.2 {
		t.Errorf("saved %+v, %v", s.Assembly(), err)
	}
	e.press("dd").shows("1 unit")
	e.press("d").shows("at least 1 unit")
	if e.press("uuuuu g").screen() != pair {
		t.Errorf("undoing it all leaves:\n%s", e.screen())
	}
	e.tap("g kkkk enter 65 enter")
	e.awaits("the explorer takes up to 64 units")
	e.tap("esc end i")
	e.awaits("the explorer takes up to 64 units")
	e.until("long orders", func() bool { return strings.Contains(e.text(), "…") })
}

// It looks at each view as soon as the key is answered, since a map of many units takes long.
func TestEveryViewOfAnAssemblyFits(t *testing.T) {
	t.Parallel()
	for _, units := range []int{1, 3, 6, 24} {
		e := launch(t, 80, 24, starting(graded(t, units, setup.Chain)))
		for _, keys := range []string{"1", "x", "2", "3", "4", "5", "6", "7", "g }", "w"} {
			e.tap(keys)
			e.awaitParts(background.StaticsPart | background.RunPart | background.DrivePart)
			e.until("the read-outs", func() bool { return !regexp.MustCompile(`(static|release|pulse|hand) …`).MatchString(e.text()) })
			if keys == "3" || keys == "4" {
				e.awaits("fold")
			}
			if units > 1 && !strings.Contains("7 g } w", keys) { // a drive has no order
				e.shows("Quasi-static 1")
			}
			lines := strings.Split(e.screen(), "\n")
			tooWide := func(line string) bool { return ansi.StringWidth(line) > 80 }
			if len(lines) != 24 || slices.ContainsFunc(lines, tooWide) || strings.Contains(e.text(), "failed") {
				t.Fatalf("%d units, after %q:\n%s", units, keys, e.screen())
			}
		}
	}
}

func TestAChaoticReleaseIsMarked(t *testing.T) {
	t.Parallel()
	e := launch(t, 80, 24, withFile(t, "k12 = 0.02\ndelta0 = 0.8\ndamping = 0\nrate = 1e-6"))
	e.tap("2")
	e.awaits("Not good to 1e-6")
	e.shows("Δsnap≈")
	e.press("down enter 0.2 enter").shows("Δsnap 0.8").lacks("Not good")
}
