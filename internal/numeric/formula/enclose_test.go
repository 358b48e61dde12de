package formula

import (
	"math"
	"testing"

	"snapscope/internal/numeric/survey"
	"snapscope/internal/testing/reference"
)

func forceLaw(t *testing.T, text string) *Law {
	t.Helper()
	p, err := Compile(text, Force)
	if err != nil {
		t.Fatal(err)
	}
	return p.Bind(nil, 0)
}

// With no reach a function hides its whole variation, which must then bound that of its samples.
func TestBoundsHoldEveryValue(t *testing.T) {
	r := reference.Seeded(1)
	for _, text := range []string{
		"exp(-y^2)", "tanh(y - delta)", "sin(3*y)", "cos(y*delta)", "tan(y/3)", "1/(1 + y^2)", "atan(y/(3 + delta))",
		"(y + 3)^-1.3", "(y + 3)^delta", "sinh(y)", "cosh(y - delta)", "exp(asin(y/3))", "exp(acos(y/3))",
		"sin(ln(1 + exp(y)))", "exp(sqrt(y^2 + 1))", "sin(ln(y + 3))", "exp(abs(y) - max(y, delta))", "exp(if(y < delta, 1, y))",
	} {
		law := forceLaw(t, text)
		for range 100 {
			place := func(size float64) survey.Place {
				return survey.Place{Y: r.Between(-size, size), Delta: r.Between(-size, size)}
			}
			region := survey.Region{Centre: place(1), Sides: [2]survey.Place{place(0.7), place(0.2)}}
			least, most := math.Inf(1), math.Inf(-1)
			for range 30 {
				s, across := r.Between(-1, 1), r.Between(-1, 1)
				force := law.Derivatives(
					region.Centre.Y+s*region.Sides[0].Y+across*region.Sides[1].Y,
					region.Centre.Delta+s*region.Sides[0].Delta+across*region.Sides[1].Delta)[0]
				least, most = min(least, force), max(most, force)
			}
			if hidden := law.Bounds().Hidden(region, survey.Sight{}); !(hidden >= most-least-1e-12) {
				t.Fatalf("%s varies by %g over %v, and its bound is %g", text, most-least, region, hidden)
			}
		}
	}
}

func TestOnlyAFeatureInTheRegionIsHidden(t *testing.T) {
	unit := survey.Region{Centre: survey.Place{Y: 0.5}, Sides: [2]survey.Place{{Y: 0.5}}}
	for text, want := range map[string]bool{
		"exp(-((y - 0.3)/1e-6)^2)":           true,
		"exp(-((y - 1.001)/1e-6)^2)":         false,
		"if(0.3 < y < 0.3000001, 1, 0)":      true,
		"max(0, 1e-12 - (y - 0.3)^2)*1e12":   true,
		"max(0, y - 0.3) + 2*min(0, y - .3)": false,
		"max(0, y - 0.3)^1.5":                false,
		"ln(1 + exp(1000*(y + 1)))":          false,
		"1/(1 + exp(-1000*(y + 1)))":         false,
		"sin(y) + sqrt(1 + y^2)":             false,
	} {
		if hidden := forceLaw(t, text).Bounds().Hidden(unit, survey.Stages); hidden > 1e-9 != want {
			t.Errorf("%s hides %g", text, hidden)
		}
	}
	if forceLaw(t, "y*(y - 1.2)*(y - delta)/3").Bounds() != nil {
		t.Error("a polynomial needs no bounds")
	}
}

func TestTheEnergyHoldsANarrowBump(t *testing.T) {
	for text, area := range map[string]float64{
		"1e5*exp(-((y - 0.37)/1e-5)^2)":       math.SqrtPi,
		"1e5*max(0, 1 - ((y - 0.37)/1e-5)^2)": 4.0 / 3,
	} {
		if got := forceLaw(t, "y + "+text).Energy(2, 0); math.Abs(got-2-area) > 1e-8 {
			t.Errorf("%s adds %.12g, want %.12g", text, got-2, area)
		}
	}
}
