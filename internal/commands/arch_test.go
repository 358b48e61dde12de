package commands

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"snapscope/internal/testing/reference"
)

// answers is [table] for a command that may say what it assumed. It returns that too.
func answers(t *testing.T, line string) (rows []row, notices string) {
	t.Helper()
	stdout, stderr, status := call(line + " --format csv")
	if status != 0 {
		t.Fatalf("%s: exit %d, %s", line, status, stderr)
	}
	_, rows = parseCSV(t, stdout)
	return rows, stderr
}

func TestCommandsGiveTheReferenceAnswersForArches(t *testing.T) {
	for _, command := range []string{"curve", "folds", "run"} {
		cases := reference.ArchCases(t, command)
		t.Run(command, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, c := range cases {
				writeSample(t, "arch.toml", c.Setup)
				rows, _ := answers(t, command+" --config arch.toml")
				for field := range c.Want {
					got, has := rows[0][field]
					if text := c.Want.Text(field); !has || text != "" && got != text {
						t.Errorf("line %d: %s is %q, want %s", c.Line, field, got, c.Want[field])
					} else if text == "" {
						c.Check(t, field, rows[0].number(field))
					}
				}
			}
		})
	}
}

// The figures are those of testdata/arch.py.
func TestWhatTheArchPresetsShow(t *testing.T) {
	for _, c := range []struct {
		line, field     string
		want, tolerance float64
	}{
		{"curve --preset beam", "peak_force", 0.4438, 9e-4},
		{"curve --preset beam", "peak_y", 0.609e-3, 2.8e-5},
		{"curve --preset beam", "valley_force", -0.2093, 9e-4},
		{"curve --preset beam", "valley_y", 5.617e-3, 2.8e-5},
		{"curve --preset beam", "peak_strain", 0.005, 2.5e-4},
		{"folds --preset strips", "sn1_delta", 2.589e-3, 2e-6},
		{"folds --preset strips", "sn2_delta", 2.752e-3, 2e-6},
		{"run --preset arch", "asymmetry1", 0.22, 0.016},
		{"run --preset arch --rate 10mm/s", "asymmetry1", 0.003, 0.005},
	} {
		if rows, _ := answers(t, c.line); !near(rows[0].number(c.field), c.want, c.tolerance) {
			t.Errorf("%s: %s is %s, want %g", c.line, c.field, rows[0][c.field], c.want)
		}
	}
	if rows, _ := answers(t, "run --preset strips --vary rate=2.4mm/s:2.8mm/s:2"); rows[0]["order"] != "1>2" ||
		rows[1]["order"] != "2>1" {
		t.Errorf("the orders are %s and %s", rows[0]["order"], rows[1]["order"])
	}
	if stdout, _, _ := call("run --preset arch"); !strings.Contains(stdout, "lopsided") {
		t.Errorf("the table does not say how the arch gave way:\n%s", stdout)
	}
}

const clampedBeam = `k12 = 60
damping = 0.2
rate = 0.01
delta0 = 0
delta_end = 0.016
[law.beam]
arch = "clamped"
span = 0.1
rise = 3e-3
thickness = 5e-4
width = 0.01
modulus = 2e9
density = 1200
[[unit]]
law = "beam"
grip = 1
`

func TestCurveHasARecordForEachArchThatDiffers(t *testing.T) {
	t.Chdir(t.TempDir())
	writeSample(t, "beams.toml", clampedBeam+"[[unit]]\nlaw = 'beam'\n[[unit]]\nlaw = 'beam'\nwidth = '20 mm'")
	rows, notices := answers(t, "curve --config beams.toml")
	if len(rows) != 2 || rows[1]["unit"] != "3" || rows[0]["bistable"] != "false" ||
		!near(rows[0].number("peak_force"), 0.2404, 5e-4) || !near(rows[1].number("peak_force"), 0.4808, 1e-3) {
		t.Errorf("%v", rows)
	}
	if !strings.Contains(notices, "hundredth of the thickness") {
		t.Errorf("the usual flaw is not said: %q", notices)
	}
}

func TestASweepGoesOnPastAnArchThatCannotRest(t *testing.T) {
	for _, command := range []string{"curve", "folds", "run"} {
		rows, notices := answers(t, command+" --preset beam --vary rise=0:9mm:3")
		if !strings.HasPrefix(rows[0]["error"], "unit 1: the arch cannot rest above its chord") || rows[1]["error"] != "" {
			t.Errorf("%s has the errors %q and %q", command, rows[0]["error"], rows[1]["error"])
		}
		if !strings.Contains(notices, "first in record 3: the arch is deep") {
			t.Errorf("%s says %q", command, notices)
		}
	}
}

