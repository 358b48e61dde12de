package setupfile

import (
	"strings"
	"testing"

	"snapscope/internal/files/setup"
)

const washer = domeRange + "[law.washer]\nforce = 'y*((Q - y)*(Q - y/2) + 1)'\nrange = [0, 4]\nh = 3\nt = 1.5\nQ = 'h/t'\n" +
	"[[unit]]\nlaw = 'washer'\nload = 1\n"

func TestAParameterMayBeAFormulaOfOthers(t *testing.T) {
	f := parse(t, washer+"[[unit]]\nlaw = 'washer'\nt = 1")
	s := Resolve(setup.Layer{}, f)
	h, _ := s.Choose("h")
	h.Set(&s, 4.5)
	for i, q := range []float64{3, 4.5} {
		if got, want := forceOf(s.Rig().Units[i].Law, 1), (q-1)*(q-0.5)+1; !agree(got, want) {
			t.Errorf("unit %d has the force %g, want %g", i+1, got, want)
		}
	}
	if saved := reopens(t, f, s); saved.version() != 4 || f.Notices != nil {
		t.Errorf("format %d, notices %v", saved.version(), f.Notices)
	}
	if typed, err := s.WithFormula("washer", "y*(y - Q)*(y - 1)"); err != nil || !agree(forceOf(typed.Rig().Units[0].Law, 2), -2) {
		t.Error(err)
	}
}

func TestBadDefinitionsNameThePlaceAndCause(t *testing.T) {
	edited := func(old, replacement string) string { return strings.Replace(washer, old, replacement, 1) }
	for text, want := range map[string]string{
		edited("h/t", "h/"):          "line 8: Q: it is neither a number nor a formula: column",
		edited("h/t", "h/s"):         "line 8: Q: it is neither a number nor a formula: column 3",
		edited("h = 3", "h = 'Q*t'"): "line 6: h: h is defined by itself: h → Q → h",
		edited("h = 3", "h = 1,000"): "is ambiguous",
		edited("+ 1)", "+ b)"):       "line 4: force: column 24",
		washer + "Q = 2":             "line 12: Q follows from h/t",
		"Q = 2\n" + washer:           "line 1: Q follows from h/t",
		"'Q.1' = 2\n" + washer:       "line 1: Q follows from h/t",
		washer + "[scatter]\nQ='2%'": "Q follows from h/t",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n%v\nwant %q", text, err, want)
		}
	}
}

func TestGreekKeysNeedNoQuotes(t *testing.T) {
	const text = "α.1 = 0,02\n" + domeRange + "[law.dôme]\nforce = 'α*y + β2*y^3'\nrange = [-1, 1]\nα = 0.01\nβ2 = 2\n" +
		"[[unit]]\nlaw = 'dôme'\n[[step]]\ntext = '''a\nα = 1'''\nβ2 = 3\n"
	f := parse(t, text)
	s := Resolve(setup.Layer{}, f)
	if got := forceOf(f.Steps[0].Setup(s).Rig().Units[0].Law, 1); !agree(got, 3.02) || f.Steps[0].Text != "a\nα = 1" {
		t.Errorf("the force is %g, and the text %q", got, f.Steps[0].Text)
	}
	reopens(t, f, s)
	if _, err := Parse(strings.Replace(text, "β2 = 2", "β2 = [2]", 1)); err == nil || !strings.HasPrefix(err.Error(), "line 8: ") {
		t.Error(err)
	}
}
