package main

import (
	"fmt"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

// model is a structure, as snapscope and the peers each read it.
type model struct {
	name     string
	units    int
	inner    int      // coordinates of all units, besides their y
	file     string   // its setup file; none for the paper's truss
	header   string   // its equations, in bench/peers
	numbers  string   // what that header reads
	criteria []string // the snap points of each unit that are compared
	span     float64  // of the control, of which errors are shares
	loose    float64  // its accuracy, if that is not the usual one
}

// accuracy returns that of every snap point, as a share of the control's range.
func (m model) accuracy() float64 { return max(1e-6, m.loose) }

func trusses(a truss.Assembly) model {
	m := model{
		name: fmt.Sprint(len(a.Units)), units: len(a.Units), span: truss.DeltaEnd - a.Delta0,
		header: "chain.hpp", numbers: fmt.Sprintln(a.K12, a.Delta0), criteria: []string{"zero", "min"},
	}
	for _, u := range a.Units {
		m.numbers += fmt.Sprintln(u.Ks, u.Kt, u.Alpha)
	}
	return m
}

func paper() model { return trusses(truss.Paper().Assembly()) }

// chain is disordered trusses in a row.
func chain(units int) model {
	a := reference.Seeded(1).Chain(units)
	m := trusses(a)
	m.file = fmt.Sprintf("version = 2\nk12 = %g\n", a.K12)
	for _, u := range a.Units {
		m.file += fmt.Sprintf("[[unit]]\nks = %g\nkt = %g\nalpha = %g\n", u.Ks, u.Kt, u.Alpha)
	}
	return m
}

const typedFile = `version = 3
criterion = "min"
k12 = %g
damping = 1
rate = 1e-3
delta0 = %g
delta_end = %g
[law.typed]
energy = "ks*(sqrt(delta^2 + y^2) - 1)^2 + kt*(atan(y/delta) - alpha)^2"
range = [-1, 1]
middle = 0
start = 0.85
ks = 1
kt = 0.1
alpha = 0
`

// typed is the paper's truss as a formula.
func typed() model {
	a := truss.Paper().Assembly()
	m := trusses(a)
	m.name = "formula"
	m.file = fmt.Sprintf(typedFile, a.K12, a.Delta0, truss.DeltaEnd)
	for _, u := range a.Units {
		m.file += fmt.Sprintf("[[unit]]\nlaw = \"typed\"\nks = %g\nkt = %g\nalpha = %g\n", u.Ks, u.Kt, u.Alpha)
	}
	return m
}

const stackFile = `version = 3
links = "series"
k12 = %g
damping = 1
rate = 1e-3
delta0 = 0
delta_end = %g
[law.dome]
force = "strength*y*(y - 1.2)*(y - 2)"
range = [-0.5, 2.6]
strength = 1
`

// stack is unequal domes in series, pulled through a spring at the last.
func stack(units int) model {
	const k12, travel = 2, 3 // each unit adds so much to the range, as in the preset
	m := model{
		name: fmt.Sprint("stack", units), units: units, span: travel * float64(units),
		header: "stack.hpp", criteria: []string{"zero"},
	}
	m.numbers = fmt.Sprintln(k12, m.span)
	m.file = fmt.Sprintf(stackFile, float64(k12), m.span)
	random := reference.Seeded(1)
	for range units {
		strength := random.Between(1, 1.5)
		mass := random.LogBetween(0.5, 2)
		factor := random.LogBetween(0.5, 2)
		m.numbers += fmt.Sprintln(strength, mass, factor)
		m.file += fmt.Sprintf("[[unit]]\nlaw = \"dome\"\nstrength = %g\nmass = %g\ndamping_factor = %g\n", strength, mass, factor)
	}
	m.file += "grip = 1\n"
	return m
}
