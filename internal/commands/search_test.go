package commands

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func save(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestSavedDesignsAndDrivesDoWhatWasAsked(t *testing.T) {
	t.Chdir(t.TempDir())
	found := table(t, "design --want rate_simulated=5e-4 --free k12 -o rate.toml")[0]
	if got := table(t, "critical --config rate.toml")[0]; got["k12"] != found["k12"] ||
		!near(got.number("rate_simulated"), 5e-4, 5e-7) || found["tolerance"] != "" {
		t.Errorf("%v gives %v", found, got)
	}
	found = table(t, "design --preset three-units --want order=3>1>2 --free alpha1,alpha2,alpha3 -o order.toml")[0]
	if got := table(t, "run --config order.toml --potential exact")[0]; got["order"] != "3>1>2" || !(found.number("tolerance") >= 0.01) {
		t.Errorf("%v gives %v", found, got)
	}
	output(t, "drive --preset memory --write B -o b.toml")
	if got := table(t, "drive --config b.toml")[0]; got["state"] != "du" {
		t.Errorf("the drive gives %v", got)
	}
}

func TestAFailedDesignWritesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	stdout, stderr, status := call("design --want delta_a=0.5 --free k12=0:0.01 -o none.toml")
	files, _ := filepath.Glob("*")
	if status != 1 || len(files) > 0 || !strings.Contains(stdout, "closest") ||
		!strings.Contains(stderr, "k12 is at a bound") {
		t.Errorf("exit %d, with %v:\n%s%s", status, files, stdout, stderr)
	}
}

func TestFitReadsWhatRunWrites(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "rig.toml", "[physical]\nl0 = 0.1\nm = 0.02\nk1s = 200\n")
	for _, rig := range []string{"", " --config rig.toml", " --preset three-units"} {
		save(t, "snaps.csv", output(t, "run --k12 0.007 --damping 0.6 --vary rate=1e-4:3e-3:6:log --format csv"+rig))
		stdout, stderr, status := call("fit snaps.csv --free k12,damping --format csv" + rig)
		_, rows := parseCSV(t, stdout)
		if got := rows[0]; status != 0 || !strings.Contains(stderr, "since they are free: k12, damping") ||
			!near(got.number("k12"), 0.007, 1e-6) || !near(got.number("damping"), 0.6, 1e-4) ||
			!(got.number("k12_error") < 1e-5) || !(got.number("rms") < 1e-6) {
			t.Errorf("exit %d: %v, %s", status, got, stderr)
		}
		if strings.Contains(rig, "config") && !near(rows[0].number("k12_n_m"), 1.4, 2e-4) {
			t.Errorf("in SI units: %v", rows[0])
		}
	}
}

func TestDataAreDrawnByTheirOwnCriterion(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "snaps.csv", "rate,zero1\n1e-3,0.86\n")
	if got := output(t, "plot snap --data snaps.csv --format csv"); !strings.Contains(got,
		"measured unit 1,1,0.001,0.86") {
		t.Errorf("%.300s", got)
	}
	if got := output(t, "plot snap --data snaps.csv --criterion min"); !strings.Contains(got, "1 not measured by min") {
		t.Error(got)
	}
}

func TestWrongSearchesGetOneLine(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "snaps.csv", "rate,zero1\n1e-3,0.86\n")
	for line, want := range map[string]string{
		"design --free k12":                       "both --want and --free",
		"design --want zero1=0.9 --free k13":      "k12",
		"design --want zero1=0.9 --free k12,k12":  "freed twice",
		"design --want zero1=0.9 --free k12=1:1":  "no room",
		"design --want zero1=0.9 --free k3s":      "2 units",
		"design --want zero1=0.9 at --free k12":   "needs quotes",
		"fit snaps.csv":                           "needs --free",
		"fit missing.csv --free k12":              "cannot read missing.csv",
		"fit snaps.csv --free turn":               "does not depend on turn",
		"fit snaps.csv --free k12 -o ./snaps.csv": "would replace the measurements",
		"drive --write udu":                       "udu",
		"drive --write d --preset domino":         "6 units",
	} {
		if _, stderr, status := call(line); status != 2 || strings.Count(stderr, "\n") != 1 ||
			!strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, %s", line, status, stderr)
		}
	}
}
