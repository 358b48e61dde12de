package formula

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestAFaultNamesItsPart(t *testing.T) {
	for text, want := range map[string]string{ // at y = 0.5
		"y + 2*sqrt(y - 1) - 3":                       "sqrt(y - 1) takes the root of a negative",
		"(y - 1)^(5/3) - (y - 1)":                     "(y - 1)^(5/3) raises a negative number",
		"sqrt(1 + ln(y − 2)²)":                        "ln(y − 2) takes the logarithm",
		"y + 3*y/(y - 0.5) + 1":                       "3*y/(y - 0.5) divides by zero",
		"1 + y/(n - 2)":                               "y/(n - 2) divides by zero",
		"y*(2*y - 1)⁻² + 1":                           "(2*y - 1)⁻² divides by zero",
		"y*sqrt(b)":                                   "sqrt(b) takes the root",
		"acos(4*y) + y":                               "acos(4*y) has an argument beyond",
		"y + exp(2000*y)":                             "exp(2000*y) overflows",
		"if(y > 1, sqrt(y - 1), ln(-y))":              "ln(-y) takes the logarithm",
		"min(1, sqrt(-y))":                            "sqrt(-y) takes the root",
		"exp(2000*y)/(1 + exp(2000*y)) + sqrt(y - 1)": "sqrt(y - 1) takes the root",
		"sqrt(y) + sqrt(y - 0.5)":                     "sqrt(y - 0.5) is infinitely steep",
		"sqrt(y) + if(y < 1, y, sqrt(y - 1))":         "",
	} {
		for _, kind := range []Kind{Force, Energy} {
			err := newLaw(t, text, kind, 0).Fault(0.5, 0)
			fault, isFault := errors.AsType[*DomainError](err)
			if isFault != (want != "") || isFault && !strings.HasPrefix(fault.Error(), want) {
				t.Errorf("%s (kind %d): got %v, want %q", text, kind, err, want)
			}
		}
	}
}

func TestWholeExponentsAreThoseOfNegativeNumbers(t *testing.T) {
	for text, want := range map[string][]string{ // from y = 0 to 2
		"a*(y - 1)^n + b":           {"n"},
		"(y - 1)^(2*a + n)":         {"a", "n"},
		"y*(delta - 1)^n":           {"n"},
		"y*b^n":                     {"n"},
		"(y + 1)^n + abs(y - 1)^a":  nil,
		"if(y < 1, 0, (y - 1)^n)":   nil,
		"(y - n)^3 + sqrt(y + b)^n": nil,
	} {
		law := newLaw(t, text, Force, 0)
		if got := law.program.WholeExponents(law.values, 0, 2, 3, 0); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}
