package commands

import (
	"os"
	"strings"
	"testing"
)

func TestASavedDesignHasItsYieldInOdds(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Chdir(t.TempDir())
	found := table(t, "design --want order=2>1 --free rate --scatter 1% -o robust.toml")[0]
	got := table(t, "odds --config robust.toml")[0]
	if got["outcome"] != "2>1" || got["share"] != found["yield"] || !(found.number("yield") >= 0.9) || found["delicate"] == "" {
		t.Errorf("%v gives %v", found, got)
	}
}

func TestAYieldOutOfReachSavesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	t.Chdir(t.TempDir())
	stdout, stderr, status := call("design --preset three-units --want order=1>2>3 --free k12=0.0019:0.0021 " +
		"--damping 10 --rate 1e-6 --scatter k1t=5% --scatter alpha3=1% --format csv -o none.toml")
	_, rows := parseCSV(t, stdout)
	if _, err := os.Stat("none.toml"); err == nil || status != 1 || rows[0]["costliest"] != "k1t" || rows[0]["met"] != "false" ||
		!strings.Contains(stderr, "a yield of 90% is not reached: the best found is 7") {
		t.Errorf("exit %d:\n%s%s", status, stdout, stderr)
	}
}

func TestADesignSaysWhereTheQuarticPotentialMisleads(t *testing.T) {
	const line = "design --k12 1e-4 --k2s 1 --alpha1 -0.3 --k1t 0.05 --k2t 0.1135 --want static_pathway=ABD --free damping"
	if _, stderr, status := call(line); status != 0 || !strings.Contains(stderr, "use --potential exact") {
		t.Errorf("exit %d: %s", status, stderr)
	}
}

// The readings were simulated with K12 = 0.006, and rounded to the size of sigma.
func TestAFitOfEqualRepeatsKeepsToSigma(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "repeats.csv", "rate,zero1,zero2,sigma\n"+strings.Repeat("2e-4,0.859,0.873,5e-4\n", 3))
	stdout, _, _ := call("fit repeats.csv --free k12,damping --format csv --residuals misses.csv")
	_, rows := parseCSV(t, stdout)
	got := rows[0]
	if !near(got.number("k12"), 0.006, got.number("k12_error")) || !(got.number("correlation_k12_damping") < -0.8) ||
		!strings.Contains(got["warning"], "nothing tests the fit") || !strings.Contains(got["assumption"], "masses") {
		t.Errorf("%v", got)
	}
	text, _ := os.ReadFile("misses.csv")
	if _, misses := parseCSV(t, string(text)); len(misses) != 6 || misses[5]["row"] != "4" || misses[5]["field"] != "zero2" ||
		!near(misses[5].number("leverage"), 1.0/3, 1e-6) || !near(misses[5].number("model"), 0.873, 1e-6) {
		t.Errorf("%s", text)
	}
}

func TestWrongYieldsGetOneLine(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "timed.csv", "rate,time1\n1e-3,360\n")
	const design = "design --want order=2>1 --free rate "
	for line, want := range map[string]string{
		design + "--yield 95%":                            "needs parts that scatter",
		design + "--scatter 1% --yield 95":                "as in 95%",
		design + "--scatter 1% --yield 100%":              "at most 99.9%",
		"design --want zero1=0.9 --free k12 --scatter 1%": "a number scatters",
		"design --want matched_in_range=true --free k12":  "cannot be wished for",
		"drive --preset memory --scatter 1%":              "use odds",
		"fit timed.csv --free k12 --residuals timed.csv":  "already uses",
		"plot snap --data timed.csv":                      "only fit reads",
	} {
		refused(t, line, 2, want)
	}
}
