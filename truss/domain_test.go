package truss_test

import (
	"errors"
	"strings"
	"testing"

	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

func TestAShapeNamesThePartThatHasNoValue(t *testing.T) {
	for force, want := range map[string]string{
		"(y - 1)^(5/3) - (y - 1)": "no value from y = -0.5 to 1, since (y - 1)^(5/3) raises a negative number",
		"y + sqrt(y - 1)":         "no value from y = -0.5 to 1, since sqrt(y - 1) takes the root",
		"y + 2*ln(y)":             "no value from y = -0.5 to 0, since ln(y) takes the logarithm",
		"y + 1/sqrt(2.3 - y)":     "no value from y = 2.3 to 2.5, since sqrt(2.3 - y) takes the root",
		"y + asin(y + 9)":         "anywhere from y = -0.5 to 2.5, since asin(y + 9) has an argument beyond",
	} {
		f, err := forcelaw.ParseForce(force)
		if err != nil {
			t.Fatal(err)
		}
		law, err := f.Law(nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		_, err = truss.RigUnit{Law: law, Range: [2]float64{-0.5, 2.5}}.Shape(0)
		known := errors.Is(err, truss.ErrNoWell) || errors.Is(err, truss.ErrNoForce)
		if !known || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", force, err, want)
		}
	}
}
