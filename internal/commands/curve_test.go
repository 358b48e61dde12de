package commands

import (
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/testing/workbook"
)

// export is the record of a force in N over a travel in mm, from 0 to an end.
func export(end int, force func(mm float64) float64) string {
	text := "Travel (mm)\tLoad (N)\n"
	for i := range 10*end + 1 {
		text += fmt.Sprintf("%g\t%g\n", float64(i)/10, force(float64(i)/10))
	}
	return text
}

// domeForce has its peak and its valley at (16 ∓ √76)/3 mm.
func domeForce(mm float64) float64 { return mm * (mm - 6) * (mm - 10) / 10 }

func saveExports(t *testing.T) {
	const pair = "links = \"series\"\nk12 = 500\ndamping = 3\nrate = 0.01\ndelta0 = 0\ndelta_end = 0.04\n" +
		"[law.dome]\n%s\n[[unit]]\nlaw = \"dome\"\nmass = 0.01\n[[unit]]\nlaw = \"dome\"\nmass = 0.01\nscale = 0.9\ngrip = 1\n"
	files(t, map[string]string{
		"dome.txt":   export(12, domeForce),
		"short.txt":  export(10, domeForce),
		"weak.xlsx":  string(workbook.Write(workbook.Sheet{Name: "1", Rows: export(12, func(mm float64) float64 { return 0.8 * domeForce(mm) })})),
		"magnet.txt": export(30, func(mm float64) float64 { return mm + mm*mm/100 }),
		"bare.txt":   strings.TrimPrefix(export(12, domeForce), "Travel (mm)\tLoad (N)\n"),
		"table.toml": fmt.Sprintf(pair, `table = "dome.txt"`),
		"formula.toml": "si = true\n" + fmt.Sprintf(pair,
			"force = \"scale*100*y*(1000*y - 6)*(1000*y - 10)\"\nrange = [0, 0.012]\nscale = 1"),
		"link.toml":  "link_law = \"m\"\n" + strings.Replace(fmt.Sprintf(pair, `table = "dome.txt"`), "500", "0.5", 1) + "[law.m]\ntable = \"magnet.txt\"\n",
		"unit.toml":  fmt.Sprintf(pair, `table = "magnet.txt"`),
		"plain.toml": "si = false\n" + fmt.Sprintf(pair, `table = "dome.txt"`),
		"key.toml":   fmt.Sprintf(pair, "table = \"dome.txt\"\nsmothing = 0.001"),
	})
}

// noted returns the first record of a command that works, and what it says on standard error.
func noted(t *testing.T, line string) (row, string) {
	t.Helper()
	stdout, stderr, status := call(line + " --format csv")
	if status != 0 {
		t.Fatalf("%s: exit %d, %s", line, status, stderr)
	}
	_, rows := parseCSV(t, stdout)
	return rows[0], stderr
}

func TestCurveGivesThePeakAndTheValley(t *testing.T) {
	saveExports(t)
	header, rows := parseCSV(t, output(t, "curve dome.txt weak.xlsx magnet.txt --format csv"))
	const fields = "points,peak_y,peak_force,valley_y,valley_force,smoothing,rms,law,hysteresis,bistable,peak_strain,unit"
	if got := strings.Join(header, ","); got != fields {
		t.Errorf("the fields are %s", got)
	}
	peak, valley := (16-math.Sqrt(76))/3, (16+math.Sqrt(76))/3
	for i, scale := range []float64{1, 0.8} {
		for name, want := range map[string]float64{
			"points": 121, "peak_y": peak / 1000, "peak_force": scale * domeForce(peak),
			"valley_y": valley / 1000, "valley_force": scale * domeForce(valley), "smoothing": 0, "rms": 0,
		} {
			if got := rows[i].number(name); !near(got, want, 1e-8) {
				t.Errorf("%s: %s = %g, want %g", rows[i]["law"], name, got, want)
			}
		}
	}
	if rows[2]["peak_y"] != "" || rows[2]["valley_force"] != "" {
		t.Errorf("a magnet: %v", rows[2])
	}
	if r := table(t, "curve --config formula.toml")[0]; !near(r.number("valley_y"), valley/1000, 1e-12) || r["rms"] != "" {
		t.Errorf("a formula: %v", r)
	}
	if r, said := noted(t, "curve dome.txt --smoothing 0.002"); r["smoothing"] != "0.002" || !strings.Contains(said, "misses its data by") {
		t.Errorf("heavy smoothing: %v, %s", r, said)
	}
	picture := output(t, "plot curve --curve dome.txt --curve magnet.txt")
	for _, want := range []string{"dome.txt", "magnet.txt", "measured", "peak 6.57 N", "y (mm)"} {
		if !strings.Contains(picture, want) {
			t.Errorf("the figure lacks %q:\n%s", want, picture)
		}
	}
}

