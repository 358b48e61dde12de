package sparse

import "slices"

// Block is a dense stiffness among the coordinates of one unit: its y, and then its inner ones. Those are
// never part of a series, and no link ends on them.
type Block struct {
	Nodes []int
	K     []float64 // symmetric, by row

	slots []int32 // of the entries above its diagonal, by row
	bases []int32 // in a series, of the entries between the node before and each of its own
}

// joinBlocks calls join for each pair of nodes that the blocks give an entry.
func (net *Network) joinBlocks(join func(i, j int)) {
	for _, b := range net.Blocks {
		for a, node := range b.Nodes {
			for _, other := range b.Nodes[a+1:] {
				join(node, other)
			}
			if net.hasBase(b) {
				join(b.Nodes[0]-1, node)
			}
		}
	}
}

// hasBase reports whether a block's y is the difference of two nodes.
func (net *Network) hasBase(b Block) bool { return net.Series && b.Nodes[0] > 0 }

// placeBlocks finds the slots of the blocks and of the mutual masses.
func (net *Network) placeBlocks() {
	for k := range net.Blocks {
		b := &net.Blocks[k]
		for a, node := range b.Nodes {
			for _, other := range b.Nodes[a+1:] {
				b.slots = append(b.slots, net.slot(node, other))
			}
			if net.hasBase(*b) {
				b.bases = append(b.bases, net.slot(b.Nodes[0]-1, node))
			}
		}
	}
	for _, l := range net.Mutual {
		net.mutualSlots = append(net.mutualSlots, net.slot(l.I, l.J))
	}
}

// ownBlocks gives a copy of a network stiffnesses of its own.
func (net *Network) ownBlocks() {
	net.Blocks = slices.Clone(net.Blocks)
	for k, b := range net.Blocks {
		net.Blocks[k].K = make([]float64, len(b.Nodes)*len(b.Nodes))
		copy(net.Blocks[k].K, b.K)
	}
}

// addBlocks adds the blocks to the matrix.
func (net *Network) addBlocks() {
	for _, b := range net.Blocks {
		n, slots := len(b.Nodes), b.slots
		for a, node := range b.Nodes {
			row := b.K[a*n+a : a*n+n]
			net.degree[node] += row[0]
			for k, entry := range row[1:] {
				net.entries[slots[k]] += entry
			}
			slots = slots[len(row)-1:]
		}
		if b.bases != nil {
			net.degree[b.Nodes[0]-1] += b.K[0]
		}
		for a, slot := range b.bases {
			net.entries[slot] -= b.K[a]
		}
	}
}

// AddBlockForces adds the product of the blocks and y to g.
func (net *Network) AddBlockForces(y, g []float64) {
	for _, b := range net.Blocks {
		for a, node := range b.Nodes {
			for k, other := range b.Nodes {
				g[node] += b.K[a*len(b.Nodes)+k] * y[other]
			}
		}
	}
}
