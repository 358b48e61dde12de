package background

import (
	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
)

// Part is a set of the results that a request can ask for.
type Part uint32

// The parts. The statics, with the window and the laws, come with every answer.
const (
	StaticsPart Part = 1 << iota
	RunPart          // the release
	DrivePart        // of a setup that has one
	CurvePart
	MapPart
	MemoryPart
	GraphPart
	SequencesPart
	DescentPart
	LoopPart
	PathPart
	OddsPart    // of a setup with scatter
	BandsPart   // likewise
	DiagramPart // every branch
	CouplingPart
	CriticalPart
	BarriersPart
	TerrainPart // needs the [PlayedPart], for the separation at the playhead
)

// PairParts are the parts that exist for two trusses only. The critical rate exists for any two units.
const PairParts = DiagramPart | CouplingPart | BarriersPart | TerrainPart

// PlayedPart returns the part through which the playhead moves: the drive if there is one.
func PlayedPart(s setup.Setup) Part {
	if s.HasDrive() {
		return DrivePart
	}
	return RunPart
}

// Request is what one screen needs.
type Request struct {
	Setup       setup.Setup
	Needs       Part
	OverDamping bool     // the map and the critical rate run over Υ instead of K12
	Playhead    Playhead // for the terrain
	At          float64  // if not 0, the separation that stands in for the playhead
	Basins      bool     // of the terrain
	// Live says that the setup's legs are being recorded. The drive then stops with its last leg, and
	// goes on from there if the next request only adds legs, or lengthens the last hold.
	Live bool
}

// Snapshot is the newest version of each part, nil until there is one. Parts never change once
// published. They may date from earlier requests (see [Snapshot.Stale]), but all have as many units.
type Snapshot struct {
	Request  Request // that the solver last worked on
	Complete bool    // nothing more will come for it
	Err      error   // why it has no answer

	Statics    *statics.Statics
	Diagram    *bifurcation.Diagram // of the same key as Statics, or nil
	Window     Window
	Laws       *Laws
	Run, Drive *Run
	Curve      *Curve
	Map        *Map
	Memory     *MemoryMap
	Graph      *Graph
	Sequences  *Sequences
	Descent    *Descent
	Loop       *Loop
	Path       *Path
	Odds       *Odds
	Bands      *Bands
	Coupling   *Coupling
	Critical   *CriticalCurve
	Barriers   *Barriers
	Terrain    *Terrain
}

// Played returns the [PlayedPart] for a request, which may be nil.
func (s *Snapshot) Played(r Request) *Run {
	if r.Setup.HasDrive() {
		return s.Drive
	}
	return s.Run
}

// Stale returns the parts that are missing, or were computed for other parameters
// than those of r. A part does not go stale through a parameter that it ignores.
func (s *Snapshot) Stale(r Request) (stale Part) {
	key := statics.KeyOf(r.Setup)
	mark := func(part Part, fresh bool) {
		if !fresh {
			stale |= part
		}
	}
	mark(StaticsPart, s.Statics != nil && s.Statics.Key == key)
	mark(RunPart, s.Run != nil && s.Run.key == releaseKey(r.Setup))
	mark(DrivePart, s.Drive != nil && s.Drive.key == driveKey(r.Setup) && s.Drive.Live == r.Live)
	mark(CurvePart, s.Curve != nil && s.Curve.answers(r.Setup))
	mark(MapPart, s.Map != nil && s.Map.Slice == newSlice(r) && s.Map.criterion == orderCriterion(r.Setup))
	mark(MemoryPart, s.Memory != nil && s.Memory.pulses == newPulses(r.Setup))
	mark(LoopPart, s.Loop != nil && s.Loop.key == newLoopKey(r))
	mark(PathPart, s.Path != nil && s.Path.structure == r.Setup.Structure)
	mark(OddsPart, s.Odds != nil && s.Odds.Setup == oddsKey(r.Setup))
	mark(BandsPart, s.Bands != nil && s.Bands.key.setup == bandsSetup(r.Setup))
	mark(GraphPart, s.Graph != nil && s.Graph.key == key)
	mark(SequencesPart, s.Sequences != nil && s.Sequences.key == key.Uncoupled())
	mark(DescentPart, s.Descent != nil && s.Descent.structure == r.Setup.Structure)
	mark(DiagramPart, s.Diagram != nil && stale&StaticsPart == 0)
	mark(CouplingPart, s.Coupling != nil && s.Coupling.key == key.Uncoupled())
	mark(CriticalPart, s.Critical != nil && s.Critical.key == newCriticalKey(r))
	mark(BarriersPart, s.Barriers != nil && s.Barriers.key == key)
	mark(TerrainPart, s.Terrain != nil && s.Terrain.key == key)
	return stale
}
