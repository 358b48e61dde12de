package sim

import (
	"fmt"
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

// BenchmarkSweep is for profiling the sweeps that bench times against its peers.
func BenchmarkSweep(b *testing.B) {
	const rates = 64
	for _, c := range []struct {
		units   int
		damping float64
	}{
		{2, 0}, {2, 0.003}, {2, 0.02}, {2, 0.2}, {2, 3}, {2, 10},
		{8, 0.2}, {64, 0.2}, {512, 0.2}, {8, 10}, {64, 10}, {512, 10},
	} {
		a, slowest := truss.Paper().Assembly(), 1e-5/max(1, math.Floor(c.damping/10)*10)
		if c.units > 2 {
			a = reference.Seeded(1).Chain(c.units)
		}
		b.Run(fmt.Sprint(c.units, "@", c.damping), func(b *testing.B) {
			steps := 0
			for b.Loop() {
				s := mustAssemble(b, a)
				for k := range rates {
					o, err := s.Release(b.Context(), c.damping, slowest*math.Pow(1000, float64(k)/float64(rates-1)), Options{})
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
