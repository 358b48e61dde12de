package ui_test

import (
	"regexp"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/ui"
)

func playing(o *ui.Options) { o.Play = true }

func TestTheStructureSnapsOnceBesideThePlots(t *testing.T) {
	t.Parallel()
	e := open(t, 110, 24, playing).shows("Y1–Y2 plane", "against release rate", "fold 1", "fold 2")
	for _, text := range []string{"law", "Folds", "critical rate"} {
		e.lacks(text)
	}
	e.awaits("State B")
	e.awaits("State D")
	open(t, 109, 24, playing).lacks("State")
}

func TestAKeyEndsTheOpeningAndActs(t *testing.T) {
	t.Parallel()
	for _, keys := range []string{"right", "2", "?"} {
		if got, want := open(t, 120, 36, playing).press(keys), open(t, 120, 36).press(keys); got.frame != want.frame {
			t.Errorf("%s during the opening leaves\n%s", keys, got.screen())
		}
	}
}

// The reference has the fold of A at 0.846267, and the snap 0.004925 later. The quartic potential has it at 0.8460.
func TestAMotionIsShownWithTheExactFold(t *testing.T) {
	t.Parallel()
	e := open(t, 120, 36)
	e.press("2").shows("fold 0.8463 + delay 0.00492", "Δsnap 0.8512").lacks("0.8460")
	e.press("4").shows("Folds A 0.8463").lacks("0.8460")
	e.press("3").shows("Folds A 0.8460", "paper's quartic").lacks("0.8463")
}

func TestHelpListsWhatWorksAndExplainsTheWords(t *testing.T) {
	t.Parallel()
	e := open(t, 80, 24).press("?").shows("take the walls", "tab words")
	for _, text := range []string{"rotate", "basins", "previous step", "next unit"} {
		e.lacks(text)
	}
	e.press("tab").shows("Δ the distance from each mass to its wall", "fold the", "snap the", "delay how", "quasi-static so",
		"A B C D", "u d", "1+2>3")
	e.press("esc w ?").shows("move the walls", "w let go").lacks("choose a slider")
	e.press("esc w t ?").shows("previous step").lacks("adjust it")
}

func TestLengthsHaveOnePrefix(t *testing.T) {
	t.Parallel()
	e := open(t, 120, 36, starting(setup.Default(setup.Beam)))
	other := regexp.MustCompile(`[\d(] ?[µk]?m[ ).,]`)
	for _, keys := range []string{"1", "2", "3", "g"} {
		if found := other.FindString(e.press(keys).shows("mm").text()); found != "" {
			t.Errorf("after %s, %q is beside mm:\n%s", keys, found, e.screen())
		}
	}
	e.choose("thickness")
	for typed, shown := range map[string]string{"0.55": "0.55", "0.06cm": "0.6"} {
		if !regexp.MustCompile(`▸ thickness\S* mm \S+ ` + shown + ` `).MatchString(e.press("enter " + typed + " enter").text()) {
			t.Errorf("%s is not %s mm:\n%s", typed, shown, e.screen())
		}
	}
}

func TestATrussHasAMassToSlide(t *testing.T) {
	t.Parallel()
	e := open(t, 120, 36).press("g")
	before := e.number("Δsnap")
	if e.choose("mass 1").press("end").shows("▸ mass 1", "K2s").number("Δsnap") <= before {
		t.Errorf("a heavier unit is no later:\n%s", e.screen())
	}
}
