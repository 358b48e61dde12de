package si

import (
	"math"
	"strings"
	"testing"
)

func has(t *testing.T, u Unit, spelled string, want float64) {
	t.Helper()
	if size, suits := u.Size(spelled); suits != (want != 0) || math.Abs(size-want) > 1e-9*want {
		t.Errorf("%q is %g %s, want %g", spelled, size, u, want)
	}
}

func TestPrefixesWorkAlikeInEveryUnit(t *testing.T) {
	for prefix, power := range map[string]int{
		"p": -12, "n": -9, "µ": -6, "μ": -6, "u": -6, "m": -3, "c": -2, "": 0, "da": 1, "k": 3, "M": 6, "G": 9,
	} {
		factor := math.Pow10(power)
		for _, u := range []Unit{Newton, "N/m", "N·m", "N·s/m", "N/s", Radian} {
			has(t, u, prefix+string(u), factor)
		}
		has(t, Kilogram, prefix+"g", factor/1000)
		if prefix != "M" {
			has(t, Metre, prefix+"m", factor)
			has(t, "N/m", "N/"+prefix+"m", 1/factor)
			has(t, "m/s", "m/"+prefix+"s", 1/factor)
		}
	}
}

// The factors are those that follow from the definitions of the inch, the pound and standard gravity.
func TestSpellings(t *testing.T) {
	for u, sizes := range map[Unit]map[string]float64{
		Metre: {"MM": 1e-3, "Mm": 1e-3, "㎜": 1e-3, "毫米": 1e-3, "Inches": 0.0254, "mil": 2.54e-5, "ft": 0.3048, "Nm": 0, "NM": 0, "mm/mm": 0},
		Newton: {
			"KN": 1e3, "ｋＮ": 1e3, "CN": 0.01, "DAN": 10, "mn": 1e-3, "lbF": 4.448221615, "lb": 4.448221615, "ozf": 0.278013851,
			"kip": 4448.221615, "KGF": 9.80665, "gF": 0.00980665, "g": 0, "F0": 0, "": 0, "N/mm2": 0, "mN/m": 0,
		},
		Kilogram: {"lb": 0.45359237, "oz": 0.028349523125, "Grams": 1e-3},
		"m/s":    {"mm/min": 1e-3 / 60, "m_s": 1, "mm s⁻¹": 1e-3, "mm·s^-1": 1e-3, "in per sec": 0.0254, "m / s": 1},
		"N·m":    {"Nmm": 1e-3, "NM": 1, "kNm": 1e3, "in-lb": 0, "lbf in": 0.112984829, "N m-1": 0},
		"N/m":    {"MN/M": 1e6, "KN/MM": 1e6, "N_mm": 1e3, "N·m": 1},
		"N·s/m":  {"Ns/mm": 1e3, "ns_m": 1, "g/s": 1e-3},
		Radian:   {"°": math.Pi / 180, "mm/mm": 0},
	} {
		for spelled, want := range sizes {
			has(t, u, spelled, want)
		}
	}
	if weight, _ := Weight("kg"); weight != 9.80665 {
		t.Errorf("a kilogram weighs %g N", weight)
	}
}

func TestASymbolMeansTheSameInCapitals(t *testing.T) {
	exact, folded := tables()
	for name, meanings := range exact {
		other := folded[strings.ToLower(name)]
		if other != nil && name[0] != 'M' && name[0] != 'G' && math.Abs(other[0].size/meanings[0].size-1) > 1e-12 {
			t.Errorf("%s is %g, and in another case %g", name, meanings[0].size, other[0].size)
		}
	}
}
