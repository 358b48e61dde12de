package e2e

import (
	"strings"
	"testing"

	"snapscope/internal/testing/console"
)

// The first fold of the stack is the largest Δ = y₁ + y₂ + y₃ + F/K12 at which all three carry one force F.
// By SciPy that is 1.491704, and with this law 1.363322.
const weakerDome = "0.5*strength*y*(y - 1.2)*(y - 2)"

func TestAStudentTypesAFormulaPullsTheGripAndSaves(t *testing.T) {
	t.Parallel()
	window := large
	window.Dir = t.TempDir()
	p, err := console.Explore(binary, window, nil, "--preset", "stack")
	must(t, err)
	t.Cleanup(p.Kill)
	must(t, p.Await("Quasi-static 1>2>3", "fold 1.492"))
	p.Type("g" + console.Enter + weakerDome + console.Enter)
	must(t, p.Await("fold 1.363", "enter to change"))

	p.Type("gw]]]" + console.Enter + "8" + console.Enter)
	must(t, p.Await("grip 8.00", "By hand rests in ddd"))
	p.Type("s")
	must(t, p.Await("Saved snapscope.toml", "This drive ends in ddd"))
	if got := try(t, window.Dir, "drive --config snapscope.toml --format csv"); !strings.Contains(got, ",ddd,") {
		t.Errorf("drive gives %s", got)
	}
	if got := try(t, window.Dir, "folds --config snapscope.toml --format csv"); !strings.Contains(got, ",1.36332") {
		t.Errorf("folds gives %s", got)
	}
}

func TestAVisitorsFormulaIsTheirOwnAndBounded(t *testing.T) {
	t.Parallel()
	key, presenters := newKey(t)
	s := serve(t, "--preset", "stack", "--presenter-keys", presenters)
	join := func(c *console.Client) *console.Visitor {
		v, err := c.Visit(large, console.Environ...)
		must(t, err)
		must(t, v.Await("This release 1>2>3"))
		return v
	}
	lecturer, student := join(dial(t, s, key)), join(dial(t, s, anyone))
	lecturer.Type("cg" + console.Enter + weakerDome + console.Enter)
	must(t, student.Await("following", weakerDome, "enter to change", "fold 1.363", "adjust on your own"))

	heavy := "y*(y - 1.2)*(y - 2) + 1e-3*" + strings.Repeat("sin(2^", 16) + "y" + strings.Repeat(")", 16)
	student.Type(console.Enter + "\x1b[200~" + heavy + "\x1b[201~" + console.Enter)
	must(t, student.Await("too much work for a shared server", "fold 1.363"))
	student.Type("\x15" + "strength*y*(y - 1.2)*(y - 2)" + console.Enter)
	must(t, student.Await("fold 1.492"))
	must(t, lecturer.Await("broadcasting", "fold 1.363"))
}
