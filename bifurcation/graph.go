package bifurcation

import (
	"cmp"
	"math"
	"slices"

	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// graph holds the edges of a transition graph, each once.
type graph struct {
	leaving      map[truss.Signs][]Switch
	simultaneous float64 // the difference in Δ within which two edges are one
}

func newGraph(m *mechanism.Mechanism) graph {
	return graph{map[truss.Signs][]Switch{}, m.Simultaneous()}
}

// add stores an edge, and reports false if it was known.
func (g graph) add(s Switch) bool {
	same := func(known Switch) bool {
		return known.To == s.To && known.Direction == s.Direction && math.Abs(known.Delta-s.Delta) <= g.simultaneous
	}
	if slices.ContainsFunc(g.leaving[s.From], same) {
		return false
	}
	g.leaving[s.From] = append(g.leaving[s.From], s)
	return true
}

// addImages adds the image of every edge under the group that some symmetries generate.
func (g graph) addImages(generators []mechanism.Permutation) {
	edges := g.sorted()
	for k := 0; k < len(edges); k++ {
		for _, places := range generators {
			image := edges[k]
			image.From, image.To = permuted(image.From, places), permuted(image.To, places)
			if g.add(image) {
				edges = append(edges, image)
			}
		}
	}
}

func permuted(s truss.Signs, places mechanism.Permutation) truss.Signs {
	letters := make([]byte, len(s))
	for unit, place := range places {
		letters[place] = s[unit]
	}
	return truss.Signs(letters)
}

// sorted returns the edges that change the state, by From, To, Delta and Direction.
func (g graph) sorted() (edges []Switch) {
	for _, leaving := range g.leaving {
		edges = append(edges, leaving...)
	}
	edges = slices.DeleteFunc(edges, func(s Switch) bool { return s.From == s.To })
	slices.SortFunc(edges, func(a, b Switch) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Delta, b.Delta),
			cmp.Compare(a.Direction, b.Direction))
	})
	return edges
}
