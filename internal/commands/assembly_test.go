package commands

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
)

const (
	weakUnit  = "[[unit]]\nkt = 0.1\nalpha = -0.15\n"
	usualUnit = "[[unit]]\nkt = 0.1\nalpha = -0.04\n"
	// rig has the units 0.1 m, 0.01 s and 10 m/s.
	rig = "[physical]\nl0 = 0.1\nm = 0.02\nk1s = 200\n"
)

// files enters a new folder that has the given setup files.
func files(t *testing.T, contents map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range contents {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// agreement returns how closely a field must match the reference.
func agreement(name string, want float64) float64 {
	switch {
	case strings.HasSuffix(name, "delta"), strings.HasPrefix(name, "rest"):
		return 1e-8
	case strings.HasPrefix(name, "sn"):
		return 1e-6 * math.Abs(want)
	case strings.HasPrefix(name, "rate"):
		return 1e-3 * want
	case strings.HasPrefix(name, "end"):
		return 1e-5
	}
	return 1e-6
}

func TestAssembliesGiveTheReferenceAnswers(t *testing.T) {
	checkAnswers(t, "assemblies.jsonl", nil, func(_ setup.Setup, name string, want float64) float64 {
		return agreement(name, want)
	})
}

// checkAnswers runs each line of a reference table, with any flags for its command.
func checkAnswers(t *testing.T, name string, flags map[string]string, tolerance func(setup.Setup, string, float64) float64) {
	data, err := os.ReadFile("../../testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range strings.Split(strings.TrimSpace(string(data)), "\n") {
		var c struct {
			Command, Setup string
			Want           json.RawMessage
		}
		var wanted []map[string]json.RawMessage
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal([]byte("["+strings.Trim(string(c.Want), "[]")+"]"), &wanted); err != nil {
			t.Fatal(err)
		}
		files(t, map[string]string{"case.toml": c.Setup})
		rows := table(t, c.Command+" --config case.toml "+flags[c.Command])
		file, _ := setupfile.Parse(c.Setup) // the command has read it
		s := setupfile.Resolve(setup.Layer{}, file)
		if len(rows) != len(wanted) {
			t.Fatalf("line %d: %d records, want %d", i+1, len(rows), len(wanted))
		}
		for k, fields := range wanted {
			for name, raw := range fields {
				var text string
				got, given := rows[k][name]
				if want, err := strconv.ParseFloat(string(raw), 64); err == nil {
					given = near(rows[k].number(name), want, tolerance(s, name, want))
				} else if json.Unmarshal(raw, &text) != nil || got != text {
					given = false
				}
				if !given {
					t.Errorf("line %d, %s: %s is %q, want %s", i+1, c.Command, name, got, raw)
				}
			}
		}
	}
}

func TestFieldsOfAssemblies(t *testing.T) {
	files(t, map[string]string{"one.toml": usualUnit,
		"rig.toml": "turn = 0.9\ndamping = 0.2\nrate = 1e-4\n" + rig + "[[unit]]\nkt = 0.2\nalpha = -0.04"})
	const inputs = "k12,k1t,alpha1,delta0,"
	const run = inputs + "damping,rate,potential,criterion,order,static_order,zero1,min1,underdamped1,overdamped1,uniform1,"
	const accounts = "time1,work,dissipated,front_speed,"
	const drive = inputs + "damping,rate,turn,hold,state,end1,rest1,"
	for line, want := range map[string]string{
		"run --config one.toml":                     run + "matched1,spread" + rangeFields,
		"run --config rig.toml":                     run + "speed_m_s,zero1_m,min1_m,delay1_s,matched1,spread" + rangeFields,
		"folds --config rig.toml":                   inputs + "potential,static_order,sn1_delta,sn1_a,sn1_b,sn1_delta_m,sn1_kind",
		"drive --config one.toml --vary turn=1:1:1": drive + "spread," + accounts + "error",
		"drive --config rig.toml":                   drive + "speed_m_s,duration_s,end1_m,rest1_m,spread," + accounts + "time1_s,work_j,dissipated_j,front_speed_per_s",
		"orders --config rig.toml":                  "rate_from,rate_to,order,speed_from_m_s,speed_to_m_s",
		"graph --config rig.toml":                   "from,to,delta,delta_m",
	} {
		if header, _ := parseCSV(t, output(t, line+" --format csv")); strings.Join(header, ",") != want {
			t.Errorf("%s has %s", line, strings.Join(header, ","))
		}
	}
	if text := output(t, "run --preset three-units --format json"); !json.Valid([]byte(text)) ||
		!strings.Contains(text, `"order":"1>2>3"`) {
		t.Error(text)
	}
}

func TestAssembliesInRealUnits(t *testing.T) {
	files(t, map[string]string{"rig.toml": "k12 = 0.002\ndamping = 1\n" + rig + "speed = 0.01\nturn_m = 0.09\nhold_s = 0.5\n" +
		"[[unit]]\nks = 200\nkt = 0.2\nalpha = -0.04\n[[unit]]\nks = 1000\nkt = 1\nalpha = -0.03\n" +
		"[[unit]]\nks = 8000\nkt = 8\nalpha = -0.01\n"})
	const plain = " --preset three-units --rate 1e-3"
	got, want := table(t, "run --config rig.toml")[0], table(t, "run"+plain)[0]
	fold := table(t, "folds --potential exact"+plain)[0].number("sn3_delta")
	if got["min3"] != want["min3"] || !near(got.number("min3_m"), want.number("min3")/10, 1e-15) ||
		!near(got.number("delay3_s"), (want.number("min3")-fold)*0.1/0.01, 1e-12) {
		t.Errorf("%v\n%v", got, want)
	}
	// Out and back is 8 cm at 1 cm/s.
	got, want = table(t, "drive --config rig.toml")[0], table(t, "drive --turn 0.9 --hold 50"+plain)[0]
	if got["end2"] != want["end2"] || !near(got.number("rest2_m"), want.number("rest2")/10, 1e-15) ||
		!near(got.number("duration_s"), 8.5, 1e-12) {
		t.Errorf("%v\n%v", got, want)
	}
}

func TestVaryAndSetReachEveryParameter(t *testing.T) {
	for _, c := range [][3]string{{"run", "k3s", "30"}, {"folds", "alpha3", "-0.2"}, {"drive", "hold", "90"}} {
		line := c[0] + " --preset three-units --rate 1e-2 --turn 0.87"
		swept := table(t, fmt.Sprintf("%s --vary %s=%s:%[3]s:1", line, c[1], c[2]))[0]
		set, usual := table(t, fmt.Sprintf("%s --set %s=%s", line, c[1], c[2]))[0], table(t, line)[0]
		changed := 0
		for name, cell := range set {
			if swept[name] != cell {
				t.Errorf("%v: %s is %s when set, and %s when varied", c, name, cell, swept[name])
			}
			if usual[name] != cell {
				changed++
			}
		}
		if set[c[1]] != c[2] || changed < 2 {
			t.Errorf("%v changes %d fields", c, changed)
		}
	}
}

func TestOnePulseWritesEachState(t *testing.T) {
	var states []string
	for _, r := range table(t, "drive --preset memory --vary rate=3e-4:1e-2:2 --vary turn=0.84:1:17") {
		states = append(states, r["state"])
	}
	slices.Sort(states)
	if got := strings.Join(slices.Compact(states), " "); got != "dd du ud uu" {
		t.Error(got)
	}
}

func TestASpringsWeightScalesK12(t *testing.T) {
	weighted := func(weight string) string {
		return "preset = 'coupling'\n[[spring]]\nbetween = [1, 2]\nweight = " + weight
	}
	files(t, map[string]string{"4.toml": weighted("4"), "0.toml": weighted("0"), "slight.toml": weighted("2e-4")})
	for command, name := range map[string]string{"run": "min2", "folds": "delta_a", "critical": "rate_simulated"} {
		got := table(t, command+" --config 4.toml --preset paper --k12 1e-5")[0]
		want := table(t, command+" --k12 4e-5")[0]
		if got["k12"] != "1e-05" || got[name] != want[name] || got[name] == "" {
			t.Errorf("%s: %v\n%v", command, got, want)
		}
	}
	for file, want := range map[string][]float64{
		"4.toml": {9.0713e-5 / 4, 5.0607e-4 / 4, 6.0191e-3 / 4, 0.25}, "slight.toml": {9.0713e-5 / 2e-4, 1}, "0.toml": {1},
	} {
		rows := table(t, "regimes --config "+file)
		if !slices.EqualFunc(rows, want, func(r row, to float64) bool { return near(r.number("k12_to"), to, 1e-4*to) }) {
			t.Errorf("%s: %v", file, rows)
		}
	}
}

func TestBadAssembliesAndDrivesGetOneLine(t *testing.T) {
	files(t, map[string]string{
		"legs.toml":  "[[leg]]\nto = 0.9\n[[leg]]\nto = 0.5\nrate_factor = 200",
		"third.toml": "preset = 'three-units'\nk3s = 30",
		"many.toml":  usualUnit + "count = 101",
	})
	for line, want := range map[string]string{
		"run --set k3s=2":                            "2 k3s belongs to unit 3, and the assembly has 2 units",
		"run --set k1s=2":                            "2 k1s is always 1",
		"run --set k3s":                              "2 NAME=VALUE",
		"run --set alpha2=1":                         "2 alpha2 accepts -0.5 to -1e-6",
		"run --k3s 2":                                "2 write --set k3s=VALUE",
		"run --vary k3t=1:2:2":                       "2 --vary k3t: k3t belongs to unit 3",
		"run --vary turn=1:1.1:2":                    "2 run does not depend on turn",
		"run --config third.toml --preset paper":     "2 does not suit the preset paper: k3s",
		"run --config many.toml --links all":         "2 takes 5050 springs",
		"critical --preset three-units":              "2 critical needs two units, and the setup has 3 units; use orders",
		"branches --preset domino":                   "2 use graph or folds",
		"regimes --preset domino":                    "2 use folds --vary k12",
		"graph --preset domino":                      "2 graph takes up to 12 units",
		"orders --from 0.1":                          "2 --from 1e-1 must be below --to 1e-2",
		"orders --to 2":                              "2 rate accepts 1e-9 to 1",
		"drive":                                      "2 there is no drive; give --turn",
		"drive --vary hold=0:1:2":                    "2 there is no drive",
		"drive --turn 2":                             "2 turn accepts 0.3 to 1.5",
		"drive --config legs.toml --rate 0.01":       "2 leg 2: rate_factor 200 takes the rate from 0.01 to 2",
		"drive --config legs.toml --hold 1":          "2 give turn too",
		"drive --config legs.toml --vary hold=0:1:2": "2 give turn too",
		"drive --turn 1 --delta0 0.9":                "1 state A does not exist",
		"orders --preset three-units --delta0 0.9":   "1 state A does not exist",
		"graph --delta0 0.99":                        "1 there are no transitions",
	} {
		stdout, stderr, status := call(line)
		if strconv.Itoa(status) != want[:1] || !strings.Contains(stderr, want[2:]) || strings.Count(stderr, "\n") != 1 ||
			stdout != "" {
			t.Errorf("%q: exit %d, %q, want %q", line, status, stderr, want)
		}
	}
	rows := table(t, "drive --config legs.toml --vary rate=1e-2:1e-3:2")
	if !strings.HasPrefix(rows[0]["error"], "leg 2:") || rows[1]["state"] == "" || rows[1]["turn"] != "" {
		t.Error(rows)
	}
	if table(t, "run --config legs.toml --rate 0.01")[0]["min1"] != table(t, "run --rate 0.01")[0]["min1"] {
		t.Error("a release heeds the drive")
	}
}

func TestADriveThatNeverSettlesSaysSo(t *testing.T) {
	files(t, map[string]string{"swing.toml": "damping = 0\nrate = 0.1\n[[leg]]\nto = 1.2\n[[leg]]\nto = 0.83"})
	stdout, stderr, status := call("drive --config swing.toml --format csv")
	_, rows := parseCSV(t, stdout)
	if r := rows[0]; status != 0 || r["state"]+r["rest1"] != "" || r["end1"] == "" ||
		!strings.Contains(stderr, "never settles") {
		t.Errorf("exit %d, %v, %s", status, r, stderr)
	}
	if text := output(t, "drive --config swing.toml"); !strings.Contains(text, "never settles") {
		t.Error(text)
	}
}

func TestAChaoticReleaseIsMarked(t *testing.T) {
	const chaotic = "run --damping 0 --rate 1e-6 --k12 0.02 --delta0 0.8"
	if r := table(t, chaotic)[0]; !(r.number("spread") > 0) || !strings.Contains(output(t, chaotic), "not good to 1e-6") {
		t.Errorf("%v", r)
	}
	if r := table(t, "run")[0]; r["spread"] != "0" || strings.Contains(output(t, "run"), "not good") {
		t.Errorf("%v", r)
	}
}

func TestADrivesTrajectoryTurnsAndComesToRest(t *testing.T) {
	files(t, nil)
	result := table(t, "drive --preset three-units --rate 1e-2 --turn 0.9 --hold 5 --trajectory path.csv")[0]
	data, _ := os.ReadFile("path.csv")
	header, rows := parseCSV(t, string(data))
	if got := strings.Join(header, ","); got != "t,delta,y1,y2,y3,v1,v2,v3,force,energy" {
		t.Error(got)
	}
	for _, r := range rows {
		time := r.number("t")
		if want := max(min(0.5+time/100, 0.9, 0.9-(time-45)/100), 0.5); !near(r.number("delta"), want, 1e-12) {
			t.Fatalf("%v, want delta %g", r, want)
		}
	}
	if last := rows[len(rows)-1]; !near(last.number("y3"), result.number("rest3"), 2e-3) {
		t.Errorf("%v, then %v", last, result)
	}
}

func TestGraphAsDot(t *testing.T) {
	text := output(t, "graph --preset three-units --potential exact --format dot")
	if strings.Count(text, "->") != 7 || strings.Count(text, "penwidth") != 3 ||
		!strings.Contains(text, `"duu" -> "ddu" [label=" 0.8524211", penwidth=3];`) {
		t.Error(text)
	}
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	graphviz := exec.Command("dot", "-Tplain")
	graphviz.Stdin = strings.NewReader(text)
	if out, err := graphviz.CombinedOutput(); err != nil || strings.Count(string(out), "\nnode ") != 8 {
		t.Errorf("%v: %s", err, out)
	}
}

func TestReportsStayShort(t *testing.T) {
	for _, units := range []int{1, 3, 24, 200} {
		content := "k12 = 0.05\nrate = 1e-2\nturn = 0.9\n" + weakUnit + strings.Repeat(usualUnit, units-1)
		files(t, map[string]string{"chain.toml": content})
		for _, command := range []string{"run", "folds", "drive"} {
			text := output(t, command+" --config chain.toml")
			lines := strings.Split(text, "\n")
			if len(lines) > 45 || slices.ContainsFunc(lines, func(l string) bool { return len([]rune(l)) > 85 }) ||
				!strings.Contains(text, fmt.Sprint("unit ", units)) {
				t.Errorf("%s of %d units:\n%s", command, units, text)
			}
		}
		header, _, _ := strings.Cut(output(t, "run --config chain.toml --vary k12=0.05:0.05:1"), "\n")
		if len(strings.Fields(header)) > 20 || !strings.Contains(header, fmt.Sprint("min", units)) {
			t.Error(header)
		}
	}
}

func TestLongOrdersAreShortened(t *testing.T) {
	for order, want := range map[string]string{
		"1": "1", "1>2>3>4": "1>2>3>4", "1>2>3>4>5": "1>2>...>5", "6>5>4>3>2>1": "6>5>...>1",
		"9>1+2+3+4+5>6>7": "9>1+2+...+5>6>7", "1>3>5>7>9>2": "1>3>5>7>9>2", "1>2>3>4>5+6+7+8+9": "1>2>...>5+6+...+9",
	} {
		if got := shortOrder(order); got != want {
			t.Errorf("%s gives %s, want %s", order, got, want)
		}
	}
	if got := shortState(strings.Repeat("d", 60) + "u"); got != "d*60 u*1" {
		t.Error(got)
	}
}

// The delays are about 1e-3 and 3e-4, where the uniform law is a quarter short.
func TestMatchedLawFollowsTheSimulation(t *testing.T) {
	_, rows := parseCSV(t, output(t, "run --preset overdamped --rate 2e-7 --format csv"))
	_, folds := parseCSV(t, output(t, "folds --potential exact --format csv"))
	for _, unit := range []string{"1", "2"} {
		fold := folds[0].number("sn" + unit + "_delta")
		if ratio := (rows[0].number("matched"+unit) - fold) / (rows[0].number("min"+unit) - fold); !(math.Abs(ratio-1) < 0.02) {
			t.Errorf("unit %s: the law gives %.3f of the delay", unit, ratio)
		}
	}
	_, rates := parseCSV(t, output(t, "critical --format csv"))
	if ratio := rates[0].number("rate_matched") / rates[0].number("rate_simulated"); !(math.Abs(ratio-1) < 0.05) {
		t.Errorf("the law gives %.3f of the critical rate", ratio)
	}
}
