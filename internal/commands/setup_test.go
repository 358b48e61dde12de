package commands

import (
	"strings"
	"testing"
)

func TestNamesInSIUnits(t *testing.T) {
	files(t, map[string]string{"rig.toml": rig + "k12s = 0.4\nc = 0.4\nspeed = 0.01\n"})
	// The units of speed, stiffness and damping are 10 m/s, 200 N/m and 2 N·s/m.
	for flags, want := range map[string]row{
		"--vary speed_m_s=0.02:0.05:2": {"rate": "0.005"},
		"--vary c=1:3:2":               {"damping": "1.5"},
		"--vary k12s=1:2:2":            {"k12": "0.01"},
		"--set k2s_n_m=3000":           {"k2s": "15"},
		"--set damping_n_s_m=1":        {"damping": "0.5"},
	} {
		rows := table(t, "run --config rig.toml "+flags)
		for name := range want {
			if got := rows[len(rows)-1]; got.number(name) != want.number(name) {
				t.Errorf("%s: %s is %s, want %s", flags, name, got[name], want[name])
			}
		}
	}
	refused(t, "run --vary speed_m_s=1:2:3", exitWrongCall, "speed_m_s is in m/s, and the setup's rate is not")
	refused(t, "run --config rig.toml --vary speed=1:20:3", exitWrongCall, "accepts 1e-8 to 10 m/s")
}

// refused checks that a call gives nothing but one line with the cause.
func refused(t *testing.T, line string, wantStatus int, want string) {
	t.Helper()
	stdout, stderr, status := call(line)
	if status != wantStatus || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
		t.Errorf("%s: exit %d, %q, %q; want exit %d, %q", line, status, stdout, stderr, wantStatus, want)
	}
}

func TestTheUnitThatCannotStartIsNamed(t *testing.T) {
	refused(t, "folds --preset three-units --set k3t=100", exitNoAnswer,
		"unit 3 cannot rest inverted: lower --delta0, or k3t with --set")
	refused(t, "run --k2t 100", exitNoAnswer, "unit 2 cannot rest inverted: lower --delta0, or --k2t")
	if rows := table(t, "folds --vary k1t=0.1:50:2"); !strings.Contains(rows[1]["error"], "unit 1 cannot rest") {
		t.Error(rows[1])
	}
}

func TestValuesThatNobodyGaveAreNamed(t *testing.T) {
	files(t, map[string]string{"rig.toml": rig})
	const notice = "snapscope: not given, so taken from the preset paper: "
	for flags, want := range map[string]string{
		"run":                           "k12s = 0.4 N/m, c = 0.4 N·s/m, speed = 1e-3 m/s",
		"folds":                         "k12s = 0.4 N/m",
		"run --k12 0 --vary rate=1:1:1": "c = 0.4 N·s/m",
	} {
		if _, stderr, status := call(flags + " --config rig.toml --ascii=false"); status != 0 || stderr != notice+want+"\n" {
			t.Errorf("%s: exit %d, %q, want %q", flags, status, stderr, want)
		}
	}
}

func TestANameCannotSteerTheTerminal(t *testing.T) {
	t.Chdir(t.TempDir())
	stdout, _, _ := call("design --want rate_simulated=5e-4 --free k12 -o a\x1b[2Jb.toml")
	if strings.Contains(stdout, "\x1b") || !strings.Contains(stdout, "Saved as a?[2Jb.toml") {
		t.Errorf("%q", stdout)
	}
}
