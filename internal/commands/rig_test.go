package commands

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
)

func TestRigsGiveTheReferenceAnswers(t *testing.T) {
	flags := map[string]string{"graph": "--both-ways"}
	checkAnswers(t, "rigs.jsonl", flags, func(s setup.Setup, name string, want float64) float64 {
		span := s.DeltaEnd() - s.Delta0
		switch {
		case strings.HasSuffix(name, "delta"):
			return 1e-8 * span
		case strings.HasPrefix(name, "rest"):
			return 1e-7 * span
		case strings.HasPrefix(name, "end"):
			return 1e-5 * span
		case strings.HasPrefix(name, "time"), name == "dissipated":
			return 1e-5 * want
		}
		return 1e-6 * span
	})
}

func TestTheRateAloneTurnsTheStackAround(t *testing.T) {
	stdout, stderr, _ := call("orders --preset stack --format csv")
	_, rows := parseCSV(t, stdout)
	var orders []string
	for _, r := range rows {
		orders = append(orders, r["order"])
	}
	if !slices.Equal(orders, []string{"1>2>3", "2>1>3", "2>3>1", "3>2>1"}) || !strings.Contains(stderr, "from 1e-5 to 1") {
		t.Error(orders, stderr)
	}
}

func TestBadRigsGetOneLineFromEveryCommand(t *testing.T) {
	const dome = "y*(y - 1.2)*(y - 2)"
	for _, c := range []struct {
		force, middle string
		status        int
		want          string
	}{
		{"2y*(y - 1)", "", exitWrongCall, "rig.toml, line 9: force: column 2"},
		{"k*y", "", exitWrongCall, "k is unknown"},
		{strings.Repeat("y+", 3000) + "y", "", exitWrongCall, "the limit is 2000"},
		{strings.Repeat("(", 99) + "y" + strings.Repeat(")", 99), "", exitWrongCall, "nested more than 50 deep"},
		{"y + y^3", "", exitNoAnswer, "unit 1: the force law has no middle"},
		{"sqrt(-1 - y^2)", "", exitNoAnswer, "unit 1: a force is not a finite number anywhere"},
		{dome + " + 1e-3*sqrt(0.3 - y)", "middle = 1", exitNoAnswer, "unit 1 has no value at y = 0.3"},
		{dome + " - 1e-3/(y - 0.9)^2", "middle = 1.5", exitNoAnswer, "unit 1 grows without bound at y = 0.89"},
		{"-1 - y^2", "middle = 1", exitNoAnswer, "the rig runs away"},
	} {
		files(t, map[string]string{"rig.toml": "k12 = 1\ndamping = 1\nrate = 0.01\ndelta0 = 0\ndelta_end = 3\nturn = 3\n" +
			"[law.a]\nrange = [-0.5, 2.6]\nforce = '" + c.force + "'\n" + c.middle + "\n[[unit]]\nlaw = 'a'\ngrip = 1"})
		for _, command := range []string{"run", "folds", "orders --from 0.01 --to 0.1", "graph", "branches", "drive"} {
			if command == "branches" && strings.Contains(c.want, "without bound") {
				continue // the path leaves the control's range before it reaches the pole
			}
			refused(t, command+" --config rig.toml", c.status, c.want)
		}
	}
}

func TestFlagsThatDoNotSuitARig(t *testing.T) {
	for flags, want := range map[string]string{
		"--delta0 10":                "delta0 = 10 must be below delta_end = 9",
		"--k2t 1":                    "k2t belongs to a truss, and unit 2 has the law dome",
		"--potential quartic":        "a rig has no quartic form",
		"--set force=2":              "choose from k12, strength,",
		"--set mass.4=2":             "mass.4 belongs to unit 4",
		"--turn 10":                  "turn accepts 0 to 9",
		"--vary strength=-1:1:3:log": "a log sweep cannot reach 0",
	} {
		refused(t, "run --preset stack "+flags, exitWrongCall, want)
	}
}

// A sweep of a law's own value moves the units that do not set theirs: here the first, which snaps first.
func TestSweepsOverALaw(t *testing.T) {
	own := table(t, "folds --preset stack --vary strength=0.8:0.9:2")
	for i, r := range table(t, "folds --preset stack --vary strength.1=0.8:0.9:2") {
		if r["sn1_delta"] != own[i]["sn1_delta"] || r["strength"] != "1" || own[i]["strength.2"] != "1.03" ||
			own[0].number("sn1_delta") >= own[1].number("sn1_delta") {
			t.Errorf("%v\n%v", r, own[i])
		}
	}
}

// saveRecipes writes the setups of the manual's recipes to a new working folder.
func saveRecipes(t *testing.T) {
	t.Helper()
	page, err := os.ReadFile("../../docs/structure.md")
	if err != nil {
		t.Fatal(err)
	}
	setups := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)```toml\n# (\\S+)\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		setups[block[1]] = block[2]
	}
	files(t, setups)
}

func TestTheThinnerBalloonTakesTheAir(t *testing.T) {
	saveRecipes(t)
	pressure := func(volume float64) float64 { return math.Pow(volume, -1.0/3) - math.Pow(volume, -7.0/3) }
	end := table(t, "drive --config balloons.toml --trajectory motion.csv")[0]
	thin, thick := end.number("rest1"), end.number("rest2")
	air := 100 * (8 - thin - thick)
	if end["state"] != "du" || !near(pressure(thin), air, 1e-6) || !near(1.02*pressure(thick), air, 1e-6) {
		t.Errorf("the pressures differ at rest: %v", end)
	}
	motion, err := os.ReadFile("motion.csv")
	if err != nil {
		t.Fatal(err)
	}
	_, frames := parseCSV(t, string(motion))
	peak := slices.MaxFunc(frames, func(a, b row) int { return int(math.Copysign(1, a.number("force")-b.number("force"))) })
	// The damping adds up to Υ·rate to the pressure.
	if !near(peak.number("force"), 6*math.Pow(7, -7.0/6), 1e-3) || !near(peak.number("y1"), math.Sqrt(7), 0.1) ||
		peak.number("y2") <= thick {
		t.Errorf("the peak is at %v", peak)
	}
}

func TestTheSwitchPullsInAtAThirdOfItsGap(t *testing.T) {
	saveRecipes(t)
	want := map[string]float64{"rising": 4.0 / 27, "falling": 0.8 * 0.2 * 0.2}
	rows := table(t, "graph --config switch.toml")
	for _, r := range rows {
		if len(rows) != 2 || !near(r.number("delta"), want[r["direction"]], 1e-9) {
			t.Error(rows)
		}
	}
	// At the fold, y = 1/3, the force's second derivative is −6Δ/(1 − y)⁴ and that by Δ is −1/(1 − y)².
	fold := table(t, "folds --config switch.toml")[0]
	if !near(math.Abs(fold.number("sn1_a")), 9.0/4, 1e-6) || !near(math.Abs(fold.number("sn1_b")), 9.0/4, 1e-6) {
		t.Error(fold)
	}
}

func TestASuddenLoadNeedsLess(t *testing.T) {
	saveRecipes(t)
	if slow := table(t, "folds --config sudden.toml")[0]; !near(slow.number("sn1_delta"), 2/math.Sqrt(27), 1e-9) {
		t.Error(slow)
	}
	stdout, _, _ := call("drive --config sudden.toml --vary turn=0.29625:0.29635:2 --format csv") // it never settles
	_, rows := parseCSV(t, stdout)
	for _, r := range rows {
		if snaps := r["time1"] != ""; snaps != (r.number("turn") > 8.0/27) || r["error"] != "" {
			t.Error(r)
		}
	}
}
