package setup

import (
	"cmp"
	"slices"
	"sync"

	"snapscope/truss"
)

// Preset names a set of parameters. The empty preset is [Paper].
type Preset string

// The presets.
const (
	Paper         Preset = "paper"
	Overdamped    Preset = "overdamped"
	ThreePathways Preset = "three-pathways"
	Coupling      Preset = "coupling"
	ThreeUnits    Preset = "three-units"
	Domino        Preset = "domino"
	MemoryPreset  Preset = "memory"
	Stack         Preset = "stack"
	Lattice       Preset = "lattice"
	Beam          Preset = "beam"
	Strips        Preset = "strips"
	ArchPreset    Preset = "arch"
)

type presetRow struct {
	name        Preset
	description string
	setup       func() Setup    // most commands need only one
	potential   truss.Potential // empty if either serves
	view        View
	hidden      bool // from the explorer's menu
	version     int  // of the first file format that knows the name
}

var presetTable = []presetRow{
	{name: Paper, description: "the paper's example", setup: pair(truss.Paper()), version: 1},
	{name: Overdamped, description: "the same truss at damping 10", setup: pair(truss.Overdamped()), version: 1},
	{
		name: ThreePathways, description: "coupling alone selects each pathway", version: 1,
		setup: pair(truss.ThreePathways()), hidden: true,
	},
	{
		name: Coupling, description: "the three pathways, with large jumps", version: 2, potential: truss.Exact,
		setup: chain([]truss.Unit{
			{Ks: 1, Kt: 0.1826, Alpha: -0.0085}, {Ks: 0.0235, Kt: 0.00177, Alpha: -0.5},
		}, 3e-5, 0.2, 1e-7),
	},
	{
		name: ThreeUnits, description: "the rate alone gives four orders", version: 2,
		setup: chain([]truss.Unit{
			{Ks: 1, Kt: 0.1, Alpha: -0.04}, {Ks: 5, Kt: 0.5, Alpha: -0.03}, {Ks: 40, Kt: 4, Alpha: -0.01},
		}, 0.002, 1, 1e-5),
	},
	{
		name: Domino, description: "one weak unit of 24 starts a wave", version: 2,
		setup: chain(slices.Concat(
			[]truss.Unit{{Ks: 1, Kt: 0.1, Alpha: -0.15}},
			slices.Repeat([]truss.Unit{{Ks: 1, Kt: 0.1, Alpha: -0.04}}, 23),
		), 0.05, 0.2, 1e-4),
	},
	{
		name: MemoryPreset, description: "one pulse writes any of A, B, C and D", version: 2, view: Memory,
		setup: sync.OnceValue(func() Setup {
			return trusses(truss.Release{Structure: truss.Paper().Structure, Damping: 2, Rate: 1e-2}).Driven()
		}),
	},
	{
		name: Stack, description: "three domes in series, pulled at one end", version: 3, view: Motion,
		setup: sync.OnceValue(stack),
	},
	{
		name: Lattice, description: "a published wave through plates and magnets", version: 3, view: Motion,
		setup: sync.OnceValue(lattice),
	},
	{
		name: Beam, description: "a printed bistable beam, pushed by a spring", version: 4, view: Motion,
		setup: sync.OnceValue(beam),
	},
	{
		name: Strips, description: "the paper's result on two plastic strips", version: 4, view: Motion,
		setup: sync.OnceValue(strips),
	},
	{
		name: ArchPreset, description: "a steel strip, lopsided only when slow", version: 4, view: Motion,
		setup: sync.OnceValue(steelStrip),
	},
}

func trusses(r truss.Release) Setup { return Setup{Release: FromPair(r)} }

func pair(r truss.Release) func() Setup { return sync.OnceValue(func() Setup { return trusses(r) }) }

// chain starts where the paper does.
func chain(units []truss.Unit, k12, damping, rate float64) func() Setup {
	return sync.OnceValue(func() Setup {
		return Setup{Release: chainOf(units, k12, truss.Paper().Delta0, damping, rate)}
	})
}

// Presets lists the presets, the default first.
var Presets = func() (names []Preset) {
	for _, row := range presetTable {
		names = append(names, row.name)
	}
	return names
}()

func (p Preset) row() *presetRow { return &presetTable[max(slices.Index(Presets, p), 0)] }

// Description says in a few words what the preset shows.
func (p Preset) Description() string { return p.row().description }

// Release returns the preset's assembly, damping and rate.
func (p Preset) Release() Release { return Default(p).Release }

// Version returns that of the first file format that knows the preset.
func (p Preset) Version() int { return p.row().version }

// InMenu reports whether the explorer offers the preset. Flags and files take all.
func (p Preset) InMenu() bool { return !p.row().hidden }

// View returns the one of the [Views] that the preset is made for, or nothing if any serves.
func (p Preset) View() View { return p.row().view }

// Default returns a preset, with the default potential unless it has its own, and the default criterion.
func Default(p Preset) Setup {
	return Setup{Potential: Potentials[0], Criterion: Criteria[0]}.WithPreset(p)
}

// WithPreset returns the preset's assembly, parameters and drive with the scale of s. Among trusses the
// criterion stays too, and the potential unless the preset has its own.
func (s Setup) WithPreset(p Preset) Setup {
	row := p.row()
	next := row.setup().WithScale(s.Scale)
	next.Preset = row.name
	if next.rig {
		return next
	}
	if s.rig {
		s.Potential = Potentials[0]
		s.Criterion = Criteria[0]
	}
	next.Potential = cmp.Or(row.potential, s.Potential)
	next.Criterion = s.Criterion
	return next
}

// WithScale returns s with a scale, unless it is in SI units already.
func (s Setup) WithScale(scale truss.Scale) Setup {
	if !s.SI {
		s.Scale = scale
	}
	return s
}
