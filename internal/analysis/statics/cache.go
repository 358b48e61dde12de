// Package statics solves what all releases and drives of one structure share: its quasi-static
// release, the normal forms at its folds, and its solver. Any number of units take the same route.
// The commands, the searches and the background engine all build on it.
package statics

import (
	"context"

	"snapscope/bifurcation"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// Key is all that the statics depend on.
type Key struct {
	Structure setup.Structure
	Potential truss.Potential
}

// KeyOf returns the key of a setup.
func KeyOf(s setup.Setup) Key { return Key{s.Structure, s.Potential} }

// Uncoupled returns the key with K12 at 0, which stands for a geometry at any coupling.
func (k Key) Uncoupled() Key {
	k.Structure.K12 = 0
	return k
}

// exact returns the key of the potential that the motion obeys.
func (k Key) exact() Key { return Key{k.Structure, truss.Exact} }

// Cache solves statics. One from [NewCache] keeps those of the last few structures, and the zero
// Cache keeps nothing, which suits a structure that is wanted once. Goroutines may share it.
type Cache struct {
	solvers  *cache.Cache[setup.Structure, *sim.AssemblySolver]
	folds    *cache.Cache[Key, Folds]
	diagrams *cache.Cache[Key, *bifurcation.Diagram]
	matches  *cache.Cache[matchKey, *theory.Matched]
}

type matchKey struct {
	structure setup.Structure
	damping   float64
}

// NewCache returns an empty cache of 8 MB, which holds the largest structure in both potentials.
func NewCache() Cache {
	return Cache{
		solvers:  cache.New[setup.Structure, *sim.AssemblySolver](cache.Megabyte),
		folds:    cache.New[Key, Folds](4 * cache.Megabyte),
		diagrams: cache.New[Key, *bifurcation.Diagram](cache.Megabyte),
		matches:  cache.New[matchKey, *theory.Matched](2 * cache.Megabyte),
	}
}

// diagramBytes is about what a diagram holds on to.
const diagramBytes = 48 * cache.Kilobyte

// rigBytes is about what a solver or a sequence holds on to besides.
func rigBytes(r truss.Rig) int {
	return 2*cache.Kilobyte + 600*len(r.Units) + 100*len(r.Springs)
}

// Solver returns the solver of a structure's releases and drives. A release needs its [sim.AssemblySolver.By].
func (c Cache) Solver(ctx context.Context, s setup.Structure) (*sim.AssemblySolver, error) {
	return c.solvers.Get(s, func() (*sim.AssemblySolver, int, error) {
		rig := s.Rig(truss.Exact)
		solver, err := sim.NewRig(ctx, rig)
		if s.Shows(setup.PairDiagram) { // which it finds when a pathway is in doubt
			return solver, diagramBytes, err
		}
		return solver, rigBytes(rig), err
	})
}
