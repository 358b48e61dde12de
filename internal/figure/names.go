package figure

import (
	"fmt"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
)

// Name identifies a figure.
type Name string

// The figures.
const (
	Plane      Name = "plane"
	Raster     Name = "raster"
	Snap       Name = "snap"
	History    Name = "history"
	Truss      Name = "truss"
	Rig        Name = "rig"
	Forces     Name = "forces"
	Loop       Name = "loop"
	Branches   Name = "branches"
	Branches3D Name = "branches3d"
	Graph      Name = "graph"
	Route      Name = "route"
	Thresholds Name = "thresholds"
	Energy     Name = "energy"
	Barriers   Name = "barriers"
	Descent    Name = "descent"
	Well       Name = "well"
	Map        Name = "map"
	Critical   Name = "critical"
	Delay      Name = "delay"
	Accuracy   Name = "accuracy"
	Prefactor  Name = "prefactor"
	Drive      Name = "drive"
	Memory     Name = "memory"
)

// Names lists the figures in the order of the explorer's views.
var Names = []Name{
	Plane, Raster, Snap, Truss, Rig, History, Forces, Branches3D, Branches, Graph, Route, Thresholds,
	Energy, Barriers, Descent, Well, Map, Critical, Delay, Accuracy, Prefactor, Drive, Loop, Memory,
}

// playback says which run a figure's playhead moves through.
type playback uint8

const (
	still        playback = iota
	playsRelease          // whether or not there is a drive
	playsEither           // the drive if there is one
	playsDrive
)

type recipe struct {
	shows string
	needs background.Part // beyond the statics, and the run that it plays
	plays playback
	build func(*Scene) []chart.Plot
	// The structures that have it, if not all do, and the figure that serves the others.
	only    *condition
	instead Name
}

// condition is what a figure asks of a structure.
type condition struct {
	words string
	holds func(setup.Structure) bool
}

var (
	twoTrusses = &condition{
		"two units, both trusses between walls",
		func(s setup.Structure) bool { return s.Shows(setup.PairDiagram) },
	}
	twoUnits  = &condition{"two units", func(s setup.Structure) bool { return s.Shows(setup.Plane) }}
	twoOrMore = &condition{"two units or more", func(s setup.Structure) bool { return s.Units() > 1 }}
	fewStates = &condition{
		fmt.Sprintf("1 to %d units", background.MaxGraphUnits),
		func(s setup.Structure) bool { return s.Units() <= background.MaxGraphUnits },
	}
)

