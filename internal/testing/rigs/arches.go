package rigs

import (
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
