package setupfile

import (
	"strings"
	"testing"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
)

func scatterOf(t *testing.T, text string) setup.Setup {
	t.Helper()
	f, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return Resolve(setup.Layer{}, f)
}

func TestScatterNamesEachUnitsOwnParameters(t *testing.T) {
	const linked = "preset = 'stack'\nlink_law = 'grip'\n[law.grip]\nforce = 'k*y'\nk = 2\n[scatter]\n"
	for text, want := range map[string]string{
		"scatter = '2%'": "k1s 2% k2s 2% k1t 2% k2t 2% alpha1 2% alpha2 2%",
		"[scatter]\nk2t = 0\nKT = 1,5 %\nk12 = 0.1":           "k12 10% k1t 1.5%",
		"[scatter]\n'mass.2' = '3%'\nmass = '1%'\nk1s = '4%'": "k1s 4% mass.1 1% mass.2 3%",
		linked + "all = '1%'\n'strength.3' = '0%'":            "k 1% strength.1 1% strength.2 1%",
		linked + "dome.strength = '7%'\nstrength.1 = '0.1%'":  "strength.1 0.1% strength.2 7% strength.3 7%",
	} {
		s := scatterOf(t, text)
		var got []string
		for _, v := range s.Variations() {
			got = append(got, v.Parameter.Name, numeral.Percent(v.Share))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q gives %v", text, got)
		}
		saved := string(File{}.capture(s, "").encode())
		if scatterOf(t, saved).Scatter != s.Scatter || !strings.HasPrefix(saved, "version = 3") {
			t.Errorf("%q is saved as %s", text, saved)
		}
	}
}

func TestBadScatterNamesItsLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"[scatter]\nkt = '31%'":               "line 2: kt: 31% is out of range",
		"[scatter]\nkt = -0.01":               "-1% is out of range",
		"[scatter]\nkt = 2":                   "as in 2%",
		"[scatter]\nkt = 'nan%'":              "not a number",
		"[scatter]\nkt = [1, 2]":              "is a list",
		"[scatter]\nstrength = '1%'":          "choose from ks, kt, alpha",
		"[scatter]\nk3t = '1%'":               "has 2 units",
		"preset='stack'\n[scatter]\nkt='1%'":  "choose from strength",
		"preset='stack'\n[scatter]\nk1s='1%'": "no parameter here",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestScatterIsCarriedByTheCommandLine(t *testing.T) {
	s := scatterOf(t, "[scatter]\nall = '2%'\nkt = '5%'")
	if got, _ := Command(s, setup.Explore); got != "snapscope --scatter=2% --scatter=kt=5%" {
		t.Error(got)
	}
}
