package background

import (
	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
)

// StaticsPart, with the window, comes with every answer.
var StaticsPart = define(result[statics.Statics]{
	in:      func(s *Snapshot) *statics.Statics { return s.Statics },
	answers: staticsAnswer,
})

// DiagramPart is every branch of two trusses. It is found with the statics, so that the two always agree.
var DiagramPart = define(result[statics.Statics]{
	in: func(s *Snapshot) *statics.Statics {
		if s.Diagram == nil {
			return nil
		}
		return s.Statics
	},
	answers: staticsAnswer,
	exists:  showing(setup.PairDiagram),
})

func staticsAnswer(s *statics.Statics, r Request) bool { return s.Key == statics.KeyOf(r.Setup) }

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
	// Unchecked spares the repeats that would make sure of the state that the drive leaves, and take most of its time.
	Unchecked bool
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

// Missing returns the parts of which there is no version yet.
func (s *Snapshot) Missing() Part { return partsWhere(func(k kind) bool { return !k.present(s) }) }

// Stale returns the parts that are missing, or were computed for other parameters
// than those of r. A part does not go stale through a parameter that it ignores.
func (s *Snapshot) Stale(r Request) Part {
	return partsWhere(func(k kind) bool { return !k.fresh(s, r) })
}

// AnyStale reports whether any of some parts is among the [Snapshot.Stale], and looks at no others.
func (s *Snapshot) AnyStale(parts Part, r Request) bool {
	for i, k := range results {
		if parts&(1<<i) != 0 && !k.fresh(s, r) {
			return true
		}
	}
	return false
}
