package setup

import (
	"errors"
	"testing"

	"snapscope/truss"
)

func TestTheLibrarysErrorsTakeTheSetupsNames(t *testing.T) {
	for _, c := range []struct {
		preset Preset
		p      *Parameter
		value  float64
		want   string
	}{
		{Stack, MountOf(1)[DampingColumn], -0.038348, "damping_factor.2 is -0.0383, and must be at least 0"},
		{ThreeUnits, Torsion(2), -1, "k3t is -1, and must be positive"},
		{Stack, DeltaEnd, -1, "delta_end is -1, and must be above delta0"},
	} {
		s := Default(c.preset)
		c.p.Set(&s, c.value)
		if err := s.Reword(s.Rig().Validate()); !errors.Is(err, truss.ErrParameter) || err.Error() != c.want {
			t.Errorf("%v, want %q", err, c.want)
		}
	}
}
