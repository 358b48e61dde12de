package formula

import (
	"math"
	"strings"
	"testing"

	"snapscope/internal/numeric/simd"
)

// Each form is compared with an equal one that cannot overflow. X stands for a steep argument.
func TestSteepSwitchesDoNotOverflow(t *testing.T) {
	const (
		logistic = "((1 + tanh(X/2))/2)"
		softplus = "if(X < 0, ln(1 + exp(-abs(X))), X + ln(1 + exp(-abs(X))))"
		sech2    = "(1 - tanh(X)^2)"
	)
	for text, same := range map[string]string{
		"3*y/(1 + exp(-X))":                     "3*y*" + logistic,
		"exp(X)/(exp(X) + 1)":                   logistic,
		"exp(X)*(1 + exp(X))^-1":                logistic,
		"exp(X)*(y/(1 + exp(X)))":               "y*" + logistic,
		"1/(1 + 10^(-X/ln(10)))":                logistic,
		"1/(a + n*exp(-X))":                     "(1 + tanh((X + ln(a/n))/2))/2/a",
		"(1 + exp(-X))^-n":                      logistic + "^2",
		"1/sqrt((1 + exp(-X))^4)":               logistic + "^2",
		"1/((1 + exp(-X))*(1 + exp(X)))":        logistic + "*(1 - " + logistic + ")",
		"exp(X)/(1 + exp(X))^2":                 logistic + "*(1 - " + logistic + ")",
		"(exp(2*X) - 1)/(exp(2*X) + 1)":         "tanh(X)",
		"(exp(X) - exp(-X))/(exp(X) + exp(-X))": "tanh(X)",
		"sinh(X)/cosh(X)":                       "tanh(X)",
		"1/cosh(X)^2":                           sech2,
		"ln(1 + exp(X))":                        softplus,
		"ln(1 + exp(X))^2/400":                  "(" + softplus + ")^2/400",
		"ln(exp(y) + exp(X + y))":               "y + " + softplus,
		"ln(cosh(X/2))":                         softplus + " - X/2 - ln(2)",
		"atan(exp(X))":                          "pi/4 + atan(tanh(X/2))",
	} {
		steep := strings.NewReplacer("X", "(400*(y - delta))").Replace
		for _, kind := range []Kind{Force, Energy} {
			law, reference := newLaw(t, steep(text), kind, 0), newLaw(t, steep(same), kind, 0)
			y := []simd.Row{{-50, -1, -0.001, 0.497, 0.5004, 0.51, 2.3, 50}}
			delta, force := spread(0.5), make([]simd.Row, 1)
			NewBatch(law.program, [][]float64{law.values}).Forces(&delta, y, force)
			for j, y := range y[0] {
				got, want := law.Derivatives(y, 0.5), reference.Derivatives(y, 0.5)
				for k, order := range []float64{0, 1, 2, 1, 2} {
					size := math.Pow(400, order+float64(kind))
					if !near(got[k]/size, want[k]/size, 1e-11) || !near(force[0][j], got[0], 1e-9) {
						t.Fatalf("%s (kind %d) at %v: got %v and %v, want %v", text, kind, y, got, force[0][j], want)
					}
				}
			}
		}
	}
}

func TestTheTailOfASwitchKeepsItsDigits(t *testing.T) {
	for text, want := range map[string]float64{
		"1/(1 + exp(y))":      1 / (1 + math.Exp(100)),
		"1/(1e-50 + exp(-y))": 1 / (1e-50 + math.Exp(-100)),
		"ln(1 + exp(-y))":     math.Exp(-100),
	} {
		if got := newLaw(t, text, Force, 0).Derivatives(100, 0)[0]; !near(got/want, 1, 1e-13) {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestRootsOfSquaresHaveSlopes(t *testing.T) {
	for text, root := range map[string]func(y float64) float64{
		"sqrt(y^2)":             math.Abs,
		"sqrt(y*y)":             math.Abs,
		"(y²)^0.5":              math.Abs,
		"(y^2)^(1/n)":           math.Abs,
		"sqrt(y^2/n^2)":         func(y float64) float64 { return math.Abs(y) / 2 },
		"sqrt(y^4*delta^2)":     func(y float64) float64 { return 3 * y * y },
		"(y^2)^(1/3)":           func(y float64) float64 { return math.Cbrt(y * y) },
		"sqrt(y^2 + y^4)":       func(y float64) float64 { return math.Hypot(y, y*y) },
		"sqrt(y^2 + n - 2)":     math.Abs,
		"sqrt(y^2 + (n - 2)^2)": math.Abs,
		"sqrt(1 - cos(y))":      func(y float64) float64 { return math.Sqrt2 * math.Abs(math.Sin(y/2)) },
	} {
		law := newLaw(t, "y + y*"+text, Force, 0)
		if d := law.Derivatives(0, -3); d[0] != 0 || d[1] != 1 {
			t.Errorf("with %s, at 0: %v", text, d)
		}
		for _, y := range []float64{-0.7, 0.4} {
			if got, want := law.Derivatives(y, -3)[0], y+y*root(y); !near(got, want, 1e-14) {
				t.Errorf("with %s, at %v: %v, want %v", text, y, got, want)
			}
		}
	}
	law := newLaw(t, "y^2*sqrt(y^2)", Energy, 0)
	if d := law.Derivatives(0, 0); d[0] != 0 || d[1] != 0 || law.program.Smooth() {
		t.Errorf("|y|³ has the derivatives %v at 0, or no kink", d)
	}
}
