package formula

import (
	"errors"
	"math"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

var testValues = map[string]float64{"a": 1.5, "b": -0.75, "n": 2, "k₁": 3, "α": 0.25, "cosh": 4}

func newLaw(t testing.TB, text string, kind Kind, start float64) *Law {
	t.Helper()
	p, err := Compile(text, kind)
	if err != nil {
		t.Fatal(err)
	}
	values, err := p.Values(testValues)
	if err != nil {
		t.Fatal(err)
	}
	return p.Bind(values, start)
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want))
}

func TestFormulasMeanWhatTheySay(t *testing.T) {
	const y, delta = 0.7, 1.3
	for text, want := range map[string]float64{
		"-y^2":                           -y * y,
		"−y²":                            -y * y,
		"2^3^2 + 0*y":                    512,
		"2^-y":                           math.Pow(2, -y),
		"y**3 – y":                       y*y*y - y,
		"y⁻¹ + y¹⁰":                      1/y + math.Pow(y, 10),
		"1 - y - delta":                  1 - y - delta,
		"y/delta/2":                      y / delta / 2,
		"y/2*3":                          y / 2 * 3,
		"a·y × b ⋅ Δ ÷ π":                1.5 * y * -0.75 * delta / math.Pi,
		"k₁*α*y":                         0.75 * y,
		"2.*y.^2./4":                     y * y / 2,
		"1e−3*y + .5 + 2E+1":             1e-3*y + 20.5,
		"\ufeff y\u00a0*\n\t[y\u200b+1]": y * (y + 1),
		"（ｙ＋１）＊２":                        2 * (y + 1),
		"--y + +y":                       2 * y,
		"log(y) + ln(delta)":             math.Log(y * delta),
		"√(y) * exp(y)":                  math.Sqrt(y) * math.Exp(y),
		"sin(y)^2 + cos(y)²":             1,
		"tan(y) - tanh(y)":               math.Tan(y) - math.Tanh(y),
		"arctan(y/b) + atan(delta/y)":    math.Atan(y/-0.75) + math.Atan(delta/y),
		"y^2.5 + y^-1.5 + y^a + y^0.3":   math.Pow(y, 2.5) + math.Pow(y, -1.5) + math.Pow(y, 1.5) + math.Pow(y, 0.3),
		"3*y^5 - a*y^2 + y*y*delta + 1":  3*math.Pow(y, 5) - 1.5*y*y + y*y*delta + 1,
		"asin(y) + 2*arccos(y)":          math.Asin(y) + 2*math.Acos(y),
		"sinh(y) + cosh*cosh(y)":         math.Sinh(y) + 4*math.Cosh(y),
		"abs(b*y)":                       0.75 * y,
		"min(y, 2, b) + max(y; delta)":   delta - 0.75,
		"if(y < 0.7, 1, 2)":              2,
		"if(y <= 0.7, 1, 2)":             1,
		"if(y > 0.7, 1, 2)":              2,
		"if(y ≥ 0.7, 1, 2)":              1,
		"if(0 < y < 1, 1, 2)":            1,
		"if(0 < y < 0.5, 1, 2)":          2,
		"if(y < 1, y, sqrt(y - 1))":      y,
	} {
		if got := newLaw(t, text, Force, 0).Derivatives(y, delta)[0]; !near(got, want, 1e-14) {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestNoValueIsNeverHidden(t *testing.T) {
	for _, text := range []string{"min(sqrt(y), 1)", "max(1, ln(y))", "if(sqrt(y) < 1, 1, 2)", "y^1.5", "y^0.3"} {
		if got := newLaw(t, text, Force, 0).Derivatives(-1, 0)[0]; !math.IsNaN(got) {
			t.Errorf("%s = %v at y = −1", text, got)
		}
	}
}

func TestErrorsPointAtTheirPlace(t *testing.T) {
	for _, c := range []struct{ marked, cause string }{
		{"▸", "empty"},
		{"2▸y", "a * is missing before y"},
		{"a▸(y−1)", "a * is missing before ("},
		{"(y-1)▸(y-2)", "a * is missing before ("},
		{"y³ ▸y", "a * is missing"},
		{"2▸e", "a * is missing before e"},
		{"sech▸(y)", "sqrt exp ln"},
		{"▸sin y", "needs brackets"},
		{"y*▸(y - 1", "never closed"},
		{"y▸)", "closes nothing"},
		{"y + ▸", "ends too soon"},
		{"y * ▸* 2", "missing before *"},
		{"y*1▸,2", "point, not a comma"},
		{"sin(y▸, 2)", "a comma stands only"},
		{"min(y▸)", "two arguments"},
		{"if(y▸, 1, 2)", "begins with a comparison"},
		{"if(y ▸== 1, 1, 2)", "begins with a comparison"},
		{"if(y < 1, 2▸)", "two values"},
		{"if▸(y < 1, 2", "never closed"},
		{"y ▸< 1", "only at the start of an if"},
		{"F(y) ▸= y^3", "right of the ="},
		{"▸|y|", "abs(x)"},
		{"y ▸\x1b[2J", `'\x1b' has no meaning`},
		{"y ▸\x00", `'\x00' has no meaning`},
		{"▸1.2.3*y", "not a number"},
		{"▸1e999*y", "too large"},
		{"y▸/(1 - 1)", "divides by zero"},
		{"y + ▸sqrt(-1)", "no finite number"},
		{"1e200*y▸*1e200", "no finite number"},
		{"y*▸c + c", "c is unknown"},
		{"▸Y^3", "did you mean y?"},
		{"▸ay", "a*y"},
		{"▸e^y", "exp(x)"},
		{"▸x^3", "called y"},
		{strings.Repeat("(", MaxDepth) + "▸y", "nested more than 50 deep"},
		{strings.Repeat("-", MaxDepth) + "▸y", "nested"},
		{strings.Repeat("y+", MaxLength/2) + "▸y", "2001 characters"},
	} {
		before, after, _ := strings.Cut(c.marked, "▸")
		p, err := Compile(before+after, Force)
		if err == nil {
			_, err = p.Values(testValues)
		}
		var fault *Error
		if !errors.As(err, &fault) || fault.Column != utf8.RuneCountInString(before)+1 || !strings.Contains(fault.Cause, c.cause) {
			t.Errorf("%.60q: got %v, want %q", c.marked, err, c.cause)
		}
	}
}

func TestValuesMustBeFinite(t *testing.T) {
	p, _ := Compile("y*a", Force)
	if _, err := p.Values(map[string]float64{"a": math.NaN()}); err == nil || !strings.Contains(err.Error(), "y*▸a") {
		t.Errorf("got %v", err)
	}
}

// Written out as trees, the third derivatives of these would have millions of nodes.
func TestDerivativesGrowInProportion(t *testing.T) {
	for _, link := range []string{"^(y/Δ", "/tan(y*Δ", "^abs(y/Δ", "/atan(Δ^y"} {
		term := "y" + strings.Repeat(link, MaxDepth/2-2) + strings.Repeat(")", MaxDepth/2-2)
		text := term
		for k := 2; utf8.RuneCountInString(text+term)+3 <= MaxLength; k++ {
			text += "/" + strings.Replace(term, ")", "+"+string(rune('a'+k))+")", 1)
		}
		p, err := Compile(text, Energy)
		if err != nil {
			t.Fatal(err)
		}
		if len(p.nodes) > 25*MaxLength {
			t.Errorf("%s takes %d nodes", link, len(p.nodes))
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, text := range []string{
		"a*y*(y - 1.2)*(y − 2)", "if(0 < y <= 1, y³, min(y, Δ, 2)/abs(b))", "atan(y/delta)^2 + √(y)**-a", "F(y) = 2y",
	} {
		f.Add(text, true)
	}
	f.Fuzz(func(t *testing.T, text string, isEnergy bool) {
		kind := Force
		if isEnergy {
			kind = Energy
		}
		p, err := Compile(text, kind)
		if err != nil {
			var fault *Error
			if !errors.As(err, &fault) || fault.Column < 1 || fault.Column > utf8.RuneCountInString(text)+1 ||
				strings.ContainsFunc(err.Error(), unicode.IsControl) || len(err.Error()) > 500 {
				t.Fatalf("%q", err)
			}
			return
		}
		values := make([]float64, len(p.parameters))
		for i := range values {
			values[i] = 0.5 + float64(i)
		}
		law := p.Bind(values, 0.25)
		law.Derivatives(0.7, 1.3)
		law.Energy(0.7, 1.3)
		law.Reaction(0.7, 1.3)
	})
}
