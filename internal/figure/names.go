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
	Plane, Raster, Snap, Truss, History, Branches3D, Branches, Graph, Route, Thresholds,
	Energy, Barriers, Descent, Well, Map, Critical, Delay, Accuracy, Prefactor, Drive, Memory,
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
	// The assemblies that have it, if not all do, and the figure that serves the others.
	least, most int
	instead     Name
}

var recipes = map[Name]recipe{
	Plane: {
		shows: "the path in the plane of two heights", needs: background.DiagramPart, plays: playsRelease,
		build: one((*Scene).plane),
		least: 2, most: background.MaxUnits, instead: History,
	},
	Raster: {shows: "every unit's height against Δ", plays: playsRelease, build: one((*Scene).raster)},
	Snap: {
		shows: "the snap points against the rate", needs: background.RunPart | background.CurvePart, build: one((*Scene).snap),
	},
	Truss:   {shows: "the truss itself", plays: playsEither, build: one((*Scene).truss)},
	History: {shows: "the heights against Δ", plays: playsEither, build: (*Scene).history},
	Branches3D: forPair(recipe{
		shows: "all equilibria in (Y1, Y2, Δ)", needs: background.DiagramPart, build: one((*Scene).branches3D),
	}, Route),
	Branches: forPair(recipe{
		shows: "all equilibria in the Y1–Y2 plane", needs: background.DiagramPart, build: one((*Scene).branches),
	}, Route),
	Graph: {
		shows: "the transition graph", needs: background.GraphPart, build: one((*Scene).graph),
		least: 1, most: background.MaxGraphUnits, instead: Route,
	},
	Route:      {shows: "where each unit goes down in a very slow release", build: one((*Scene).route)},
	Thresholds: {shows: "the thresholds against K12", needs: background.CouplingPart, build: one((*Scene).thresholds)},
	Energy: forPair(recipe{
		shows: "the energy landscape", needs: background.TerrainPart, plays: playsEither, build: one((*Scene).energy),
	}, Descent),
	Barriers: forPair(recipe{
		shows: "each state's barrier against Δ", needs: background.BarriersPart, plays: playsEither,
		build: one((*Scene).barriers),
	}, Well),
	Descent: {
		shows: "the energy still to be given up", needs: background.DescentPart, plays: playsEither,
		build: one((*Scene).descent),
	},
	Well: {shows: "one unit's energy among its neighbours", plays: playsEither, build: one((*Scene).well)},
	Map: {
		shows: "the pathway or the order over K12 and the rate", needs: background.MapPart | background.CriticalPart,
		build: one((*Scene).pathwayMap),
	},
	Critical: forPair(recipe{
		shows: "the critical rate against K12", needs: background.CriticalPart, build: one((*Scene).critical),
	}, Map),
	Delay: {
		shows: "the delays against the best law", needs: background.RunPart | background.CurvePart, build: one((*Scene).delay),
	},
	Accuracy: {shows: "each law's delay over the simulated one", needs: background.CurvePart, build: one((*Scene).accuracy)},
	Prefactor: {
		shows: "the drift of the overdamped prefactor", needs: background.CurvePart, build: one((*Scene).prefactor),
	},
	Drive: {shows: "the walls and the heights against time", plays: playsDrive, build: (*Scene).drive},
	Memory: {
		shows: "the state that a pulse leaves, over its turn and rate", needs: background.MemoryPart,
		build: one((*Scene).memory),
	},
}

func forPair(r recipe, instead Name) recipe {
	r.least, r.most, r.instead = 2, 2, instead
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
	if r.instead == "" || s.Units() >= r.least && s.Units() <= r.most || s.Units() > background.MaxUnits {
		return nil // past that size the solver says so
	}
	sizes := fmt.Sprintf("%d to %d", r.least, r.most)
	if r.least == r.most {
		sizes = "two"
	}
	return fmt.Errorf("the figure %s is for %s units, and the assembly has %d; plot %s instead", n, sizes, s.Units(),
		r.instead)
}

// For returns the setup of which the figure is drawn: s, with a pulse if it lacks a drive that the figure needs.
func (n Name) For(s setup.Setup) setup.Setup {
	if n == Drive || n == Memory {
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
	if s.Shows(setup.PairDiagram) {
		return needs
	}
	if !s.Shows(setup.Plane) {
		needs &^= background.CriticalPart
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

// Of returns the figures of a view. The alternative of Explore swaps the plane and the raster.
func Of(view setup.View, s setup.Setup, alternative bool) []Name {
	units := s.Units()
	switch {
	case view == setup.Explore && (units == 2 || units > 2 && alternative):
		return []Name{Plane, Snap}
	case view == setup.Explore && units == 1:
		return []Name{History, Snap}
	case view == setup.Explore:
		return []Name{Raster, Snap}
	case view == setup.Motion && units > fewUnits:
		return []Name{Truss} // a wave needs the whole width
	case view == setup.Motion:
		return []Name{Truss, History}
	case view == setup.Branches && units == 2:
		return []Name{Branches3D, Branches, Thresholds}
	case view == setup.Branches && units <= background.MaxGraphUnits:
		return []Name{Graph, Thresholds}
	case view == setup.Branches:
		return []Name{Route, Thresholds}
	case view == setup.Energy && units == 2:
		return []Name{Energy, Barriers}
	case view == setup.Energy:
		return []Name{Well, Descent}
	case view == setup.Map && units == 2:
		return []Name{Map, Critical}
	case view == setup.Map:
		return []Name{Map} // orders have long names
	case view == setup.Delay && s.Damping >= heavyDamping:
		return []Name{Delay, Accuracy, Prefactor}
	case view == setup.Delay:
		return []Name{Delay, Accuracy}
	}
	return []Name{Drive, Memory}
}
