package sim

import (
	"fmt"
	"math"
	"testing"

	"snapscope/internal/reference"
	"snapscope/truss"
)

// BenchmarkSweep is for profiling the sweeps that bench times against its peers.
func BenchmarkSweep(b *testing.B) {
	for _, c := range []struct {
		units, rates int
		damping      float64
	}{
		{2, 64, 0}, {2, 64, 0.003}, {2, 64, 0.02}, {2, 64, 0.2}, {2, 64, 3}, {2, 64, 10},
		{8, 64, 0.2}, {64, 16, 0.2}, {512, 4, 0.2}, {8, 64, 10}, {64, 16, 10}, {512, 4, 10},
	} {
		a, slowest := truss.Paper().Assembly(), 1e-5/max(1, math.Floor(c.damping/10)*10)
		if c.units > 2 {
			a = reference.Seeded(1).Chain(c.units)
		}
		b.Run(fmt.Sprint(c.units, "@", c.damping), func(b *testing.B) {
			steps := 0
			for b.Loop() {
				s := mustAssemble(b, a)
				for k := range c.rates {
					o, err := s.Release(b.Context(), c.damping, slowest*math.Pow(1000, float64(k)/float64(c.rates-1)), Options{})
					if err != nil {
						b.Fatal(err)
					}
					steps += o.Steps
				}
			}
			b.ReportMetric(float64(steps/b.N), "steps")
		})
	}
}
