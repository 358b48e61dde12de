package measure

import (
	"math"
	"testing"

	"snapscope/truss"
)

// With l0 = 0.1 m, m = 0.02 kg and k1s = 200 N/m, the unit of time is 0.01 s.
func TestTwinsFollowFromTheScale(t *testing.T) {
	system := System{Scale: truss.Scale{L0: 0.1, M: 0.02, K1s: 200}}
	for d, want := range map[Dimension]struct {
		suffix string
		factor float64
	}{
		Length: {"_m", 0.1}, Time: {"_s", 0.01}, Mass: {"_kg", 0.02}, Speed: {"_m_s", 10}, Frequency: {"_per_s", 100},
		Force: {"_n", 20}, Energy: {"_j", 2}, Stiffness: {"_n_m", 200}, Torque: {"_n_m", 2}, Damping: {"_n_s_m", 2},
		Control: {"_m", 0.1}, Rate: {"_m_s", 10}, Reaction: {"_n", 20}, Coupling: {"_n_m", 200},
	} {
		_, factor, ok := system.Twin(d)
		if !ok || math.Abs(factor/want.factor-1) > 1e-14 || d.Suffix() != want.suffix || system.Unit(d) != "" {
			t.Errorf("%s is %g, want %v", d.Suffix(), factor, want)
		}
	}
	if _, _, ok := system.Twin(Pure); ok {
		t.Error("a pure number has a twin")
	}
}

func TestAnUnknownControlIsALengthOnlyIfStated(t *testing.T) {
	system := System{SI: true}
	if system.With("2", Control) != "2" || system.Stated(Rate) != "m/s" || system.With("2", Length) != "2 m" {
		t.Errorf("%q, %q", system.With("2", Control), system.Stated(Rate))
	}
}
