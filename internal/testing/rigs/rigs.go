// Package rigs makes rigs for tests, and moves them by a method that shares no code with the solvers.
package rigs

import (
	"math"
	"slices"

	"snapscope/internal/testing/reference"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// Law returns the law of a force formula, which must be right, with values for a, b and so on.
func Law(force string, values ...float64) truss.ForceLaw {
	f, err := forcelaw.ParseForce(force)
	if err != nil {
		panic(err)
	}
	return bind(f, values...)
}

func bind(f *forcelaw.Formula, values ...float64) truss.ForceLaw {
	named := map[string]float64{}
	for k, value := range values {
		named[string(rune('a'+k))] = value
	}
	law, err := f.Law(named, 0)
	if err != nil {
		panic(err)
	}
	return law
}

var (
	dome, _     = forcelaw.ParseForce("a*y*(y - b)*(y - 2)")
	buckling, _ = forcelaw.ParseEnergy("y^4/4 + a*(delta - 1)*y^2/2 + b*y")
	typed, _    = forcelaw.ParseEnergy("a*(sqrt(delta^2 + y^2) - 1)^2 + b*(atan(y/delta) - c)^2")
)

// Dome returns a unit with the force strength·y·(y − b)·(y − 2).
func Dome(strength, b float64) truss.RigUnit {
	return truss.RigUnit{Law: bind(dome, strength, b), Range: [2]float64{-0.5, 2.6}}
}

// Stack returns units in series, whose last is pulled through a spring of stiffness k.
func Stack(k float64, units ...truss.RigUnit) truss.Rig {
	r := truss.Rig{Units: slices.Clone(units), Series: true, K12: k, DeltaEnd: 2.9*float64(len(units)) + 2/k}
	r.Units[len(units)-1].Grip = 1
	return r
}

// Typed returns an assembly whose trusses are formulas.
func Typed(a truss.Assembly) truss.Rig {
	r := a.Rig(truss.Exact)
	for i, u := range a.Units {
		r.Units[i].Law = bind(typed, u.Ks, u.Kt, u.Alpha)
	}
	return r
}

// kinds is the number of kinds that [Draw] draws.
const kinds = 5

// Draw draws n units with unequal masses and dampings. The kinds are a pulled stack, a loaded stack, a
// loaded ring on stiffening springs with a grip, buckling units on springs of either sign, and trusses.
func Draw(r reference.Random, kind, n int) truss.Rig {
	units := make([]truss.RigUnit, n)
	for i := range units {
		units[i] = Dome(r.Between(0.8, 1.3), r.Between(1.05, 1.35))
	}
	rig := Stack(r.LogBetween(0.5, 10), units...)
	switch kind % kinds {
	case 1:
		rig = truss.Rig{Units: units, Series: true, Delta0: -0.7, DeltaEnd: 1.5}
		units[n-1].Load = 1
	case 2:
		rig = truss.Rig{Units: units, Springs: truss.Ring(n), K12: r.LogBetween(0.003, 0.1), Delta0: -0.7, DeltaEnd: 2}
		rig.LinkLaw = Law("y + 0.3*y^3 + 0.1*y^2")
		for i := range units {
			units[i].Load = r.Between(0.8, 1.2)
		}
		units[0].Grip = 1
	case 3:
		rig = truss.Rig{Units: units, Springs: truss.AllPairs(n), K12: r.LogBetween(0.002, 0.02), DeltaEnd: 1.3}
		for i := range units {
			law := bind(buckling, r.Between(0.8, 1.3), r.Between(0.03, 0.15))
			units[i] = truss.RigUnit{Law: law, Range: [2]float64{-1.5, 1.5}, Start: 1}
		}
		for k := range rig.Springs {
			rig.Springs[k].Weight = r.Between(-1, 1) / float64(n)
		}
	case 4:
		rig = r.Assembly(n).Rig(truss.Exact)
	}
	for i := range rig.Units {
		rig.Units[i].Mass = r.LogBetween(0.3, 3)
		rig.Units[i].DampingFactor = r.LogBetween(0.3, 3)
	}
	return rig
}

// Measures are the sizes of the old units of length, mass and time in new ones.
type Measures struct{ Length, Mass, Time float64 }

// Convert returns the same rig in the new units. Its control is a length.
func (m Measures) Convert(r truss.Rig) truss.Rig {
	stiffness := m.Mass / m.Time / m.Time
	r = r.Clone()
	r.K12 *= stiffness
	r.Delta0 *= m.Length
	r.DeltaEnd *= m.Length
	if r.LinkLaw != nil {
		r.LinkLaw = converted{r.LinkLaw, m.Length, 1}
	}
	for i := range r.Units {
		u := &r.Units[i]
		u.Law = converted{u.Law, m.Length, stiffness}
		u.Range = [2]float64{u.Range[0] * m.Length, u.Range[1] * m.Length}
		u.Start *= m.Length
		u.Mass = u.Inertia() * m.Mass
		u.Load *= stiffness
	}
	return r
}

type converted struct {
	truss.ForceLaw
	length, stiffness float64
}

func (c converted) Energy(y, delta float64) float64 {
	return c.stiffness * c.length * c.length * c.ForceLaw.Energy(y/c.length, delta/c.length)
}

func (c converted) Reaction(y, delta float64) float64 {
	return c.stiffness * c.length * c.ForceLaw.Reaction(y/c.length, delta/c.length)
}

func (c converted) Derivatives(y, delta float64) truss.Derivatives {
	d, k, l := c.ForceLaw.Derivatives(y/c.length, delta/c.length), c.stiffness, c.length
	return truss.Derivatives{Y: k * l * d.Y, YY: k * d.YY, YD: k * d.YD, YYY: k * d.YYY / l, YYD: k * d.YYD / l}
}

// Accelerations returns y″ from Newton's law for each mass, without any of the solvers' code.
func Accelerations(r truss.Rig, damping, delta float64, y, v []float64) []float64 {
	n := len(y)
	x, force := slices.Clone(y), make([]float64, n)
	for i := 1; r.Series && i < n; i++ {
		x[i] += x[i-1]
	}
	tension := func(stretch float64) float64 {
		if r.LinkLaw != nil {
			stretch = r.LinkLaw.Derivatives(stretch, delta).Y
		}
		return r.K12 * stretch
	}
	for i, u := range r.Units {
		own := u.Law.Derivatives(y[i], delta).Y + damping*u.Drag()*v[i]
		force[i] += delta*u.Load - own - u.Grip*tension(x[i]-delta)
		if r.Series && i > 0 {
			force[i-1] += own
		}
	}
	for _, s := range r.Springs {
		pull := s.Weight * tension(x[s.Between[1]]-x[s.Between[0]])
		force[s.Between[0]] += pull
		force[s.Between[1]] -= pull
	}
	for i := n - 1; i >= 0; i-- {
		force[i] /= r.Units[i].Inertia()
		if r.Series && i > 0 {
			force[i] -= force[i-1] / r.Units[i-1].Inertia()
		}
	}
	return force
}

// Crossings returns the control at which each unit first passes its middle in a release, or NaN. It takes
// steps of the given length by the classical Runge–Kutta method.
func Crossings(r truss.Rig, damping, rate float64, start, middles []float64, h float64) []float64 {
	n := len(start)
	z := append(slices.Clone(start), make([]float64, n)...)
	slope := func(t float64, z []float64) []float64 {
		return slices.Concat(z[n:], Accelerations(r, damping, r.Delta0+rate*t, z[:n], z[n:]))
	}
	moved := func(z []float64, by float64, slope []float64) []float64 {
		z = slices.Clone(z)
		for i := range z {
			z[i] += by * slope[i]
		}
		return z
	}
	step := func(t, h float64) []float64 {
		a := slope(t, z)
		b := slope(t+h/2, moved(z, h/2, a))
		c := slope(t+h/2, moved(z, h/2, b))
		d := slope(t+h, moved(z, h, c))
		return moved(moved(moved(moved(z, h/6, a), h/3, b), h/3, c), h/6, d)
	}
	crossings := slices.Repeat([]float64{math.NaN()}, n)
	for t := 0.0; r.Delta0+rate*t < r.DeltaEnd && slices.ContainsFunc(crossings, math.IsNaN); t += h {
		next := step(t, h)
		for i, middle := range middles {
			if !math.IsNaN(crossings[i]) || (next[i] < middle) == (start[i] < middle) {
				continue
			}
			part := h * (middle - z[i]) / (next[i] - z[i])
			for range 3 {
				at := step(t, part)
				part -= (at[i] - middle) / at[n+i]
			}
			crossings[i] = r.Delta0 + rate*(t+part)
		}
		z = next
	}
	return crossings
}
