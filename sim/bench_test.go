package sim

import (
	"fmt"
	"math"
	"testing"

	"snapscope/truss"
)

// BenchmarkSweep is for profiling the two sweeps that bench times against its peers.
func BenchmarkSweep(b *testing.B) {
	for damping, slowest := range map[float64]float64{0.2: 1e-5, 10: 1e-6} {
		b.Run(fmt.Sprint("damping=", damping), func(b *testing.B) {
			for b.Loop() {
				s := mustNew(b, truss.Paper().Structure)
				for k := range 64 {
					if _, err := s.Release(b.Context(), damping, slowest*math.Pow(1000, float64(k)/63)); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}
