package lesson

import (
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/lesson/script"
)

func judge(t *testing.T, wish string, s setup.Setup) Verdict {
	t.Helper()
	var step script.Step
	step.Goal = wish
	goal, err := GoalOf(step, s)
	if err != nil {
		t.Fatal(err)
	}
	return goal.Judge(t.Context(), s)
}

func TestANumberIsMetToFivePercent(t *testing.T) {
	paper := setup.Default(setup.Paper) // its critical rate is 1.336e-3, by testdata/critical.csv
	for wanted, met := range map[string]bool{"1.28e-3": true, "1.4e-3": true, "1.26e-3": false, "1.42e-3": false} {
		if v := judge(t, "rate_simulated="+wanted, paper); v.Met != met {
			t.Errorf("for %s: %s", wanted, v.Text)
		}
	}
}

func TestANegativeNumberIsMetToFivePercent(t *testing.T) {
	// The force y³ − y peaks at 2/√27 = 0.3849, so with 3 taken off, the load snaps it at −2.615.
	file, _, err := read(t, `
delta0 = -4
delta_end = 0
damping = 1
rate = 1e-3
[law.part]
force = "y^3 - y - 3"
range = [-2, 2]
start = -1.5
[[unit]]
law = "part"
load = 1`)
	if err != nil {
		t.Fatal(err)
	}
	rig := setupfile.Resolve(setup.Layer{}, file)
	for wanted, met := range map[string]bool{"-2.52": true, "-2.72": true, "-2.46": false, "-2.78": false, "2.615": false} {
		if v := judge(t, "sn1_delta="+wanted, rig); v.Met != met {
			t.Errorf("for %s: %s", wanted, v.Text)
		}
	}
}

func TestAGoalIsJudgedAtItsOwnConditions(t *testing.T) {
	paper := setup.Default(setup.Paper) // at a rate of 1e-4, below the critical one
	for wish, met := range map[string]bool{
		"pathway=ABD": true, "pathway=ACD": false,
		"pathway=ABD at rate=1e-2": false, "pathway=ACD at rate=1e-2": true,
	} {
		if v := judge(t, wish, paper); v.Met != met {
			t.Errorf("for %s: %s", wish, v.Text)
		}
	}
}
