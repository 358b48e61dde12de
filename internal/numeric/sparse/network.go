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

// Network is a set of links, with the order in which its nodes are eliminated. Goroutines may
// share it, unless it is a series or its stiffnesses change: then each needs a [Network.Clone].
type Network struct {
	Links  []Link
	Series bool

	columns []column // in the order of elimination
	place   []int32  // of each node in that order
	rows    []int32  // for each column, the nodes still joined to it, in that order
	slots   []int32  // where each link is in the rows
	joints  []int32  // in a series, where each node's entry for the one before is
	work    int      // the multiplications in a factorisation

	entries []float64 // of the matrix, at rows
	degree  []float64 // the sum of each node's stiffnesses
	x, sums []float64 // scratch of a series
}

// column is a node, and its part of the rows.
type column struct{ node, from, to int32 }

// NewNetwork returns the network of n nodes. Links may repeat.
func NewNetwork(n int, links []Link) *Network { return newNetwork(n, links, false) }

// NewSeries returns the network of n nodes in series.
func NewSeries(n int, links []Link) *Network { return newNetwork(n, links, true) }

func newNetwork(n int, links []Link, series bool) *Network {
	net := &Network{Links: links, Series: series, place: make([]int32, n), slots: make([]int32, len(links))}
	net.eliminate(n)
	for _, c := range net.columns {
		slices.SortFunc(net.rows[c.from:c.to], func(a, b int32) int { return int(net.place[a] - net.place[b]) })
		rows := int(c.to - c.from)
		net.work += rows * (rows + 3) / 2
	}
	for k, l := range links {
		if l.I != Ground {
			net.slots[k] = net.slot(l.I, l.J)
		}
	}
	if series {
		net.joints = make([]int32, n)
		for i := 1; i < n; i++ {
			net.joints[i] = net.slot(i-1, i)
		}
	}
	net.allocate()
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
	return &own
}

func (net *Network) allocate() {
	n := net.Nodes()
	net.entries = make([]float64, len(net.rows))
	net.degree = make([]float64, n)
	if net.Series {
		net.x = make([]float64, n)
		net.sums = make([]float64, n)
	}
	net.Restiffen()
}

// Restiffen must follow a change in the K of any link.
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
	for i := 1; net.Series && i < n; i++ {
		join(i-1, i)
	}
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
