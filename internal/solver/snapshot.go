package solver

import (
	"snapscope/internal/setup"
	"snapscope/truss"
)

// Part is a set of the results that a request can ask for.
type Part uint8

// The parts. The statics, with the window and the laws, come with every answer.
const (
	StaticsPart Part = 1 << iota
	RunPart
	CurvePart
	CouplingPart
	MapPart
	CriticalPart
	BarriersPart
	TerrainPart // needs RunPart, for the separation at the playhead
)

// Request is what one screen needs.
type Request struct {
	Setup       setup.Setup
	Needs       Part
	OverDamping bool     // the map and the critical rate run over Υ instead of K12
	Playhead    Playhead // for the terrain
	At          float64  // if not 0, the separation that stands in for the playhead
	Basins      bool     // of the terrain
}

// Snapshot is the newest version of each part, nil until there is one. Parts never
// change once published. They may date from earlier requests: see [Snapshot.Stale].
type Snapshot struct {
	Request  Request // that the solver last worked on
	Complete bool    // nothing more will come for it
	Err      error   // why it has no answer

	Statics  *Statics
	Window   Window
	Laws     *Laws
	Run      *Run
	Curve    *Curve
	Coupling *Coupling
	Map      *Map
	Critical *CriticalCurve
	Barriers *Barriers
	Terrain  *Terrain
}

// Stale returns the parts that are missing, or were computed for other parameters
// than those of r. A part does not go stale through a parameter that it ignores.
func (s *Snapshot) Stale(r Request) (stale Part) {
	statics := staticsKey{r.Setup.Structure, r.Setup.Potential}
	fresh := [...]bool{
		s.Statics != nil && s.Statics.key() == statics,
		s.Run != nil && s.Run.Release == r.Setup.Release,
		s.Curve != nil && s.Curve.key.structure == r.Setup.Structure && s.Curve.Damping() == r.Setup.Damping,
		s.Coupling != nil && s.Coupling.key == statics.uncoupled(),
		s.Map != nil && s.Map.Slice == newSlice(r),
		s.Critical != nil && s.Critical.key == newCriticalKey(r),
		s.Barriers != nil && s.Barriers.key == statics,
		s.Terrain != nil && s.Terrain.key == statics,
	}
	for bit, ok := range fresh {
		if !ok {
			stale |= 1 << bit
		}
	}
	return stale
}

type staticsKey struct {
	structure setup.Structure
	potential truss.Potential
}

func (k staticsKey) uncoupled() staticsKey {
	k.structure.K12 = 0
	return k
}
