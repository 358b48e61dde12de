package numeral

import (
	"math"
	"strings"
	"testing"
)

func TestNumbersAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]float64{
		"1e-3": 1e-3, "1E-3": 1e-3, ".001": 1e-3, "0,001": 1e-3, " 1e−3\u00a0": 1e-3, "−0.04": -0.04, "+2.": 2, "1,5": 1.5,
		"1,5e-3": 1.5e-3, "-0": 0,
	} {
		if got, err := Parse(text); err != nil || math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("%q: %g, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"1,000": "ambiguous", "12,345": "ambiguous", "": "not a number", "NaN": "not a number", "inf": "not a number",
		"0x10": "not a number", "1,000.5": "not a number", "1 2": "not a number", "1e999": "too large",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", text, err, want)
		}
	}
}

func FuzzParseNumber(f *testing.F) {
	for _, seed := range []string{"1e-3", "0,001", "−0.04", "1,000", "1e308", "4e-324"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		value, err := Parse(text)
		if err != nil {
			if strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Fatalf("%q", err)
			}
			return
		}
		if again, err := Parse(Format(value)); err != nil || again != value || math.IsInf(value, 0) {
			t.Fatalf("%q is %g, written %q: %v", text, value, Format(value), err)
		}
	})
}