func TestASavedTableLawOpensWithoutItsFile(t *testing.T) {
	saveExports(t)
	want := table(t, "run --config formula.toml")[0]
	got, _ := noted(t, "run --config table.toml")
	for _, name := range []string{"zero1", "zero2"} {
		if !near(got.number(name), want.number(name), 1e-4*0.04) {
			t.Errorf("%s = %s, and by the formula %s", name, got[name], want[name])
		}
	}
	path, _ := filepath.Abs("table.toml")
	t.Chdir(t.TempDir()) // the table is found beside the setup
	file, err := setupfile.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	s := setupfile.Resolve(setup.Layer{}, file)
	saved, err := file.Saved(s, "")
	if err != nil {
		t.Fatal(err)
	}
	files(t, map[string]string{"saved.toml": string(saved)})
	if again, _ := noted(t, "run --config saved.toml"); !s.SI || !reflect.DeepEqual(again, got) {
		t.Errorf("SI %v; saved it gives %v, and before %v", s.SI, again, got)
	}
	if _, err := setupfile.Parse("[law.a]\ntable = \"saved.toml\"\n"); err == nil || !strings.Contains(err.Error(), "only a setup file") {
		t.Errorf("text that came from no file reaches one: %v", err)
	}
}

func TestCurvesMakeARigAndSayWhatWasChosen(t *testing.T) {
	saveExports(t)
	r, said := noted(t, "run --curve dome.txt --curve weak.xlsx --curve dome.txt --set scale.3=0.9 --rate 1e-3")
	if r["order"] != "2>3>1" || r["static_order"] != "2>3>1" || r["grip.3"] != "1" {
		t.Errorf("the weakest does not snap first: %v", r)
	}
	for _, name := range []string{"mass.1", "k12", "delta_end", "damping"} {
		if !strings.Contains(said, name+" = "+r[name]) {
			t.Errorf("%s is not said in %s", name, said)
		}
	}
	if strings.Contains(said, "rate") {
		t.Errorf("the rate was given: %s", said)
	}
	if r, said := noted(t, "folds --curve bare.txt"); r["sn1_delta"] == "" || strings.Contains(said, " kg") {
		t.Errorf("one bare curve: %v, %s", r, said)
	}
}

func TestLeavingTheMeasuredRangeIsSaid(t *testing.T) {
	saveExports(t)
	const short = " --curve short.txt --k12 1000 --set delta_end=0.05"
	for line, want := range map[string]string{
		"run" + short:                         "",
		"folds" + short:                       "",
		"drive --turn 0.009" + short:          "",
		"drive --turn 0.02" + short:           "unit 1 leaves the measured range, 0 to 0.01 m, for y = 0.01",
		"graph" + short:                       "unit 1 leaves the measured range",
		"run --config link.toml":              "a link leaves the measured range, 0 to 0.03 m, for y = -",
		"folds --vary k12=200:1000:2" + short: "at 1 of 2 points",
	} {
		_, said := noted(t, line)
		if !strings.Contains(said, want) || want == "" && strings.Contains(said, "measured range") {
			t.Errorf("%s: %s, want %q", line, said, want)
		}
	}
}

func TestAFigureThatLeavesTheMeasuredRangeSaysSo(t *testing.T) {
	saveExports(t)
	_, said, status := call("plot loop --curve short.txt --k12 1000 --set delta_end=0.02")
	if status != 0 || !strings.Contains(said, "unit 1 leaves the measured range") {
		t.Errorf("exit %d, %s", status, said)
	}
}

func TestWrongCallsWithCurves(t *testing.T) {
	saveExports(t)
	for line, want := range map[string]string{
		"curve":                                  "there is no curve",
		"curve none.csv":                         "cannot read none.csv",
		"curve dome.txt --smoothing 1":           "smoothing is a length from 0 to the curve's width, 0.012",
		"curve dome.txt --columns travel,stress": `has both the columns "travel" and "stress"`,
		"curve weak.xlsx --sheet 2":              `has no sheet "2"; it has 1`,
		"run --smoothing 0.001":                  "go with --curve",
		"run --curve magnet.txt":                 "magnet.txt: the force law has no middle: the measured force has no peak",
		"run --config unit.toml":                 "it can serve as a link",
		"run --config plain.toml":                "dome.txt states its units",
		"run --config key.toml":                  "the nearest known key here is smoothing",
		"run --config table.toml --set scale=-1": "out of range",
		"run --curve dome.txt --curve bare.txt":  "only one states its units",
		"run --curve dome.txt --preset stack":    "cannot go with --config or --preset",
		"design --config table.toml --free k12 --want order=2>1 -o dome.txt": "would replace the measurements",
	} {
		refused(t, line, exitWrongCall, want)
	}
}
