package specimen

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

const stated = "y (mm),F (N)\n"

func TestSpikesAreLeftOutAndNamed(t *testing.T) {
	for spike, at := range map[string][]int{
		"%g,-9999": {0, 1, 30, 120, 121}, "%g,9999": {0, 60, 121}, "%g,0": {24}, "-9999,%g": {0, 50, 121},
		"%[1]g,-9999\n%[1]g,-9999": {70},
	} {
		for _, row := range at {
			lines := strings.SplitAfter(plain("%g,%g", 1, 1), "\n")
			lines[row] = fmt.Sprintf(spike+"\n", float64(row)/10-0.05) + lines[row]
			check(t, fmt.Sprint(spike, " at ", row), stated+strings.Join(lines, ""), Options{}, "spike", fmt.Sprint(" ", row+2))
		}
	}
	stop := stated + plain("%g,%g", 1, 1) + "12.1,150\n"
	for name, content := range map[string]string{
		"a stop": stop, "a stop and back": stop + "12,5\n11.9,4\n11.8,3\n", "few rows": stated + "0,0\n1,5\n2,0\n3,0.1\n4,0.2\n5,6\n",
	} {
		if _, said, err := load(t, content, Options{}); err != nil || strings.Contains(said, "spike") {
			t.Errorf("%s: %s, %v", name, said, err)
		}
	}
}

func TestLostContactIsNamed(t *testing.T) {
	for want, force := range map[string]func(mm float64) float64{
		"zero from 6 to 10 mm": func(mm float64) float64 { return max(dome(mm), 0) },
		"":                     func(mm float64) float64 { return mm * (mm - 8) * (mm - 8) }, // it only touches zero
	} {
		_, said, err := load(t, stated+stroke(func(_ int, mm, _ float64) string { return fmt.Sprint(mm, ",", force(mm)) }), Options{})
		if err != nil || !strings.Contains(said, want) || strings.Contains(said, "lost contact") != (want != "") {
			t.Errorf("%s, %v; want %q", said, err, want)
		}
	}
}

func TestSnapBackIsToldFromCycles(t *testing.T) {
	// Through a spring of 1/3 N/mm the travel turns where the dome's slope is −1/3, at 3.01 and 7.66 mm.
	soft := stroke(func(_ int, mm, newtons float64) string { return fmt.Sprint(mm+3*newtons, ",", newtons) })
	record, _, err := load(t, stated+soft, Options{})
	if err != nil || !strings.Contains(fmt.Sprint(record.SnapBack), "turns back from 10.6 to 4.09 mm") || record.Return.Y != nil {
		t.Errorf("%v, %v", record.SnapBack, err)
	}
	cycles := stated
	for _, leg := range [][2]float64{{0, 5}, {5, 2}, {2, 12}} {
		cycles += stroke(func(i int, _, _ float64) string {
			mm := leg[0] + (leg[1]-leg[0])*float64(i)/strokeRows
			return fmt.Sprint(mm, ",", dome(mm)+math.Copysign(0.3, leg[1]-leg[0]))
		})
	}
	if record, _, err := load(t, cycles, Options{}); err != nil || record.SnapBack != nil {
		t.Errorf("growing cycles: %v, %v", record.SnapBack, err)
	}
}

func TestHysteresisIsTheAreaBetweenTheStrokes(t *testing.T) {
	// The way back is lower by sin(π·y/12) N, which encloses 24/π N·mm.
	loop := func(sign float64) string {
		return stated + plain("%g,%g", sign, sign) + stroke(func(_ int, mm, _ float64) string {
			return fmt.Sprint(sign*(12-mm), ",", sign*(dome(12-mm)-math.Sin(math.Pi*mm/12)))
		})
	}
	for name, c := range map[string]struct {
		content string
		crop    *[2]float64
		want    float64
	}{
		"a loop": {loop(1), nil, 0.024 / math.Pi}, "compression": {loop(-1), nil, 0.024 / math.Pi},
		"two cycles": {loop(1) + strings.TrimPrefix(loop(1), stated), nil, 0.024 / math.Pi},
		"cropped":    {loop(1), &[2]float64{0, 0.006}, 0.012 / math.Pi},
		"two runs":   {stated + plain("%g,%g", 1, 1) + plain("%g,%g", 1, 2), nil, 0},
	} {
		record, said, err := load(t, c.content, Options{Crop: c.crop})
		if err != nil || math.Abs(record.Return.Hysteresis-c.want) > 1e-4*c.want || strings.Contains(said, "hysteresis") != (c.want > 0) {
			t.Errorf("%s: %g J, want %g; %s, %v", name, record.Return.Hysteresis, c.want, said, err)
		}
	}
}
