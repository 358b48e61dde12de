package reference

import "snapscope/truss"

// Chain draws the disordered chain of n units that the benchmarks release.
func (r Random) Chain(n int) truss.Assembly {
	a := truss.Assembly{Springs: truss.Chain(n), K12: 0.01, Delta0: 0.5}
	for range n {
		ks := r.Between(1, 20)
		a.Units = append(a.Units, truss.Unit{Ks: ks, Kt: ks / 10, Alpha: -r.Between(0.01, 0.05)})
	}
	return a
}