var recipes = map[Name]recipe{
	Plane: {
		shows: "the path in the plane of two units", needs: background.DiagramPart, plays: playsRelease,
		build: one((*Scene).plane),
		only:  twoOrMore, instead: History,
	},
	Raster: {shows: "the race of all units against Δ", plays: playsRelease, build: one((*Scene).raster)},
	Snap: {
		shows: "the snap points against the rate", needs: background.RunPart | background.CurvePart, build: one((*Scene).snap),
	},
	Truss:  {shows: "the truss itself", plays: playsEither, build: one((*Scene).sketch)},
	Rig:    {shows: "the rig as it is joined", plays: playsEither, build: one((*Scene).sketch)},
	Forces: {shows: "each unit on its own force curve", plays: playsEither, build: (*Scene).forces},
	Loop: {
		shows: "the force against Δ, out and back, over the slow sawtooth", needs: background.LoopPart, plays: playsEither,
		build: one((*Scene).loop),
	},
	History: {shows: "each unit against Δ, with its fold", plays: playsEither, build: (*Scene).history},
	Branches3D: forPair(recipe{
		shows: "all equilibria in (Y1, Y2, Δ)", needs: background.DiagramPart, build: one((*Scene).branches3D),
	}, Route),
	Branches: {
		shows: "the equilibria: in the plane for two trusses, or else against Δ", needs: background.DiagramPart,
		build: one((*Scene).branches),
	},
	Graph: {
		shows: "the transition graph", needs: background.GraphPart, build: one((*Scene).graph),
		only: fewStates, instead: Route,
	},
	Route:      {shows: "where each unit snaps if Δ moves very slowly", build: one((*Scene).route)},
	Thresholds: {shows: "the thresholds against K12", needs: background.CouplingPart, build: one((*Scene).thresholds)},
	Energy: forPair(recipe{
		shows: "the energy landscape", needs: background.TerrainPart, plays: playsEither, build: one((*Scene).energy),
	}, Descent),
	Barriers: forPair(recipe{
		shows: "each state's barrier against Δ", needs: background.BarriersPart, plays: playsEither,
		build: one((*Scene).barriers),
	}, Well),
	Descent: {
		shows: "the energy, with a step down at each snap", needs: background.DescentPart, plays: playsEither,
		build: one((*Scene).descent),
	},
	Well: {shows: "one unit's energy among its neighbours", plays: playsEither, build: one((*Scene).well)},
	Map: {
		shows: "the pathway or the order over K12 and the rate", needs: background.MapPart | background.CriticalPart,
		build: one((*Scene).pathwayMap),
	},
	Critical: {
		shows: "the critical rate against K12", needs: background.CriticalPart, build: one((*Scene).critical),
		only: twoUnits, instead: Map,
	},
	Delay: {
		shows: "the delays against the best law", needs: background.RunPart | background.CurvePart, build: one((*Scene).delay),
	},
	Shares: {shows: "the odds of each outcome", needs: background.OddsPart, build: one((*Scene).shares)},
	Accuracy: {
		shows: "each law's delay over the simulated one", needs: background.CurvePart, build: one((*Scene).accuracy),
	},
	Prefactor: {
		shows: "the drift of the overdamped prefactor", needs: background.CurvePart, build: one((*Scene).prefactor),
	},
	Drive: {shows: "Δ and each unit against time", plays: playsDrive, build: (*Scene).drive},
	Memory: {
		shows: "the state that a pulse leaves, over its turn and rate", needs: background.MemoryPart,
		build: one((*Scene).memory),
	},
}

func forPair(r recipe, instead Name) recipe {
	r.only = twoTrusses
	r.instead = instead
	return r
}

func one(build func(*Scene) chart.Plot) func(*Scene) []chart.Plot {
	return func(s *Scene) []chart.Plot { return []chart.Plot{build(s)} }
}

// Shows describes the figure in a few words.
func (n Name) Shows() string { return recipes[n].shows }

// Plays reports whether the figure has a playhead.
func (n Name) Plays() bool { return recipes[n].plays != still }

// Fits returns an error, which names another figure, if the assembly does not have this one.
func (n Name) Fits(s setup.Setup) error {
	r := recipes[n]
	if r.only == nil || r.only.holds(s.Structure) || s.Units() > background.MaxUnits {
		return nil // past that size the solver says so
	}
	return fmt.Errorf("the figure %s is for %s, and the %s has %d; plot %s instead",
		n, r.only.words, worded(s.Structure, "assembly", "rig"), s.Units(), r.instead)
}

// For returns the setup of which the figure is drawn: s, with a pulse if it lacks a drive that the figure needs.
func (n Name) For(s setup.Setup) setup.Setup {
	if n == Drive || n == Memory || n == Loop {
		return s.Driven()
	}
	return s
}

// Needs returns the parts that the solver must compute for the figure.
func (n Name) Needs(s setup.Setup) background.Part {
	r := recipes[n]
	needs := r.needs | [...]background.Part{
		playsRelease: background.RunPart, playsEither: background.PlayedPart(s), playsDrive: background.DrivePart,
	}[r.plays]
	if n == Snap && Scatters(s) {
		needs |= background.BandsPart
	}
	if s.Shows(setup.PairDiagram) {
		return needs
	}
	if !s.Shows(setup.Plane) {
		needs &^= background.CriticalPart
	}
	if n == Branches {
		needs |= background.LoopPart
		if s.Shows(setup.WholePath) {
			needs |= background.PathPart
		}
	}
	if n == Descent && !s.Shows(setup.Walls) {
		needs = needs&^background.DescentPart | background.LoopPart
	}
	if n == Map && s.Units() == 1 {
		return background.RunPart // for its sentence
	}
	if needs&background.MapPart != 0 {
		needs |= background.RunPart // whose order the map picks out
	}
	if needs&background.CouplingPart != 0 {
		needs |= background.SequencesPart
	}
	return needs &^ background.PairParts
}
