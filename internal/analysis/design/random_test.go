package design

import (
	"fmt"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/testing/reference"
)

// randomSetup draws an assembly of n units, with a damping and a rate at which they compete.
func randomSetup(r reference.Random, n int) setup.Setup {
	a := r.Assembly(n)
	var text strings.Builder
	fmt.Fprintf(&text, "k12 = %g\ndelta0 = %g\ndamping = %g\nrate = %g\n",
		a.K12/5, a.Delta0, r.LogBetween(0.3, 3), r.LogBetween(1e-5, 1e-3))
	for _, u := range a.Units {
		fmt.Fprintf(&text, "[[unit]]\nks = %g\nkt = %g\nalpha = %g\n", u.Ks/a.Units[0].Ks, u.Kt/a.Units[0].Ks, u.Alpha)
	}
	for _, s := range a.Springs {
		fmt.Fprintf(&text, "[[spring]]\nbetween = [%d, %d]\nweight = %g\n", s.Between[0]+1, s.Between[1]+1, s.Weight)
	}
	return setupfile.Resolve(setup.Layer{}, must(setupfile.Parse(text.String())))
}

func freed(list string) []Free { return must(ParseFree(setup.Default(setup.Paper), list)) }
