package sim

import (
	"fmt"
	"math"
	"testing"

	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/rigs"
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

// BenchmarkRigSweep is the same for rigs.
func BenchmarkRigSweep(b *testing.B) {
	const rates = 64
	stack := func(n int) truss.Rig {
		random, units := reference.Seeded(1), make([]truss.RigUnit, n)
		for i := range units {
			units[i] = rigs.Dome(random.Between(1, 1.5), 1.2)
			units[i].Mass = random.LogBetween(0.5, 2)
			units[i].DampingFactor = random.LogBetween(0.5, 2)
		}
		r := rigs.Stack(2, units...)
		r.DeltaEnd = 3 * float64(n)
		return r
	}
	typed := rigs.Typed(truss.Paper().Assembly())
	for _, c := range []struct {
		name             string
		rig              truss.Rig
		criterion        truss.Criterion
		damping, slowest float64
	}{
		{"formula", typed, truss.Min, 0.2, 1e-5}, {"formula", typed, truss.Min, 3, 1e-5}, {"formula", typed, truss.Min, 10, 1e-6},
		{"stack3", stack(3), truss.Zero, 1, 1e-4}, {"stack3", stack(3), truss.Zero, 10, 1e-5},
		{"stack64", stack(64), truss.Zero, 1, 1e-3}, {"stack64", stack(64), truss.Zero, 10, 1e-4},
	} {
		b.Run(fmt.Sprint(c.name, "@", c.damping), func(b *testing.B) {
			steps := 0
			for b.Loop() {
				s := mustRig(b, c.rig).By(c.criterion)
				for k := range rates {
					o, err := s.Release(b.Context(), c.damping, c.slowest*math.Pow(1000, float64(k)/float64(rates-1)), Options{})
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
