package commands

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"snapscope/internal/chart"
	"snapscope/internal/classroom"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/reference"
)

func call(line string) (stdout, stderr string, status int) {
	var out, errs bytes.Buffer
	status = Main(strings.Fields(line), Program{Stdout: &out, Stderr: &errs})
	return out.String(), errs.String(), status
}

func output(t *testing.T, line string) string {
	t.Helper()
	stdout, stderr, status := call(line)
	if status != 0 || stderr != "" {
		t.Fatalf("%s: exit %d, %s", line, status, stderr)
	}
	return stdout
}

type row map[string]string

func (r row) number(name string) float64 {
	x, err := strconv.ParseFloat(r[name], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func parseCSV(t *testing.T, text string) (header []string, rows []row) {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%v in %q", err, text)
	}
	for _, line := range lines[1:] {
		r := row{}
		for i, name := range lines[0] {
			r[name] = line[i]
		}
		rows = append(rows, r)
	}
	return lines[0], rows
}

func table(t *testing.T, line string) []row {
	t.Helper()
	_, rows := parseCSV(t, output(t, line+" --format csv"))
	return rows
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

const rangeFields = ",underdamped_in_range,overdamped_in_range,uniform_in_range,matched_in_range"

// These names are released: fields may be added after them, but none may change.
func TestFieldNames(t *testing.T) {
	const statics = "k12,k2s,k1t,k2t,alpha1,alpha2,delta0,"
	folds, _ := os.ReadFile("../../testdata/folds.csv")
	for command, want := range map[string]string{
		"run":       statics + "damping,rate,potential,criterion,pathway,static_pathway,zero1,zero2,min1,min2,underdamped1,underdamped2,overdamped1,overdamped2,uniform1,uniform2,order,static_order,matched1,matched2,spread" + rangeFields,
		"folds":     strings.Fields(string(folds))[0] + ",static_order,sn1_kind,sn2_kind",
		"critical":  statics + "damping,potential,criterion,rate_underdamped,rate_overdamped,rate_uniform,rate_simulated,rate_matched" + rangeFields,
		"orders":    "rate_from,rate_to,order",
		"graph":     "from,to,delta",
		"branches":  "branch,delta,y1,y2,stable,fold,force,energy",
		"regimes":   "k12_from,k12_to,static_pathway,ends_at",
		"reproduce": "id,claim,claimed,computed,holds,note",
	} {
		header, rows := parseCSV(t, output(t, command+" --format csv"))
		if got := strings.Join(header, ","); got != want {
			t.Errorf("%s has %s", command, got)
		}
		lines := strings.Split(strings.TrimSpace(output(t, command+" --format json")), "\n")
		var object map[string]json.RawMessage
		if err := json.Unmarshal([]byte(lines[len(lines)-1]), &object); err != nil || len(object) != len(header) ||
			len(lines) != len(rows) {
			t.Fatalf("%s: %v in %s", command, err, lines[0])
		}
		for name, cell := range rows[len(rows)-1] {
			var text string
			if json.Unmarshal(object[name], &text) == nil && text != "" && chart.ASCII(text) == cell {
				continue
			}
			if got := string(object[name]); got != cell && got != strconv.Quote(cell) && (got != "null" || cell != "") {
				t.Errorf("%s: %s is %s in JSON and %q in CSV", command, name, got, cell)
			}
		}
	}
}

func TestCommandsGiveTheReferenceAnswers(t *testing.T) {
	statics := []string{"k12", "k2s", "k1t", "k2t", "alpha1", "alpha2", "delta0"}
	for file, c := range map[string]struct {
		command         string
		inputs, outputs []string
		tolerance       float64 // relative
	}{
		"releases.csv": {"run", []string{"damping", "rate"}, []string{"zero1", "zero2", "min1", "min2"}, 5e-7},
		"folds.csv": {"folds", []string{"potential"},
			[]string{"delta_a", "delta_b", "delta_c", "sn1_y1", "sn2_psi1", "sn1_a", "sn2_b"}, 1e-8},
		"critical.csv": {"critical", []string{"damping", "criterion"}, []string{"rate_simulated"}, 1e-3},
	} {
		for _, want := range reference.Table(t, file) {
			line := c.command
			for _, name := range slices.Concat(statics, c.inputs) {
				line += " --" + name + " " + want.Text(name)
			}
			got := table(t, line)[0]
			for _, name := range c.outputs {
				want.Check(name, got.number(name), got[name] != "", c.tolerance*math.Abs(got.number(name))+1e-10)
			}
		}
	}
}

func TestLawsFollowTheirFormulas(t *testing.T) {
	fold := reference.Table(t, "folds.csv")[1]
	c, ab := fold.Number("sn1_delta"), fold.Number("sn1_a")*fold.Number("sn1_b")
	got := table(t, "run --upsilon 2 --rate 0,001 --criterion zero")[0]
	if !near(got.number("underdamped1"), c+3.4039*math.Pow(1e-12/ab, 0.2), 1e-9) ||
		!near(got.number("overdamped1"), c+2.33810741*math.Cbrt(4e-6/ab), 1e-9) {
		t.Errorf("%v", got)
	}
	if got := table(t, "critical")[0]; !near(got.number("rate_underdamped"), 2.4e-3, 5e-5) {
		t.Errorf("%v", got)
	}
}

func TestWhatDoesNotExistIsEmpty(t *testing.T) {
	if got := table(t, "run --damping 100 --rate 0.1")[0]; got["pathway"]+got["zero1"]+got["min2"] != "" ||
		got["static_pathway"] != "ABD" {
		t.Errorf("%v", got)
	}
	if got := table(t, "critical --k12 0.1")[0]; got["rate_underdamped"]+got["rate_overdamped"]+got["rate_uniform"]+got["rate_simulated"] != "" {
		t.Errorf("%v", got)
	}
	if text := output(t, "critical --k12 0.1"); !strings.Contains(text, "never reverses") {
		t.Error(text)
	}
}

func TestSweepsKeepTheirOrderAndGoOn(t *testing.T) {
	const line = "run --vary delta0=0.5:0.9:3 --vary rate=1e-4:1e-2:41:log --format csv --jobs "
	want := output(t, line+"1")
	for _, jobs := range []string{"2", "7"} {
		if output(t, line+jobs) != want {
			t.Errorf("--jobs %s changes the output", jobs)
		}
	}
	_, rows := parseCSV(t, want)
	if a, b := rows[61], rows[122]; len(rows) != 123 || a["delta0"] != "0.7" || a["rate"] != "0.001" ||
		a["pathway"] != "AD" || a["error"] != "" ||
		b["rate"] != "0.01" || b["min1"] != "" || !strings.Contains(b["error"], "state A does not exist") {
		t.Errorf("%v\n%v", a, b)
	}
}

func TestBadInputGetsOneLine(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{
		"":                                      `2 use "snapscope run" for numbers and "snapscope plot"`,
		"rnu":                                   "2 the nearest is run",
		"run 5":                                 `2 unexpected argument "5"`,
		"run --rat 1":                           "2 --rate",
		"run --rate":                            "2 needs an argument",
		"run --rate 5":                          "2 --rate 5: 5 is out of range; rate accepts 1e-9 to 1",
		"run --k12 NaN":                         "2 is not a number; k12 accepts 0 to 10",
		"run --damping 1,000":                   "2 ambiguous",
		"run --alpha1 0.04":                     "2 -0.5 to -1e-6",
		"run --potential cubic":                 "2 quartic, exact",
		"run --jobs 0":                          "2 from 1 to 1024",
		"run --config missing.toml":             "2 cannot read missing.toml",
		"run --vary rate":                       "2 NAME=FROM:TO:N",
		"run --vary sped=1:2:3":                 "2 choose from k12",
		"run --vary k12=0:1:3:log":              "2 cannot reach 0",
		"run --vary k12=0:1:2.5":                "2 whole numbers",
		"run --vary k12=0:1:2 --vary K12=0:1:2": "2 varied twice",
		"run --vary k12=0:1:1e4 --vary k2s=1:2:1e4": "2 at most 10000000",
		"run --vary k12=0:1:2 --trajectory t.csv":   "2 cannot go with --vary",
		"folds --vary rate=0.1:1:2":                 "2 does not depend on rate",
		"plot":                                      "2 plane, raster, snap",
		"plot snpa":                                 "2 plane, raster, snap",
		"plot snap -o snap.eps":                     "2 .svg, .png, .pdf, .gif or .csv",
		"plot snap --size 5x5":                      "2 20x8 to 1000x500",
		"plot energy --at 0.4":                      "2 0.5 to 1.5",
		"serve --listen 127.0.0.1":                  "2 HOST:PORT",
		"serve --idle-timeout 5":                    "2 30s",
		"serve --authorized-keys missing":           "2 cannot read missing",
		"run --delta0 0.9":                          "1 state A does not exist at delta0 = 0.9",
		"regimes --delta0 0.95":                     "1 state A does not exist",
		"plot map --k1t 1000":                       "1 state A does not exist",
		"folds --k1t 0.14 --delta0 0.3":             "1 --potential exact",
		"run --trajectory missing/t.csv":            "1 cannot write missing/t.csv",
		"plot plane -o missing/a.svg":               "1 cannot write missing/a.svg",
	} {
		stdout, stderr, status := call(line)
		if strconv.Itoa(status) != want[:1] || !strings.Contains(stderr, want[2:]) || strings.Count(stderr, "\n") != 1 ||
			stdout != "" {
			t.Errorf("%q: exit %d, %q, want %q", line, status, stderr, want)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("failed calls left %v", left)
	}
}

// This checks the rule alone, so that a fault in it opens no port.
func TestOnlyLoopbackIsOpenByDefault(t *testing.T) {
	for listen, loopback := range map[string]bool{defaultListen: true, "[::1]:22": true, ":2222": false,
		"0.0.0.0:2222": false, "[::]:2222": false} {
		_, unguarded := serveFlags{listen: listen}.address(classroom.Access{Presenters: classroom.Keys{}})
		_, open := serveFlags{listen: listen, open: true}.address(classroom.Access{})
		_, guarded := serveFlags{listen: listen}.address(classroom.Access{Password: "sesame"})
		if (unguarded == nil) != loopback || open != nil || guarded != nil {
			t.Errorf("%s: %v; with --open: %v; with a password: %v", listen, unguarded, open, guarded)
		}
	}
}

type closedPipe struct{ error }

func (p closedPipe) Write([]byte) (int, error) { return 0, &os.PathError{Op: "write", Err: p.error} }

func TestClosedPipeEndsQuietly(t *testing.T) {
	for _, closed := range closedPipeErrors {
		for _, line := range []string{"run --vary rate=1e-4:1e-2:1e7", "run --trajectory -", "plot plane --format svg"} {
			var stderr bytes.Buffer
			status := Main(strings.Fields(line), Program{Stdout: closedPipe{closed}, Stderr: &stderr})
			if status != 0 || stderr.Len() > 0 {
				t.Errorf("%s: exit %d, %s", line, status, &stderr)
			}
		}
	}
}

func TestTrajectoryPassesThroughTheEvents(t *testing.T) {
	path := filepath.Join(t.TempDir(), "path.csv")
	result := table(t, "run --rate 1e-3 --trajectory "+path)[0]
	data, _ := os.ReadFile(path)
	header, rows := parseCSV(t, string(data))
	i := slices.IndexFunc(rows, func(r row) bool { return r.number("y1") < 0 })
	if zero := result.number("zero1"); strings.Join(header, ",") != "t,delta,y1,y2,v1,v2,force,energy" || rows[0]["delta"] != "0.5" ||
		rows[0]["v1"] != "0" ||
		rows[i-1].number("delta") > zero || rows[i].number("delta") < zero ||
		rows[len(rows)-1].number("delta") < result.number("min2") {
		t.Errorf("%v: %v, then %v, around %g", header, rows[i-1], rows[i], zero)
	}
}

func TestRealUnits(t *testing.T) {
	t.Chdir(t.TempDir())
	// The paper's truss with l0 = 10 cm and a time unit of 10 ms.
	rig := "[physical]\nl0 = 0.1\nm = 0.02\nk1s = 200\nk2s = 4000\nk12s = 0.4\nk1t = 0.2\nk2t = 4\nc = 0.4\nspeed = 0.01\n"
	if err := os.WriteFile("rig.toml", []byte(rig), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := table(t, "run --config rig.toml")[0]; got["rate"] != "0.001" || got["damping"] != "0.2" ||
		!near(got.number("min1_m"), 0.087388080057, 1e-7) ||
		!near(got.number("delay1_s"), (0.87388080057-0.84626653632)*0.1/0.01, 1e-5) {
		t.Errorf("%v", got)
	}
	if got := table(t, "critical --config rig.toml")[0]; !near(got.number("speed_simulated_m_s"), 0.013361180951, 1e-7) {
		t.Errorf("%v", got)
	}
	if got := table(t, "folds --config rig.toml --k12 0")[0]; !near(got.number("delta_a_m"), 0.084535328189, 1e-9) {
		t.Errorf("%v", got)
	}
}

func TestVerdicts(t *testing.T) {
	var failing []string
	rows := table(t, "reproduce")
	for _, r := range rows {
		if r["holds"] == "false" {
			if failing = append(failing, r["id"]); r["note"] == "" {
				t.Errorf("%s fails without a note", r["id"])
			}
		}
	}
	want := []string{"static_0.007", "static_0.010", "escape_underdamped", "prefactor_min", "delay_underdamped",
		"critical_underdamped", "critical_overdamped"}
	if len(rows) != 20 || !slices.Equal(failing, want) {
		t.Errorf("of %d claims, these fail: %v", len(rows), failing)
	}
}

func TestEveryFigureHasData(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Chdir(t.TempDir())
	for _, name := range figure.Names {
		preset := setup.Presets[len(name)%3]
		if name == figure.Prefactor || name == figure.Critical { // they are empty without an overdamped race
			preset = setup.Overdamped
		}
		line := "plot " + string(name) + " --preset " + string(preset)
		if name == figure.Sway { // shallow enough, and with its flaw given, for nothing to need saying
			line = "plot sway --preset arch --set flaw=1um --set squeeze=0.5mm --set delta_end=0.5mm " +
				"--set tilt_left=0.08 --set tilt_right=0.08"
		}
		output(t, line+" -o figure.csv")
		data, _ := os.ReadFile("figure.csv")
		_, rows := parseCSV(t, string(data))
		checkForSpreadsheet(t, line, rows)
		least := 20
		if name == figure.Graph || name == figure.Route {
			least = 6 // two units have few states
		}
		if len(rows) < least || slices.ContainsFunc(rows, func(r row) bool {
			return math.IsNaN(r.number("x")+r.number("y")) || r["series"] == ""
		}) {
			t.Errorf("%s has %d rows, or a broken one", line, len(rows))
		}
		if text := output(t, line+" --ascii --size 70x20"); strings.Count(text, "\n") != 20 ||
			strings.ContainsFunc(text, func(r rune) bool { return r > '~' || r == '?' || r == '\x1b' }) {
			t.Errorf("%s:\n%s", line, text)
		}
	}
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{"run --preset t": "three-pathways", "plot th": "thresholds",
		"critical --vary d": "damping=", "--view m": "motion", "run --al": "--alpha1"} {
		if stdout, _, _ := call("__complete " + line); !strings.Contains(stdout, want) {
			t.Errorf("%q completes to %q", line, stdout)
		}
	}
}
