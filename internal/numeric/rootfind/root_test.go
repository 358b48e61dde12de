package rootfind

import (
	"math"
	"testing"
)

func TestFind(t *testing.T) {
	for name, c := range map[string]struct {
		f     func(float64) float64
		calls int
	}{
		"smooth": {func(x float64) float64 { return math.Exp(x-0.3) - 1 }, 10},
		"flat":   {func(x float64) float64 { return math.Pow(x-0.3, 9) }, 50},
		"jump":   {func(x float64) float64 { return math.Copysign(1, x-0.3) }, 50},
	} {
		calls := 0
		got := Find(func(x float64) float64 { calls++; return c.f(x) }, -1, 2, c.f(-1), c.f(2), 1e-12)
		if math.Abs(got-0.3) > 1e-12 || calls > c.calls {
			t.Errorf("%s: %.15g after %d calls", name, got, calls)
		}
	}
}

func TestFirst(t *testing.T) {
	if x, found := First(math.Sin, 1, 20, 0.5, 1e-12); !found || math.Abs(x-math.Pi) > 1e-12 {
		t.Errorf("%g, %t", x, found)
	}
	if x, found := First(math.Acos, 0, 5, 0.3, 1e-12); found {
		t.Errorf("a root at %g, where the function is NaN", x)
	}
}
