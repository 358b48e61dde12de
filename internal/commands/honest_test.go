package commands

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// configured writes a setup file, and returns the flag that reads it.
func configured(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "setup.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return " --config " + path
}

func TestAnErrorOfTheQuarticPotentialIsNamed(t *testing.T) {
	const nearTie = " --k12 1e-4 --k2s 1 --alpha1 -0.3 --k1t 0.05 --k2t 0.1135 --damping 1 --rate 1e-9"
	for _, command := range []string{"run", "run --format json", "folds", "critical", "graph", "branches"} {
		_, said, status := call(command + nearTie)
		if status != 0 || !strings.Contains(said, "quartic") || !strings.Contains(said, "C") || strings.Count(said, "\n") != 1 {
			t.Errorf("%s: exit %d, %q", command, status, said)
		}
	}
	if r := table(t, "run --potential exact"+nearTie)[0]; r["pathway"] != "ACD" || r["static_pathway"] != "ACD" {
		t.Errorf("under the exact potential: %v", r)
	}
	_, said, _ := call("folds --vary k2t=0.0935:0.1335:3" + nearTie)
	if !strings.Contains(said, "at 1 of 3 points, first in record 2: the quartic") {
		t.Errorf("a sweep says %q", said)
	}
}

func TestADraggedUnitHasNoFoldAndNoLaws(t *testing.T) {
	dragged := configured(t, `k12 = 0.001
potential = "exact"
criterion = "zero"
damping = 2
rate = 1e-7
unit = [{ks = 1, kt = 0.06, alpha = -0.0015}, {ks = 2, kt = 0.06, alpha = -0.0015}]
`)
	folds, run := table(t, "folds"+dragged)[0], table(t, "run"+dragged)[0]
	if folds["static_pathway"] != "AD" || folds["static_order"] != "1>2" || folds["sn1_delta"] != "" || folds["sn2_delta"] == "" {
		t.Errorf("folds gives %v", folds)
	}
	for _, law := range []string{"underdamped", "overdamped", "uniform", "matched"} {
		if run[law+"1"] != "" || run[law+"2"] == "" {
			t.Errorf("the %s law gives %q and %q", law, run[law+"1"], run[law+"2"])
		}
	}
	if text := output(t, "run"+dragged); !strings.Contains(text, "Unit 1 has no fold: it is dragged") {
		t.Errorf("run says:\n%s", text)
	}
}

// A law is in range where Υ·T0 is below 0.35, or above 7. The matched law holds to a delay of 5e-3.
func TestAFieldTellsWhetherEachLawIsInRange(t *testing.T) {
	for line, want := range map[string]string{
		"run --damping 0.001 --rate 1e-4":                "true false true",
		"run --damping 0.2 --rate 1e-5":                  "false false true true",
		"run --damping 10 --rate 1e-6":                   "false true true true",
		"run --damping 10 --rate 0.1":                    "false false false",
		"critical --damping 10":                          "false true true false",
		"run --damping 0.2 --rate 1e-3 --criterion zero": "false false true false",
	} {
		r := table(t, line)[0]
		got := r["underdamped_in_range"] + " " + r["overdamped_in_range"] + " " + r["uniform_in_range"] + " " + r["matched_in_range"]
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: in range are %q, want %q", line, got, want)
		}
	}
}
