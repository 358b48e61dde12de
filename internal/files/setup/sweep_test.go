package setup

import (
	"slices"
	"testing"
)

func FuzzParseSweep(f *testing.F) {
	for _, seed := range []string{"rate=1e-5:1e-2:64:log", "alpha1=−0,5:-1e-6:3:LOG", "k12=0:10:1e7", "upsilon=1:1:1",
		"k12=5e-324:10:3:log", "=::"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Default(Paper).ParseSweep(text)
		if err != nil {
			return
		}
		if s.Value(0) != s.From || s.Value(s.N-1) != s.To {
			t.Fatalf("%q misses an end", text)
		}
		for _, i := range []int{s.N / 3, s.N / 2, max(s.N-2, 0)} {
			if err := s.Parameter.Check(s.Value(i)); err != nil {
				t.Fatalf("%q: %v", text, err)
			}
		}
	})
}

func TestGridVariesTheLastFastest(t *testing.T) {
	var grid Grid
	for _, text := range []string{"k12=0.1:0.4:4", "rate=1e-4:1e-2:3:log"} {
		s, err := Default(Paper).ParseSweep(text)
		if err == nil {
			grid, err = grid.With(s)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if s := grid.At(Default(Paper), 7); grid.Len() != 12 || s.K12 != 0.3 || s.Rate != 1e-3 {
		t.Errorf("point 7 of %d is %+v", grid.Len(), s)
	}
}

func TestCoarseStepsLandOnRoundNumbers(t *testing.T) {
	var got []float64
	for value := 1.1e-4; value < 1e-3; got = append(got, value) {
		value = Rate.Slider.Step(value, 1, false)
	}
	if want := []float64{1.5e-4, 2e-4, 3e-4, 5e-4, 7e-4, 1e-3}; !slices.Equal(got, want) {
		t.Errorf("%g, want %g", got, want)
	}
}

func TestSlidersRunEndToEndAndBack(t *testing.T) {
	for _, p := range Flags {
		for _, fine := range []bool{false, true} {
			s := p.Slider
			value := s.Value(0)
			for next := s.Step(value, 1, fine); next != value; next = s.Step(value, 1, fine) {
				if p.Check(next) != nil || s.Position(next) <= s.Position(value) || s.Step(next, -1, fine) != value &&
					next != s.To {
					t.Fatalf("%s steps from %g to %g, and back to %g", p.Name, value, next, s.Step(next, -1, fine))
				}
				value = next
			}
			if value != s.To || s.Value(1) != s.To {
				t.Errorf("%s ends at %g", p.Name, value)
			}
		}
	}
}
