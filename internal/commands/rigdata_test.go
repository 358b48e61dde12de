package commands

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// loadedCubic has the force y³ − y under a load, so it folds at ±2/√27, where y = ∓1/√3.
const loadedCubic = `damping = 1
rate = 1e-3
delta0 = -1
delta_end = 1
law.cubic = {force = "y^3 - y", range = [-1.5, 1.5], start = -1}
unit = [{law = "cubic", load = 1}]
`

func TestBranchesOfARigAreItsForceCurve(t *testing.T) {
	var folds []float64
	for _, r := range table(t, "branches"+configured(t, loadedCubic)) {
		y, delta := r.number("y1"), r.number("delta")
		stiffness := 3*y*y - 1
		if !near(y*y*y-y, delta, 1e-9) || !near(r.number("force"), -y, 1e-12) ||
			math.Abs(stiffness) > 1e-4 && (r["stable"] == "true") != (stiffness > 0) {
			t.Errorf("%v is no such equilibrium", r)
		}
		if r["fold"] == "true" {
			folds = append(folds, delta)
		}
	}
	if want := 2 / math.Sqrt(27); len(folds) != 2 || !near(folds[0], want, 1e-9) || !near(folds[1], -want, 1e-9) {
		t.Errorf("the folds are %v", folds)
	}
}

func TestTheWorkIsTheAreaUnderTheTrajectorysForce(t *testing.T) {
	for _, line := range []string{"drive --preset stack --rate 0.05 --turn 4", "drive --preset memory"} {
		path := filepath.Join(t.TempDir(), "path.csv")
		result := table(t, line+" --trajectory "+path)[0]
		data, _ := os.ReadFile(path)
		_, frames := parseCSV(t, string(data))
		area := 0.0
		for i, now := range frames[1:] {
			before := frames[i]
			area += (now.number("force") + before.number("force")) / 2 * (now.number("delta") - before.number("delta"))
		}
		if work := result.number("work"); !near(area, work, 0.01*result.number("dissipated")) {
			t.Errorf("%s: the work is %g, and the area %g", line, work, area)
		}
	}
}

func TestTrussesGoBothWaysOnRequest(t *testing.T) {
	rising := map[string]float64{}
	for _, r := range table(t, "graph --preset three-units") {
		rising[r["from"]+r["to"]] = r.number("delta")
	}
	edges := table(t, "graph --preset three-units --both-ways")
	for _, r := range edges {
		if r["direction"] == "rising" && !near(r.number("delta"), rising[r["from"]+r["to"]], 1e-8) {
			t.Errorf("%v is not among %v", r, rising)
		}
	}
	if len(edges) < 3 {
		t.Errorf("the graph is %v", edges)
	}
	if dot := output(t, "graph --preset stack --format dot"); strings.Count(dot, "penwidth") != 3 || strings.Count(dot, "dashed") != 7 {
		t.Errorf("the stack has three rising edges on its route, and seven falling ones:\n%s", dot)
	}
}

func TestAFoldOnAKinkHasItsPlaceButNoLaw(t *testing.T) {
	trilinear := configured(t, strings.Replace(loadedCubic, "y^3 - y", "y - 2*max(-0.5, min(0.5, y))", 1))
	folds, run := table(t, "folds"+trilinear)[0], table(t, "run"+trilinear)[0]
	if !near(folds.number("sn1_delta"), 0.5, 1e-8) || folds["sn1_a"] != "" || run["uniform1"] != "" || run["uniform_in_range"] != "" {
		t.Errorf("folds gives %v, and run %v", folds, run)
	}
	if text := output(t, "run"+trilinear); !strings.Contains(text, "kink") {
		t.Errorf("run says:\n%s", text)
	}
}

func TestLawsOfARigWeighItsMassAndDamping(t *testing.T) {
	r := table(t, "run --rate 1e-7 --set mass.1=7 --set damping_factor.1=0.3"+configured(t, loadedCubic))[0]
	fold := 2 / math.Sqrt(27)
	if ratio := (r.number("matched1") - fold) / (r.number("zero1") - fold); !near(ratio, 1, 0.05) || r["matched_in_range"] != "true" {
		t.Errorf("the matched law gives %g of the delay: %v", ratio, r)
	}
}

// A sweep writes its header once, though its points may be trusses between walls, or a rig.
func TestASweepKeepsItsFieldsWhereTrussesBecomeARig(t *testing.T) {
	for _, command := range []string{"folds", "run", "drive --turn 0.9"} {
		for _, sweep := range []string{"load.1=0:1e-4:2", "mass.2=1:2:2", "delta_end=1.5:1.2:2"} {
			stdout, _, _ := call(command + " --rate 1e-2 --format csv --vary " + sweep)
			if _, rows := parseCSV(t, stdout); len(rows) != 2 || rows[1]["error"] != "" {
				t.Errorf("%s over %s: %v", command, sweep, rows)
			}
		}
	}
}

func TestNoReportOfARigSpeaksOfTrusses(t *testing.T) {
	for _, line := range []string{
		"run", "run --rate 1", "run --criterion min", "run --set delta_end=4", "folds --set delta_end=4", "drive --turn 2",
	} {
		text := output(t, line+" --preset stack")
		if word := regexp.MustCompile(`wall|truss|zero crossing|Height|1\.5 `).FindString(text); word != "" {
			t.Errorf("%s says %q:\n%s", line, word, text)
		}
	}
}
