package commands

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

// The files have the layouts of real exports, and numbers that were invented from formulas.
func TestExportsOpenAsTheyAre(t *testing.T) {
	t.Chdir("testdata/records")
	for line, want := range map[string]struct {
		turn     string
		force, y float64
	}{
		"grams.csv":                    {"peak", 0.6609, 1.2e-3},
		"gauge-preamble.txt":           {"peak", 18.46, 1.64e-3},
		"hard-stop.csv":                {"valley", 0.450, 2.70e-3},
		"hard-stop.csv --crop :0.0038": {"valley", 0.450, 2.70e-3},
		"two-sets.csv":                 {"peak", 4.149, 1.64},
		"two-sets.csv --units in,kg":   {"peak", 4.149 * 9.80665, 1.64 * 0.0254},
		"shift-jis.csv":                {"peak", 4.149, 1.64e-3},
		"escaped-cr.xlsx":              {"peak", 4.149, 1.64e-3},
		"cdata.xlsx":                   {"peak", 7, 2.46e-3},
		"gt.xlsx":                      {"peak", 7, 2.46e-3},
		"workbook2.xlsx":               {"peak", 7, 2.46e-3},
		"piconewtons.csv":              {"peak", 7e-12, 2.46e-9},
	} {
		r, said := noted(t, "curve "+line)
		force, y := r.number(want.turn+"_force"), r.number(want.turn+"_y")
		if math.Abs(force/want.force-1) > 1e-3 || math.Abs(y/want.y-1) > 3e-3 || strings.Contains(said, "misses") {
			t.Errorf("%s: a %s of %g at %g; %s", line, want.turn, force, y, said)
		}
	}
	refused(t, "curve unsaved-formulas.xlsx", exitWrongCall, "column 3 (Load (N)) has formulas with no saved value")
	refused(t, "run --curve snap-back.csv", exitWrongCall, "the travel turns back from 5.66 to 3.16 mm")
	if fitted, _, _ := call("fit meganewtons.csv --config meganewtons.toml --free s"); !strings.Contains(fitted, "3e6 ±") {
		t.Errorf("with MN/m the fit gives %s", fitted)
	}
}

func TestASetupInBareNumbersKeepsThemUntilItAsks(t *testing.T) {
	record, err := os.ReadFile("testdata/records/shift-jis.csv")
	if err != nil {
		t.Fatal(err)
	}
	const rig = "delta0 = 0\ndelta_end = 20\n[[unit]]\nlaw = 'a'\ngrip = 1\n[law.a]\ntable = 'a.csv'\n"
	files(t, map[string]string{
		"a.csv": string(record), "none.toml": rig, "three.toml": "version = 3\n" + rig,
		"four.toml": "version = 4\n" + rig, "units.toml": rig + `units = ["mm", "kN"]`,
	})
	for name, want := range map[string]float64{"none": 0.004149, "three": 0.004149, "four": 4.149, "units": 4.149} {
		r, said := noted(t, "curve --config "+name+".toml")
		if math.Abs(r.number("peak_force")/want-1) > 1e-3 || strings.Contains(said, `units = ["mm", "kN"]`) != (want < 1) {
			t.Errorf("%s: a peak of %s; %s", name, r["peak_force"], said)
		}
	}
}

func TestTheWayBackIsShownAndSaidToBeLeftOut(t *testing.T) {
	loop := export(12, domeForce)
	for i := 119; i >= 0; i-- {
		mm := float64(i) / 10
		loop += fmt.Sprintf("%g\t%g\n", mm, domeForce(mm)-mm*(12-mm)/36) // which encloses 8 N·mm
	}
	files(t, map[string]string{"loop.txt": loop})
	if r, _ := noted(t, "curve loop.txt"); math.Abs(r.number("hysteresis")/0.008-1) > 1e-3 {
		t.Errorf("hysteresis = %s", r["hysteresis"])
	}
	for line, want := range map[string]string{
		"curve loop.txt":      "8 mJ between the strokes, from 0 mm to 12 mm; the model leaves it out",
		"plot curve loop.txt": "way back",
	} {
		if shown, _, _ := call(line); !strings.Contains(shown, want) {
			t.Errorf("%s lacks %q:\n%s", line, want, shown)
		}
	}
}
