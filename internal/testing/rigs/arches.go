package rigs

import (
	"math"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// Beam is a printed bistable beam, with the usual flaw.
func Beam() forcelaw.Arch {
	return forcelaw.Arch{
		Ends: forcelaw.Guided, Span: 0.1, Rise: 3e-3, Thickness: 5e-4, Width: 0.01, Modulus: 2e9, Density: 1200, Flaw: 5e-6,
	}
}

// Strip is a buckled plastic strip with one tilted clamp, which the walls release.
func Strip(thickness, tilt float64) forcelaw.Arch {
	return forcelaw.Arch{
		Ends: forcelaw.Clamped, Span: 0.2, Thickness: thickness, Width: 0.02, Modulus: 4e9, Density: 1350,
		Squeeze: 0.004, Walls: 1, TiltLeft: tilt, Flaw: thickness / 100,
	}
}

// ArchLaw returns the law of an arch, which must be valid.
func ArchLaw(a forcelaw.Arch) *forcelaw.ArchLaw {
	law, err := a.Law()
	if err != nil {
		panic(err)
	}
	return law
}

// Released returns strips in a chain between walls that part by their whole squeeze.
func Released(k12 float64, strips ...forcelaw.Arch) truss.Rig {
	r := truss.Rig{Springs: truss.Chain(len(strips)), K12: k12, DeltaEnd: strips[0].Squeeze}
	for _, strip := range strips {
		r.Units = append(r.Units, ArchLaw(strip).RigUnit())
	}
	return r
}

// ArchOf returns a unit of a reference row.
func ArchOf(c reference.ArchCase, unit int) forcelaw.Arch {
	keys := c.Units[unit]
	flaw, given := keys["flaw"]
	if !given {
		flaw = keys["thickness"] / 100
	}
	return forcelaw.Arch{
		Ends: forcelaw.Ends(c.Ends), Span: keys["span"], Thickness: keys["thickness"], Width: keys["width"],
		Modulus: keys["modulus"], Density: keys["density"], Rise: keys["rise"], Squeeze: keys["squeeze"],
		Walls: keys["walls"], TiltLeft: keys["tilt_left"], TiltRight: keys["tilt_right"], At: keys["at"], Flaw: flaw,
	}
}

// OfArches returns the rig of a reference row.
func OfArches(c reference.ArchCase) truss.Rig {
	r := truss.Rig{Series: c.Series, K12: c.K12, Delta0: c.Delta0, DeltaEnd: c.DeltaEnd}
	if !c.Series {
		r.Springs = truss.Chain(len(c.Units))
	}
	for i, keys := range c.Units {
		u := ArchLaw(ArchOf(c, i)).RigUnit()
		u.Mass, u.DampingFactor, u.Grip, u.Load = keys["mass"], keys["damping_factor"], keys["grip"], keys["load"]
		r.Units = append(r.Units, u)
	}
	return r
}

// DrawArch draws a shaped or a buckled arch with any ends, pushed anywhere near its middle.
func DrawArch(r reference.Random) forcelaw.Arch {
	a := forcelaw.Arch{
		Ends: []forcelaw.Ends{forcelaw.Clamped, forcelaw.Pinned, forcelaw.Guided}[int(r.Between(0, 3))],
		Span: r.LogBetween(0.003, 0.3), Modulus: r.LogBetween(1e7, 2e11), Density: r.Between(900, 8000), At: 0.5,
	}
	a.Width = a.Span * r.Between(0.03, 0.2)
	height := a.Span * r.Between(0.015, 0.06)
	a.Thickness = height / r.LogBetween(2, 30)
	a.Flaw = a.Thickness * r.Between(-0.05, 0.05)
	a.Rise = height
	if r.Between(0, 1) < 0.4 {
		a.Rise, a.Squeeze = 0, 2.5*height*height/a.Span
		if a.Ends != forcelaw.Pinned {
			a.TiltLeft = r.Between(0, 1) * height / a.Span
			a.TiltRight = a.TiltLeft
		}
		if a.Ends == forcelaw.Clamped {
			a.TiltRight *= r.Between(-1, 1)
		}
	}
	if a.Ends != forcelaw.Guided && r.Between(0, 1) < 0.5 {
		a.At = r.Between(0.3, 0.7)
	}
	return a
}

// DrawArches draws n like arches, with a damping and a rate that suit them. The kinds are a pulled stack, a loaded
// ring on stiffening springs, strips between walls, and a stack with a dome in it. One rig in five is perfect.
func DrawArches(r reference.Random, kind, n int) (rig truss.Rig, damping, rate float64) {
	const kinds = 4
	kind = kind / 4 % kinds // so that callers may take n from the same counter
	first := DrawArch(r)
	if kind == 2 {
		first = Strip(r.LogBetween(1e-4, 1e-3), r.Between(0.1, 0.17))
		first.TiltRight = first.TiltLeft * math.Round(r.Between(0, 2)) / 2
	}
	if r.Between(0, 5) < 1 {
		first.Flaw = 0
	}
	units := make([]truss.RigUnit, n)
	for i := range units {
		a := first
		a.Thickness *= r.Between(0.9, 1.1)
		units[i] = ArchLaw(a).RigUnit()
		units[i].Mass, units[i].DampingFactor = r.Between(0, 2)*units[i].Inertia(), r.LogBetween(0.5, 2)
	}
	shape, _ := units[0].Shape(0)
	k, height := shape.Stiffness, shape.Middle
	switch kind {
	case 1:
		rig = truss.Rig{Units: units, Springs: truss.Ring(n), K12: r.LogBetween(0.01, 1) * k, DeltaEnd: 12 * k * height}
		rig.LinkLaw = Law("y + a*y^3", 0.3/(height*height))
		for i := range units {
			units[i].Load = r.Between(0.8, 1.2)
		}
	case 2:
		rig = truss.Rig{Units: units, Springs: truss.Chain(n), K12: r.LogBetween(1e-3, 0.1) * k, DeltaEnd: first.Squeeze}
	default:
		if kind == 3 {
			law := Law("a*y*(y - 1.2*b)*(y - 2*b)", k/(height*height), height)
			dome := truss.RigUnit{Law: law, Range: [2]float64{-0.5 * height, 2.6 * height}, Mass: units[0].Inertia()}
			units = append([]truss.RigUnit{dome}, units...)
		}
		rig = Stack(r.LogBetween(0.3, 10)*k, units...)
		rig.DeltaEnd = height * (3*float64(len(units)) + 12*k/rig.K12)
	}
	last := units[len(units)-1]
	time := math.Sqrt(last.Inertia() / k)
	return rig, r.LogBetween(0.5, 3) * k * time / last.Drag(), r.LogBetween(3e-4, 1e-2) * rig.DeltaEnd / time
}
