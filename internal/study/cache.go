package study

import (
	"context"

	lru "github.com/hashicorp/golang-lru/v2"

	"snapscope/bifurcation"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// cachedStructures covers those that the workers of a sweep have in hand at once.
const cachedStructures = 24

// Cache computes studies, and keeps the statics of the last few structures. Goroutines may share it.
type Cache struct {
	engine  *solver.Engine
	solvers *lru.Cache[setup.Structure, *sim.AssemblySolver]
	statics *lru.Cache[staticsKey, Statics]
}

type staticsKey struct {
	structure setup.Structure
	potential truss.Potential
}

// NewCache returns an empty cache.
func NewCache() *Cache {
	c := &Cache{engine: solver.NewEngine()}
	c.solvers, _ = lru.New[setup.Structure, *sim.AssemblySolver](cachedStructures) // only a size below 1 fails
	c.statics, _ = lru.New[staticsKey, Statics](cachedStructures)
	return c
}

// Solver returns the solver of a structure's releases and drives.
func (c *Cache) Solver(s setup.Structure) (*sim.AssemblySolver, error) {
	if known, ok := c.solvers.Get(s); ok {
		return known, nil
	}
	made, err := sim.NewAssembly(s.Assembly())
	if err == nil {
		c.solvers.Add(s, made)
	}
	return made, err
}

// Statics solves the quasi-static release. If progress is not nil, it is told the share that is done.
func (c *Cache) Statics(ctx context.Context, at setup.Setup, progress func(float64)) (Statics, error) {
	key := staticsKey{at.Structure, at.Potential}
	if known, ok := c.statics.Get(key); ok {
		return known, nil
	}
	diagram, err := c.diagram(key)
	if err != nil {
		return Statics{}, err
	}
	s := Statics{Diagram: diagram, Order: plainOrder(diagram), Forms: make([]*theory.NormalForm, at.Units())}
	if s.Order == nil {
		s.Sequence, err = bifurcation.Follow(ctx, at.Assembly(), at.Potential, progress)
		if err != nil {
			return Statics{}, err
		}
		s.Order = s.Sequence.Order()
	}
	s.orderText = s.Order.String()
	for unit := range s.Forms {
		if form, ok := s.solveForm(unit); ok {
			s.Forms[unit] = &form
		}
	}
	c.statics.Add(key, s)
	return s, nil
}

// diagram returns that of two units, and nil for other assemblies. A solver already holds the exact one.
func (c *Cache) diagram(key staticsKey) (*bifurcation.Diagram, error) {
	structure, ok := key.structure.Pair()
	if !ok {
		return nil, nil
	}
	if known, ok := c.solvers.Peek(key.structure); ok && key.potential == truss.Exact {
		pair, _ := known.Pair()
		return pair.Statics(), nil
	}
	return bifurcation.Analyse(structure, key.potential)
}
