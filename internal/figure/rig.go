package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// What the figures ask of the structure, whether that is trusses between walls or any other rig.

func (s *Scene) rig() truss.Rig { return s.Statics.Rig }

func (s *Scene) words() setup.Words { return s.Statics.Structure.Words() }

func (s *Scene) middle(unit int) float64 { return s.Statics.Middles[unit] }

func (s *Scene) signs(y []float64) truss.Signs { return s.Statics.Solver.Signs(y) }

// height returns how far y is from a unit's middle. That is positive on the side where it starts.
func (s *Scene) height(unit int, y float64) float64 {
	if s.Statics.Start[unit] < s.middle(unit) {
		return s.middle(unit) - y
	}
	return y - s.middle(unit)
}

// reach returns the greatest height in a unit's frame.
func (s *Scene) reach(unit int) float64 {
	frame := s.Window.Frames[unit]
	return max(frame.High-s.middle(unit), s.middle(unit)-frame.Low)
}

func (s *Scene) span() float64 { return s.Statics.Structure.DeltaScale() }

func (s *Scene) showDelta(delta float64) string { return deltaWithUnit(s.Now.Setup, delta) }

func (s *Scene) showEnergy(energy float64, digits int) string {
	return s.Now.Setup.Shown(measure.Energy).Digits(energy, digits)
}

// fold returns the Δ of the fold at which a unit snaps in the exact potential, if it has one.
func (s *Scene) fold(unit int) (float64, bool) {
	c, folds := s.Statics.Exact.Fold(unit)
	return c.Delta, folds
}

// yName names a truss's height, or another unit's deformation.
func (s *Scene) yName(unit int) string { return s.words().Y + "_{" + strconv.Itoa(unit+1) + "}" }

func (s *Scene) yAxis(unit int, frame background.Frame) chart.Axis {
	return s.axis(measure.Length, s.yName(unit), frame.Low, frame.High)
}

// sharedAxis holds the frames of all units.
func (s *Scene) sharedAxis(frame func(unit int) background.Frame) chart.Axis {
	axis := s.axis(measure.Length, s.words().Y, math.Inf(1), math.Inf(-1))
	for unit := range s.units() {
		f := frame(unit)
		axis.Min = min(axis.Min, f.Low)
		axis.Max = max(axis.Max, f.High)
	}
	return axis
}

// middles rules a line at each different middle.
func (s *Scene) middles(x chart.Axis) chart.Series {
	line := guide(nil)
	all := slices.Compact(slices.Sorted(slices.Values(s.Statics.Middles)))
	for _, y := range all[:min(len(all), fewUnits)] {
		line.Points = append(append(line.Points, rule(x, y)...), chart.Gap)
	}
	return line
}

// positions returns where the masses are.
func positions(r truss.Rig, y []float64) []float64 {
	if !r.Series {
		return y
	}
	return floats.CumSum(make([]float64, len(y)), y)
}

// jointEnergy returns the energy of a rig's loads, its grips, and the springs at one mass.
func jointEnergy(r truss.Rig, y []float64, delta float64, moved int) (energy float64) {
	link := func(stretch float64) float64 {
		if r.LinkLaw != nil {
			return r.K12 * r.LinkLaw.Energy(stretch, delta)
		}
		return r.K12 * stretch * stretch / 2
	}
	x := positions(r, y)
	for _, spring := range r.Springs {
		if i, j := spring.Between[0], spring.Between[1]; i == moved || j == moved {
			energy += spring.Weight * link(x[j]-x[i])
		}
	}
	for i, u := range r.Units {
		energy -= delta * u.Load * x[i]
		if u.Grip != 0 {
			energy += u.Grip * link(x[i]-delta)
		}
	}
	return energy
}
