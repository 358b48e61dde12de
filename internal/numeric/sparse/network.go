// Package sparse solves linear systems whose matrix is the stiffness of a network
// of springs plus any diagonal, real or complex. For a chain, a ring or a tree the
// time and memory are linear in the number of nodes.
package sparse

import (
	"math"
	"math/bits"
	"slices"
)

// Link is a spring of stiffness K between the nodes I and J.
type Link struct {
	I, J int
	K    float64
}

// Network is a set of links, with the order in which its nodes are eliminated. It
// does not change once made, so goroutines may share it.
type Network struct {
	Links []Link

	columns []column  // in the order of elimination
	place   []int32   // of each node in that order
	rows    []int32   // for each column, the nodes still joined to it, in that order
	entries []float64 // of the matrix, at rows
	degree  []float64 // the sum of each node's stiffnesses
}

// column is a node, and its part of the rows.
type column struct{ node, from, to int32 }

// NewNetwork returns the network of n nodes. Links may repeat.
func NewNetwork(n int, links []Link) *Network {
	net := &Network{Links: links, place: make([]int32, n), degree: make([]float64, n)}
	net.eliminate(n)
	for _, c := range net.columns {
		slices.SortFunc(net.rows[c.from:c.to], func(a, b int32) int { return int(net.place[a] - net.place[b]) })
	}
	net.entries = make([]float64, len(net.rows))
	for _, l := range links {
		first, later := l.I, l.J
		if net.place[first] > net.place[later] {
			first, later = later, first
		}
		c := net.columns[net.place[first]]
		net.entries[int(c.from)+slices.Index(net.rows[c.from:c.to], int32(later))] -= l.K
		net.degree[l.I] += l.K
		net.degree[l.J] += l.K
	}
	return net
}

// eliminate orders the nodes by minimum degree: it always takes the node with the
// fewest neighbours, and joins those to each other. Of equals it takes the one left alone for
// longest, so that the processor can work on both ends of a chain at once.
func (net *Network) eliminate(n int) {
	words := (n + 63) / 64
	sets := make([]uint64, n*words)
	neighbours := func(node int) []uint64 { return sets[node*words : (node+1)*words] }
	for _, l := range net.Links {
		neighbours(l.I)[l.J/64] |= 1 << (l.J % 64)
		neighbours(l.J)[l.I/64] |= 1 << (l.I % 64)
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
func (net *Network) Work() (n int) {
	for _, c := range net.columns {
		rows := int(c.to - c.from)
		n += rows * (rows + 3) / 2
	}
	return n
}

// AddForces adds the gradient of the springs' energy at y to g.
func (net *Network) AddForces(y, g []float64) {
	for _, l := range net.Links {
		pull := l.K * (y[l.I] - y[l.J])
		g[l.I] += pull
		g[l.J] -= pull
	}
}
