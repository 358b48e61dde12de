package ui_test

import (
	"strings"
	"testing"

	"snapscope/internal/files/setup"
)

func TestAnArchsDimensionsAreSliders(t *testing.T) {
	e := open(t, 120, 36, starting(setup.Default(setup.Beam))).press("2 , g")
	e.shows("span mm", "modulus GPa", "heights ×8")
	e.press("down enter 12 enter").shows("the arch is deep for shallow-arch theory", "heights ×2")
	if e.press("down down down down down down down down down"); strings.Contains(e.screen(), " at ") {
		t.Errorf("a guided arch has a slider for where it is pushed:\n%s", e.screen())
	}
}
