// Package sparse solves linear systems whose matrix is the stiffness of a network
// of springs plus any diagonal, real or complex. For a chain, a ring or a tree the
// time and memory are linear in the number of nodes.
//
// In a series the unknowns y are differences of the nodes' positions x = P·y, xᵢ = y₁ + … + yᵢ. The
// matrix for y is then full, so it is factored for x, where its diagonal joins each node to the one before.
package sparse

import (
	"math"
	"math/bits"
	"slices"
)

// Ground is the fixed end of a link, which may stand as its I.
const Ground = -1

// Link is a spring of stiffness K between the nodes I and J. It is stretched by xⱼ − xᵢ.
type Link struct {
	I, J int
	K    float64
}

// Pattern says what joins the nodes of a network. Those of the units come first, and the inner ones last.
type Pattern struct {
	Links  []Link
	Series bool // the units' nodes are in series
	Blocks []Block
	// Mutual holds the masses off the diagonal, as K. They arise in a series, between the node I on which a
	// block rides and a node J of that block.
	Mutual []Link
}

// Network is a pattern, with the order in which its nodes are eliminated. Goroutines may
// share it, unless it is a series or its stiffnesses change: then each needs a [Network.Clone].
type Network struct {
	Pattern

	columns []column // in the order of elimination
	place   []int32  // of each node in that order
	rows    []int32  // for each column, the nodes still joined to it, in that order
	slots   []int32  // where each link is in the rows
	joints  []int32  // in a series, where each node's entry for the one before is
	work    int      // the multiplications in a factorisation

	mutualSlots []int32

	entries []float64 // of the matrix, at rows
	degree  []float64 // the matrix's diagonal
	x, sums []float64 // scratch of a series
}

// column is a node, and its part of the rows.
type column struct{ node, from, to int32 }

// NewNetwork returns the network of n nodes. Links may repeat.
func NewNetwork(n int, links []Link) *Network { return New(n, Pattern{Links: links}) }

// New returns the network of so many units, and of the inner nodes of its blocks.
func New(units int, p Pattern) *Network {
	n := units
	for _, b := range p.Blocks {
		n += len(b.Nodes) - 1
	}
	net := &Network{Pattern: p, place: make([]int32, n), slots: make([]int32, len(p.Links))}
	if p.Series {
		net.joints = make([]int32, units)
	}
	net.eliminate(n)
	for _, c := range net.columns {
		slices.SortFunc(net.rows[c.from:c.to], func(a, b int32) int { return int(net.place[a] - net.place[b]) })
		rows := int(c.to - c.from)
		net.work += rows * (rows + 3) / 2
	}
	for k, l := range p.Links {
		if l.I != Ground {
			net.slots[k] = net.slot(l.I, l.J)
		}
	}
	for i := 1; i < len(net.joints); i++ {
		net.joints[i] = net.slot(i-1, i)
	}
	net.allocate()
	net.placeBlocks()
	net.Restiffen()
	return net
}

// slot returns the place in the rows of the entry between two joined nodes.
func (net *Network) slot(first, later int) int32 {
	if net.place[first] > net.place[later] {
		first, later = later, first
	}
	c := net.columns[net.place[first]]
	return c.from + int32(slices.Index(net.rows[c.from:c.to], int32(later)))
}

// Clone returns a network with stiffnesses and scratch of its own.
func (net *Network) Clone() *Network {
	own := *net
	own.Links = slices.Clone(net.Links)
	own.allocate()
	own.Restiffen()
	return &own
}

func (net *Network) allocate() {
	net.ownBlocks()
	net.entries = make([]float64, len(net.rows))
	net.degree = make([]float64, net.Nodes())
	net.x = make([]float64, len(net.joints))
	net.sums = make([]float64, len(net.joints))
}

// Restiffen must follow a change in the K of any link or block.
func (net *Network) Restiffen() {
	clear(net.entries)
	clear(net.degree)
	for k, l := range net.Links {
		if l.I != Ground {
			net.entries[net.slots[k]] -= l.K
			net.degree[l.I] += l.K
		}
		net.degree[l.J] += l.K
	}
	net.addBlocks()
}

// eliminate orders the nodes by minimum degree: it always takes the node with the
// fewest neighbours, and joins those to each other. Of equals it takes the one left alone for
// longest, so that the processor can work on both ends of a chain at once.
func (net *Network) eliminate(n int) {
	words := (n + 63) / 64
	sets := make([]uint64, n*words)
	neighbours := func(node int) []uint64 { return sets[node*words : (node+1)*words] }
	join := func(i, j int) {
		neighbours(i)[j/64] |= 1 << (j % 64)
		neighbours(j)[i/64] |= 1 << (i % 64)
	}
	for _, l := range net.Links {
		if l.I != Ground {
			join(l.I, l.J)
		}
	}
	for i := 1; i < len(net.joints); i++ {
		join(i-1, i)
	}
	net.joinBlocks(join)
	ranks := make([]int, n) // the number of neighbours, times n + 1, plus when that last changed
	for node := range ranks {
		ranks[node] = size(neighbours(node)) * (n + 1)
	}
	for k := range n {
		node := slices.Index(ranks, slices.Min(ranks))
		from := len(net.rows)
		for w, word := range neighbours(node) {
			for ; word != 0; word &= word - 1 {
				net.rows = append(net.rows, int32(64*w+bits.TrailingZeros64(word)))
			}
		}
		for _, other := range net.rows[from:] {
			set := neighbours(int(other))
			for w, word := range neighbours(node) {
				set[w] |= word
			}
			set[node/64] &^= 1 << (node % 64)
			set[other/64] &^= 1 << (other % 64)
			ranks[other] = size(set)*(n+1) + k + 1
		}
		ranks[node] = math.MaxInt
		net.place[node] = int32(k)
		net.columns = append(net.columns, column{int32(node), int32(from), int32(len(net.rows))})
	}
}

func size(set []uint64) (n int) {
	for _, word := range set {
		n += bits.OnesCount64(word)
	}
	return n
}

// Nodes returns the number of nodes.
func (net *Network) Nodes() int { return len(net.columns) }

// Work returns the number of multiplications in a factorisation.
func (net *Network) Work() int { return net.work }
