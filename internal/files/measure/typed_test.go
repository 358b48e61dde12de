package measure

import (
	"math"
	"strings"
	"testing"

	"snapscope/truss"
)

func TestANumberMayCarryAUnit(t *testing.T) {
	inSI := System{SI: true}
	scaled := System{Scale: truss.Scale{L0: 0.05, M: 0.01, K1s: 100}}
	for _, c := range []struct {
		System
		Dimension
		text string
		want float64
	}{
		{inSI, Length, "0.6mm", 6e-4},
		{inSI, Length, "0,6\u00a0mm", 6e-4},
		{inSI, Length, "−2.5e2 µm", -2.5e-4},
		{inSI, Length, "1e-3", 1e-3},
		{inSI, Length, "0.02 in", 5.08e-4},
		{inSI, Pressure, "2 GPa", 2e9},
		{inSI, Pressure, "2000 N/mm²", 2e9},
		{inSI, Pressure, "2000 N/mm^2", 2e9},
		{inSI, Pressure, "1 psi", 6894.757293168},
		{inSI, Density, "1.2 g/cm3", 1200},
		{inSI, Density, "1200 kg/m³", 1200},
		{inSI, Density, "1200 kg m-3", 1200},
		{inSI, Angle, "15°", math.Pi / 12},
		{inSI, Energy, "3 mJ", 3e-3},
		{inSI, Rate, "120 mm/min", 2e-3},
		{inSI, Damping, "0.2 N·s/m", 0.2},
		{System{SI: true, Delta: Force}, Rate, "2 mN/s", 2e-3},
		{scaled, Length, "25 mm", 0.5},
		{scaled, Rate, "5 mm/s", 1e-3}, // the unit of speed is L0·√(k/m) = 5 m/s
		{System{}, Angle, "-2 deg", -math.Pi / 90},
	} {
		if got, err := c.Parse(c.text, c.Dimension); err != nil || math.Abs(got/c.want-1) > 1e-12 {
			t.Errorf("%q is %g, %v; want %g", c.text, got, err, c.want)
		}
	}
	for _, c := range []struct {
		System
		Dimension
		text, want string
	}{
		{inSI, Length, "2 GPa", "wrong kind of unit: it must be a length"},
		{inSI, Pressure, "2 mm", "it must be a pressure"},
		{inSI, Rate, "2 mm", "it must be a speed"},
		{inSI, Length, "2 parsecs", "not a number with a known unit"},
		{inSI, Length, "mm", "not a number"},
		{inSI, Length, "2e", "not a number"},
		{inSI, Length, "1,200 mm", "ambiguous"},
		{inSI, Pure, "2 mm", "takes none"},
		{System{}, Rate, "2 mm/s", "no [physical] table"},
	} {
		if _, err := c.Parse(c.text, c.Dimension); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v, want %q", c.text, err, c.want)
		}
	}
}
