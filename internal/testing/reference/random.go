package reference

import (
	"math"
	"math/rand/v2"

	"snapscope/truss"
)

// Random draws parameters from a fixed seed.
type Random struct{ *rand.Rand }

// Seeded returns a source that gives the same draws on every run.
func Seeded(seed uint64) Random { return Random{rand.New(rand.NewPCG(seed, 0))} }

// Between draws uniformly.
func (r Random) Between(lo, hi float64) float64 { return lo + (hi-lo)*r.Float64() }

// LogBetween draws uniformly in the logarithm.
func (r Random) LogBetween(lo, hi float64) float64 { return lo * math.Pow(hi/lo, r.Float64()) }

// Structure draws a structure whose units are of the paper's kind: both bistable
// at Δ0, with folds close enough to compete.
func (r Random) Structure() truss.Structure {
	s := truss.Structure{
		K2s: r.LogBetween(0.02, 50), K1t: r.Between(0.03, 0.14),
		Alpha1: -r.LogBetween(1e-3, 0.15), Alpha2: -r.LogBetween(1e-3, 0.15), Delta0: r.Between(0.42, 0.7),
	}
	s.K2t = s.K2s * r.Between(0.03, 0.14)
	s.K12 = min(1, s.K2s) * r.LogBetween(1e-4, 1)
	return s
}

// AnyStructure draws from the whole range that the commands accept, so state A
// need not exist.
func (r Random) AnyStructure() truss.Structure {
	s := truss.Structure{
		K12: r.LogBetween(1e-7, 10), K2s: r.LogBetween(1e-3, 1000), K1t: r.LogBetween(1e-6, 1),
		Alpha1: -r.LogBetween(1e-6, 0.5), Alpha2: -r.LogBetween(1e-6, 0.5), Delta0: r.Between(0.3, 0.99),
	}
	s.K2t = max(1e-6, s.K2s*r.LogBetween(1e-6, 1))
	if r.IntN(10) == 0 {
		s.K12 = 0
	}
	if r.IntN(10) == 0 {
		s.K2s, s.K2t, s.Alpha2 = 1, s.K1t, s.Alpha1
	}
	return s
}

// Mirror returns the same release with the units exchanged. Stiffnesses and time
// are measured by the new unit 1.
func Mirror(r truss.Release) truss.Release {
	k, clock := r.K2s, math.Sqrt(r.K2s)
	return truss.Release{
		Structure: truss.Structure{
			K12: r.K12 / k, K2s: 1 / k, K1t: r.K2t / k, K2t: r.K1t / k,
			Alpha1: r.Alpha2, Alpha2: r.Alpha1, Delta0: r.Delta0,
		},
		Damping: r.Damping / clock,
		Rate:    r.Rate / clock,
	}
}

// Assembly draws n units of the paper's kind, as a chain, a ring, all pairs, or a random
// network that may fall into groups.
func (r Random) Assembly(n int) truss.Assembly {
	a := truss.Assembly{K12: r.LogBetween(1e-4, 0.1), Delta0: r.Between(0.42, 0.7)}
	for range n {
		ks := r.LogBetween(0.3, 30)
		a.Units = append(a.Units, truss.Unit{Ks: ks, Kt: ks * r.Between(0.05, 0.13), Alpha: -r.LogBetween(3e-3, 0.1)})
	}
	shape := r.IntN(4)
	a.Springs = []func(int) []truss.Spring{truss.Chain, truss.Ring, truss.AllPairs, truss.AllPairs}[shape](n)
	for k := 0; shape == 3 && k < len(a.Springs); k++ {
		a.Springs[k].Weight = 0
		if r.IntN(n) < 2 {
			a.Springs[k].Weight = r.LogBetween(0.1, 10)
		}
	}
	return a
}

// Renumbered returns the assembly with unit i at the place to[i].
func Renumbered(a truss.Assembly, to []int) truss.Assembly {
	b := a.Clone()
	for i, u := range a.Units {
		b.Units[to[i]] = u
	}
	for k, s := range a.Springs {
		b.Springs[k].Between = [2]int{to[s.Between[0]], to[s.Between[1]]}
	}
	return b
}
