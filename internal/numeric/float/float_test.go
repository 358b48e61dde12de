package float

import (
	"math"
	"testing"
)

func TestIsFinite(t *testing.T) {
	for x, want := range map[float64]bool{
		0: true, 5e-324: true, -math.MaxFloat64: true, math.Inf(1): false, math.Inf(-1): false, math.NaN(): false,
	} {
		if IsFinite(x) != want {
			t.Errorf("IsFinite(%v) is %v", x, !want)
		}
	}
}
