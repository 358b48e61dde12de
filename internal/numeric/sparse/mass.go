package sparse

// The mass matrix of the nodes has a given diagonal, and the network's Mutual entries. That of y is Pᵀ times
// that times P.

// Momentum sets p = M·v. The slices may be the same.
func (net *Network) Momentum(mass, v, p []float64) {
	inSeries, speed := len(net.joints), 0.0
	for i := range inSeries {
		speed += v[i]
		net.x[i] = speed
		net.sums[i] = mass[i] * speed
	}
	for _, l := range net.Mutual {
		if l.J < inSeries {
			net.sums[l.I] += l.K * net.x[l.J]
			net.sums[l.J] += l.K * net.x[l.I]
		} else {
			net.sums[l.I] += l.K * v[l.J]
		}
	}
	for i := inSeries; i < len(mass); i++ {
		p[i] = mass[i] * v[i]
	}
	for _, l := range net.Mutual {
		if l.J >= inSeries {
			p[l.J] += l.K * net.x[l.I]
		}
	}
	clear(p[:inSeries])
	net.passOn(p)
}

// Accelerate replaces a force by M⁻¹ times it.
func (net *Network) Accelerate(mass, force []float64) {
	if net.Mutual != nil {
		f := net.Real(false)
		f.allocate()
		copy(f.pivots, mass)
		for k, l := range net.Mutual {
			f.lower[net.mutualSlots[k]] += l.K
		}
		f.eliminate()
		f.Solve(force)
		return
	}
	net.toNodes(force)
	for i, m := range mass {
		force[i] /= m
	}
	net.fromNodes(force)
}
