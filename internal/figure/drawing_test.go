package figure

import (
	"strings"
	"testing"
)

func TestEachUnitIsDrawnAsItsLawSays(t *testing.T) {
	mixed := `version = 3
delta0 = 0.5
delta_end = 1.2
damping = 1
rate = 1e-2
[law.dome]
force = "y^3 - y/4"
range = [-1, 1]
start = 0.5
[[unit]]
kt = 0.1
alpha = -0.04
[[unit]]
law = "dome"
`
	for _, text := range []string{mixed, strings.Replace(mixed, "[law", "links = 'series'\n[law", 1)} {
		p := plot(t, setupOf(t, text), Rig)
		if bars, dome := plotted(p, "unit 1 springs"), plotted(p, "unit 2 springs"); len(bars) != 3 || len(dome) < 10 {
			t.Errorf("the truss is drawn through %d points, and the dome through %d", len(bars), len(dome))
		}
	}
}
