package background

import (
	"context"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/cache"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/equilibrium"
	"snapscope/internal/mechanics/mechanism"
	"snapscope/truss"
)

// MaxGraphUnits is the size of the largest assembly whose states fit a plot.
const MaxGraphUnits = 5

// GraphPart is the [Graph].
var GraphPart = define(result[Graph]{
	in:      func(s *Snapshot) *Graph { return s.Graph },
	answers: func(g *Graph, r Request) bool { return g.key == statics.KeyOf(r.Setup) },
	steps:   steps{stageQuick: (*job).findGraph},
})

// Graph is the transition graph. It has no edges for more than [MaxGraphUnits].
type Graph struct {
	Edges    []bifurcation.Switch
	BothWays bool // falling ones were sought too; trusses have none

	key statics.Key
}

func (j *job) findGraph(ctx context.Context) (err error) {
	g := &Graph{BothWays: statics.AlwaysBothWays(j.Statics.Structure), key: j.Statics.Key}
	if j.Statics.Units() <= MaxGraphUnits {
		g.Edges, err = statics.Graph(ctx, g.key, false)
	}
	if err == nil {
		j.Graph = g
	}
	return err
}

// SequencesPart is the [Sequences].
var SequencesPart = define(result[Sequences]{
	in:         func(s *Snapshot) *Sequences { return s.Sequences },
	answers:    func(s *Sequences, r Request) bool { return s.key == statics.KeyOf(r.Setup).Uncoupled() },
	unfinished: func(s *Sequences) bool { return !allDone(s.Cells) },
	steps:      steps{stageSweeps: (*job).fillSequences},
})

var sequenceCache = &store[statics.Key, *progress[SlowSnaps]]{cache.Megabyte / 2}

// SlowSnaps is what a quasi-static release comes to.
type SlowSnaps struct {
	Order  string
	Deltas []float64 // at which each unit snaps, or NaN
}

// Sequences holds the quasi-static releases of one geometry over K12.
type Sequences struct {
	Span  Span
	K12   []float64
	Cells []Cell[SlowSnaps]

	key statics.Key
}

func (j *job) fillSequences(ctx context.Context) error {
	key := j.Statics.Uncoupled()
	span := couplingSpan(key.Structure)
	couplings := span.spread(thresholdDensity)
	rig := key.Structure.Rig(key.Potential)
	follow := func(ctx context.Context, i int) (SlowSnaps, error) {
		coupled := rig
		coupled.K12 = couplings[i]
		s, err := bifurcation.FollowRig(ctx, coupled, nil)
		if err != nil {
			return SlowSnaps{}, err
		}
		found := SlowSnaps{Order: s.Order().String(), Deltas: make([]float64, len(rig.Units))}
		for unit := range found.Deltas {
			found.Deltas[unit] = math.NaN()
			if c, snaps := s.Snap(unit); snaps {
				found.Deltas[unit] = c.Delta
			}
		}
		return found, nil
	}
	show := func(cells []Cell[SlowSnaps]) {
		j.Sequences = &Sequences{Span: span, K12: couplings, Cells: cells, key: key}
		j.show()
	}
	const unitBytes = 12 // its Δ, and its place in the order
	cells := series(sequenceCache.of(j.engine), key, len(couplings), 1, unitBytes*(4+len(rig.Units)))
	return cells.fillFor(ctx, j, follow, show)
}

// DescentPart is the [Descent].
var DescentPart = define(result[Descent]{
	in:      func(s *Snapshot) *Descent { return s.Descent },
	answers: func(d *Descent, r Request) bool { return d.structure == r.Setup.Structure },
	exists:  showing(setup.Walls),
	steps:   steps{stageQuick: (*job).findDescent},
})

// descentSpacing in Δ keeps the error of a parabola through three energies far below any snap's.
const descentSpacing = 0.004

// Descent is the exact energy of the quasi-static release, and of the state with all units down.
type Descent struct {
	Route [][2]float64 // pairs (Δ, the release's energy above that state's), on both sides of each jump

	structure setup.Structure
	assembly  truss.Assembly
	floor     []float64 // the energy of that state, from truss.DeltaMin on
}

// Above returns the energy of a sample above that of all units at rest below.
func (d *Descent) Above(s Sample) float64 {
	x := (s.Delta - truss.DeltaMin) / descentSpacing
	i := min(max(int(x+0.5), 1), len(d.floor)-2)
	a, b, c := d.floor[i-1], d.floor[i], d.floor[i+1]
	u := x - float64(i)
	return s.Kinetic + d.assembly.Energy(truss.Exact, s.Y, s.Delta) - (b + u*((c-a)/2+u*(a-2*b+c)/2))
}

func (j *job) findDescent(ctx context.Context) error {
	exact := j.Statics.Exact.Sequence
	d := &Descent{structure: j.Statics.Structure, assembly: exact.Assembly}
	m, err := mechanism.New(ctx, exact.Rig)
	if err != nil {
		return err
	}
	p := equilibrium.NewPoint(m)
	copy(p.Y, slices.Repeat([]float64{-1}, len(p.Y)))
	var deltas []float64
	for i := 0.0; p.Delta < truss.DeltaEnd; i++ {
		p.Delta = truss.DeltaMin + i*descentSpacing
		if err := p.Descend(ctx); err != nil {
			return err
		}
		d.floor = append(d.floor, d.assembly.Energy(truss.Exact, p.Y, p.Delta))
		if p.Delta > exact.Assembly.Delta0 {
			deltas = append(deltas, p.Delta)
		}
	}
	for _, c := range exact.Changes {
		deltas = append(deltas, c.Delta-truss.Simultaneous, c.Delta+truss.Simultaneous)
	}
	slices.Sort(deltas)
	copy(p.Y, exact.Start)
	for _, p.Delta = range deltas {
		if err := p.Descend(ctx); err != nil {
			return err
		}
		d.Route = append(d.Route, [2]float64{p.Delta, d.Above(Sample{Delta: p.Delta, Y: p.Y})})
		if slices.Max(p.Y) < 0 {
			break
		}
	}
	j.Descent = d
	return nil
}
