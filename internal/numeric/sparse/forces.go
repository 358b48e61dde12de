package sparse

// AddForces adds the gradient of the springs' energy at y to g.
func (net *Network) AddForces(y, g []float64) {
	x := net.positions(y)
	sums := net.gather(g)
	for _, l := range net.Links {
		if l.I == Ground {
			sums[l.J] += l.K * x[l.J]
			continue
		}
		pull := l.K * (x[l.I] - x[l.J])
		sums[l.I] += pull
		sums[l.J] -= pull
	}
	net.passOn(g)
}

// Stretches sets the stretch of each link at y, with the ground at the given position.
func (net *Network) Stretches(y []float64, ground float64, stretches []float64) {
	x := net.positions(y)
	for k, l := range net.Links {
		if l.I == Ground {
			stretches[k] = x[l.J] - ground
		} else {
			stretches[k] = x[l.J] - x[l.I]
		}
	}
}

// AddTensions adds to g what a tension in each link contributes to the gradient.
func (net *Network) AddTensions(tensions, g []float64) {
	sums := net.gather(g)
	for k, l := range net.Links {
		sums[l.J] += tensions[k]
		if l.I != Ground {
			sums[l.I] -= tensions[k]
		}
	}
	net.passOn(g)
}

// positions returns P·y.
func (net *Network) positions(y []float64) []float64 {
	if !net.Series {
		return y
	}
	sum := 0.0
	for i := range net.x {
		sum += y[i]
		net.x[i] = sum
	}
	return net.x
}

// gather returns where to add the forces on the nodes, which [Network.passOn] then takes to g.
func (net *Network) gather(g []float64) []float64 {
	if !net.Series {
		return g
	}
	clear(net.sums)
	return net.sums
}

// passOn applies Pᵀ: each unit of a series carries the forces on all the nodes beyond it.
func (net *Network) passOn(g []float64) {
	beyond := 0.0
	for i := len(net.sums) - 1; i >= 0; i-- {
		beyond += net.sums[i]
		g[i] += beyond
	}
}

// toNodes applies P⁻ᵀ to a force.
func (net *Network) toNodes(force []float64) {
	for i := 1; i < len(net.joints); i++ {
		force[i-1] -= force[i]
	}
}

// fromNodes applies P⁻¹ to the positions.
func (net *Network) fromNodes(x []float64) {
	for i := len(net.joints) - 1; i > 0; i-- {
		x[i] -= x[i-1]
	}
}
