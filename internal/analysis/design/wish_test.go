package design

import (
	"math"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
)

func TestWishesAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]string{
		" Rate_Simulated = 0,0005 ":               "rate_simulated=5e-4",
		"pathway=a->c->d AT rate = 1e-3, k12=0,1": "pathway=ACD at rate=1e-3 k12=0,1",
		"order=2 + 1":                        "order=1+2",
		"state=c at turn=0.9 criterion=zero": "state=ud at turn=0.9 criterion=zero",
	} {
		if w, err := ParseWish(text, setup.Default(setup.Paper)); err != nil || w.String() != want {
			t.Errorf("%q: %q, %v", text, w, err)
		}
	}
}

func TestBadWishesNameTheirCause(t *testing.T) {
	for text, want := range map[string]string{
		"order":                      "FIELD=VALUE",
		"order=1":                    "in quotes",
		"order=1>2>2":                "is not an order",
		"pathway=ABD":                "order",
		"k12=0.1":                    "is a parameter",
		"zero4=0.9":                  "the nearest is zero",
		"zero1_m=0.09":               "[physical]",
		"zero1=NaN":                  "not a number",
		"zero1=0.9 at":               "no condition",
		"zero1=0.9 at rate=7":        "out of range",
		"zero1=0.9 at k4s=1":         "3 units",
		"zero1=0.9 at rate=1 rate=1": "twice",
	} {
		if _, err := ParseWish(text, setup.Default(setup.ThreeUnits)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

// A wish is refused in one printable line, or reads back as itself.
func FuzzParseWish(f *testing.F) {
	for _, seed := range []string{"order=2>1 at rate=1e-4", "zero1=0,9 at k12=0, potential=exact", "state=C",
		"pathway=A→D"} {
		f.Add(seed)
	}
	s := setup.Default(setup.Paper)
	f.Fuzz(func(t *testing.T, text string) {
		w, err := ParseWish(text, s)
		if err != nil {
			if strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Fatalf("%q", err)
			}
			return
		}
		again, err := ParseWish(w.String(), s)
		if err != nil || again.Want != w.Want || again.Over(s) != w.Over(s) || math.IsInf(w.Want.Number, 0) {
			t.Fatalf("%q reads back as %q: %v", w, again, err)
		}
	})
}
