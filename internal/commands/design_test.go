package commands

import (
	"strings"
	"testing"
)

func TestDesignSaysWhenNothingSnaps(t *testing.T) {
	t.Chdir(t.TempDir())
	const single = `delta0 = 0
delta_end = 8
damping = 1
rate = 1e-2
[law.a]
force = "s*y*(y - 1.2)*(y - 2)"
range = [-0.5, 2.6]
s = 1
[[unit]]
law = "a"
grip = 1
`
	writeSample(t, "rig.toml", single)
	// The force falls by at most 1.013 s for each unit of y, so only a grip that is softer lets it jump.
	for k12, smooth := range map[string]bool{"0.5": false, "2": true} {
		stdout, stderr, status := call("design --config rig.toml --want order=1 --free damping --k12 " + k12)
		if status != 0 || strings.Contains(stdout, "nothing snaps") != smooth ||
			strings.Contains(stderr, "no unit has a fold") != smooth {
			t.Errorf("K12 = %s: exit %d\n%s%s", k12, status, stdout, stderr)
		}
	}
}
