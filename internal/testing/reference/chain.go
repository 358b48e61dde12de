package reference

import "snapscope/truss"

// Chain draws the disordered chain of n units that the benchmarks release.
func (r Random) Chain(n int) truss.Assembly {
	a := truss.Assembly{Springs: truss.Chain(n), K12: 0.01, Delta0: 0.5}
	for i := range n {
		ks := r.Between(1, 20)
		if i == 0 {
			ks = 1 // as a setup file needs
		}
		a.Units = append(a.Units, truss.Unit{Ks: ks, Kt: ks / 10, Alpha: -r.Between(0.01, 0.05)})
	}
	return a
}

// Long draws a chain, a ring, a ladder or a chain with uneven weights, of n units in any order.
// Its units may be nearly alike, so that one snap sets off a long run of others.
func (r Random) Long(n int) truss.Assembly {
	a := truss.Assembly{Springs: truss.Chain(n), K12: r.LogBetween(1e-4, 0.1), Delta0: r.Between(0.42, 0.7)}
	disorder := r.LogBetween(0.03, 1)
	for range n {
		ks := 2 * r.LogBetween(1/(1+3*disorder), 1+9*disorder)
		kt, alpha := ks*(0.1+disorder*r.Between(-0.05, 0.03)), -0.03*r.LogBetween(1/(1+9*disorder), 1+2*disorder)
		a.Units = append(a.Units, truss.Unit{Ks: ks, Kt: kt, Alpha: alpha})
	}
	switch r.IntN(5) {
	case 0:
		a.Springs = truss.Ring(n)
	case 1:
		for i := 2; i < n; i++ {
			a.Springs = append(a.Springs, truss.Spring{Between: [2]int{i - 2, i}, Weight: 0.5})
		}
	case 2:
		for k := range a.Springs {
			a.Springs[k].Weight = float64(min(r.IntN(30), 1)) * r.LogBetween(0.1, 10)
		}
	case 3:
		a = Renumbered(a, r.Perm(n))
	}
	return a
}