func TestDesignReturnsDimensions(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	// The force is proportional to the width, and the strain does not depend on it.
	rows, _ := answers(t, "design --preset beam --want peak_force=1000mN --free width")
	if got := rows[0].number("width"); !near(got, 0.01/0.4438, 1e-4) {
		t.Errorf("the width is %g", got)
	}
	rows, _ = answers(t, "design --preset beam --want peak_force=1 --want peak_strain<0.4% --want bistable=true "+
		"--set width=20mm --free thickness=0.1mm:2mm,width,rise")
	found := rows[0]
	rows, _ = answers(t, "curve --preset beam --set thickness="+found["thickness"]+" --set width="+found["width"]+
		" --set rise="+found["rise"])
	if c := rows[0]; !near(c.number("peak_force"), 1, 1e-3) || !(c.number("peak_strain") < 0.004) ||
		c["bistable"] != "true" || found["bistable"] != "true" {
		t.Errorf("%v gives %v", found, c)
	}
	if rows, _ = answers(t, "design --preset beam --want peak_strain<0.01 --free thickness"); rows[0].number("thickness") != 5e-4 {
		t.Errorf("a bound that holds moved the thickness to %s", rows[0]["thickness"])
	}
	rows, _ = answers(t, "design --preset beam --set rise=0.8mm --want bistable=true --free rise")
	if got := rows[0].number("rise") / 5e-4; math.Abs(got-2.31) > 0.05 { // the limit of Qiu, Lang and Slocum (2004)
		t.Errorf("the least rise that is bistable is %g thicknesses", got)
	}
}

func TestAnUnreachableForceGivesTheClosest(t *testing.T) {
	stdout, _, status := call("design --preset beam --want peak_force>1e6 --free width=1mm:30mm --format csv")
	if _, rows := parseCSV(t, stdout); status != exitNoAnswer || rows[0].number("width") != 0.03 {
		t.Errorf("exit %d with %v", status, rows)
	}
}

func TestAScatterWithAUnitIsThatShareOfTheValue(t *testing.T) {
	const line = "odds --preset beam --set delta_end=8.3mm --samples 12 --scatter thickness="
	byShare, _ := answers(t, line+"4%")
	byAmount, _ := answers(t, line+"0.02mm")
	if len(byShare) != 2 || byShare[0]["share"] != byAmount[0]["share"] {
		t.Errorf("%v, and with a unit %v", byShare, byAmount)
	}
}

func TestFitFindsAThickness(t *testing.T) {
	t.Chdir(t.TempDir())
	snaps, _, _ := call("run --preset beam --set thickness=0.55mm --vary rate=0.01:0.1:3:log --format csv")
	_, runs := parseCSV(t, snaps)
	text := "rate,zero1\n"
	for _, r := range runs {
		text += r["rate"] + "," + r["zero1"] + "\n"
	}
	writeSample(t, "snaps.csv", text)
	if rows, _ := answers(t, "fit snaps.csv --preset beam --free thickness"); !near(rows[0].number("thickness"), 5.5e-4, 1e-6) {
		t.Errorf("%v", rows[0])
	}
}

func TestABadArchGetsOneLine(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, change := range map[string][2]string{
		"thin":   {"thickness = 5e-4\n", ""},
		"ends":   {"clamped", "glued"},
		"many":   {"grip = 1", "count = 129"},
		"pinned": {`"clamped"`, "'pinned'\ntilt_left = 0.1"},
		"link":   {"k12 = 60", "link_law = 'beam'"},
		"plain":  {"k12 = 60", "si = false"},
	} {
		writeSample(t, name+".toml", strings.Replace(clampedBeam, change[0], change[1], 1))
	}
	for line, want := range map[string]string{
		"run --config thin.toml":                            "2 the law beam lacks thickness",
		"run --config ends.toml":                            "2 choose from clamped, pinned, guided",
		"run --config many.toml":                            "2 a rig has at most 128",
		"run --config pinned.toml":                          "2 a pinned arch has no tilt",
		"run --config link.toml":                            "2 only a unit can have it",
		"run --config plain.toml":                           "2 leave si out",
		"curve --preset beam --set width=-1mm":              "2 width must be positive",
		"curve --preset beam --set thickness=0.5":           "2 for mm write 0.5mm",
		"curve --preset strips --set tilt_left=15":          "2 for deg write 15deg",
		"curve --preset beam --set thickness=2GPa":          "2 it must be a length",
		"curve --preset beam --set rise=0":                  "2 cannot rest above its chord",
		"curve --preset beam --set tilt_left=0.01":          "2 must be equal",
		"curve --preset beam --set flaw=0 --vary k12=1:2:2": "2 does not depend",
		"run --preset beam --rate 2mm":                      "2 it must be a speed",
		"odds --preset beam --scatter 1mm":                  "2 needs a name",
		"curve --preset beam --set flaw=0 --set modulus=2":  "0 for GPa write 2GPa",
		"curve --preset beam --set flaw=0 --set rise=8.3mm": "0 % too high",
		"run --preset arch --set flaw=0":                    "0 the least difference decides",
	} {
		_, stderr, status := call(line)
		if strconv.Itoa(status) != want[:1] || !strings.Contains(stderr, want[2:]) ||
			status != 0 && strings.Count(stderr, "\n") != 1 {
			t.Errorf("%q: exit %d, %q, want %q", line, status, stderr, want)
		}
	}
}
