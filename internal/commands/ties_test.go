package commands

import (
	"strings"
	"testing"
)

func TestEqualUnitsInSeriesGetANotice(t *testing.T) {
	const equal = "run --preset stack --set strength.2=1 --set damping_factor.2="
	for line, want := range map[string]bool{equal + "9": true, equal + "3": false, "run --preset stack": false} {
		if _, said, status := call(line); status != 0 || strings.Contains(said, "units 1 and 2 are equal") != want {
			t.Errorf("%s: status %d, %q", line, status, said)
		}
	}
}

const rivals = `k12 = 0.3
damping = 1
rate = 1e-3
delta0 = -1
delta_end = 2
[law.w]
force = "y*(y-1.2)*(y-2)"
range = [-0.5, 2.6]
[[unit]]
law = "w"
load = 1
count = 2
[[spring]]
between = [1, 2]
weight = -0.5
`

const strut = `delta0 = -1
delta_end = 1
damping = 1
rate = 1e-3
[law.w]
force = "y^3 - delta*y - flaw"
range = [-1.2, 1.2]
middle = 0.5
flaw = 0
[[unit]]
law = "w"
`

// unwrapped joins the lines of a report.
func unwrapped(text string) string { return strings.Join(strings.Fields(text), " ") }

func TestEqualUnitsSideBySideGetOneVerdict(t *testing.T) {
	const verdict = "the least difference between real parts decides"
	config := configured(t, rivals)
	for _, command := range []string{"run", "run --format json", "folds", "critical", "drive --turn 1", "orders --from 1e-4 --to 1e-3"} {
		if _, said, status := call(command + config); status != 0 || strings.Count(said, verdict) != 1 {
			t.Errorf("%s: status %d, %q", command, status, said)
		}
	}
	if shown, _, _ := call("run" + config); !strings.Contains(unwrapped(shown), "cannot stay level past Δ = 0.51") {
		t.Error(shown)
	}
	damped := config + " --set damping_factor.1=3"
	if run := table(t, "run --rate 1e-5"+damped)[0]; run["static_order"] != "2>1" || run["order"] != "2>1" || run["uniform2"] != "" {
		t.Errorf("with unit 1 more damped: %v", run)
	}
	if folds := table(t, "folds --k12 0.45"+damped)[0]; folds["sn2_kind"] != "pitchfork" || folds["sn1_kind"] != "fold" {
		t.Errorf("the kinds: %v", folds)
	}
}

func TestAPerfectPartNeverLeaves(t *testing.T) {
	config := configured(t, strut)
	shown, said, status := call("run" + config)
	for _, want := range []string{"but a perfect part never leaves. Add a small constant", "takes one branch without a jump"} {
		if status != 0 || !strings.Contains(unwrapped(shown), want) || !strings.Contains(said, "unit 1 is perfect") {
			t.Errorf("status %d, %s%s", status, shown, said)
		}
	}
	if run := table(t, "run --set flaw=1e-4"+config)[0]; run["order"] != "1" {
		t.Errorf("with the constant: %v", run)
	}
}

// The law swings so often in the range that no very slow release is followed through it.
func TestAFailureOfTheStaticsDoesNotCostTheMotion(t *testing.T) {
	config := configured(t, `delta0 = 0
delta_end = 300
rate = 1e-3
damping = 0.25
[law.a]
force = "y^3 - y - 0.3*sin(1000*delta)"
range = [-2, 2]
start = -1
middle = 0
[[unit]]
law = "a"
`)
	shown, said, status := call("run --format csv" + config)
	if status != 0 || !strings.Contains(said, "the motion stands") {
		t.Fatalf("status %d, %q", status, said)
	}
	if _, rows := parseCSV(t, shown); !near(rows[0].number("zero1"), 14.95e-3, 1e-5) || rows[0]["static_order"] != "" {
		t.Error(rows[0])
	}
	if _, said, status := call("run" + config); status != 0 {
		t.Errorf("as a table: status %d, %q", status, said)
	}
}
