package figure

import (
	"fmt"
	"math"
	"slices"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/mechanics/shallow"
	"snapscope/sim"
)

// showAsymmetry writes a share of the arch's height.
func showAsymmetry(share float64) string {
	if share < 0.01 {
		return fmt.Sprintf("%.3f", share)
	}
	return fmt.Sprintf("%.2f", share)
}

// withWays adds to the sentence of a release how its arches gave way. For one that is free to choose, that is
// all there is to say.
func withWays(why string, solved *statics.Statics, o sim.Observation) string {
	if way := study.WayOf(o, 0); solved.Structure.Shows(setup.Sway) && way != "" {
		if _, tied := solved.Exact.Tie(); !tied {
			return whyWay(solved, way, o.Asymmetries[0].Value)
		}
	}
	var lopsided []int
	snapped := 0
	for unit := range o.Units {
		switch study.WayOf(o, unit) {
		case study.Lopsided:
			lopsided = append(lopsided, unit)
			snapped++
		case study.Symmetric:
			if arch, _ := shallow.Of(solved.Rig.Units[unit].Law); arch.Ends != shallow.Guided || len(o.Units) == 1 {
				snapped++ // of several that have no choice, it goes without saying
			}
		}
	}
	switch {
	case snapped == 0:
		return why
	case len(o.Units) == 1:
		return why + " Its snap is " + study.WayOf(o, 0) + "."
	case lopsided == nil:
		return why + " No arch bends into an S."
	case len(lopsided) == 1:
		return why + fmt.Sprintf(" Unit %d snaps in an S.", lopsided[0]+1)
	case len(lopsided) == len(o.Units):
		return why + " Each snaps in an S."
	}
	return why + fmt.Sprintf(" %d arches snap in an S.", len(lopsided))
}

// whyWay explains how a lone arch passed its chord.
func whyWay(solved *statics.Statics, way string, asymmetry float64) string {
	arch, _ := shallow.Of(solved.Rig.Units[0].Law)
	_, jumps := solved.Exact.Fold(0)
	by := showAsymmetry(asymmetry)
	switch {
	case way == study.Symmetric && jumps:
		return fmt.Sprintf("The arch snaps straight through, lopsided by only %s: it is past its chord before an S can grow.", by)
	case way == study.Symmetric:
		return fmt.Sprintf("The arch sinks straight through its chord without a jump, lopsided by only %s.", by)
	case !jumps && solved.Exact.Order != nil:
		return fmt.Sprintf("The arch bends into an S and passes its chord without a jump, lopsided by %s.", by)
	case !evenlyHeld(arch):
		return fmt.Sprintf("The arch snaps in an S, lopsided by %s: its two sides are not held or pushed alike.", by)
	}
	return fmt.Sprintf("The arch snaps in an S, lopsided by %s of its height: the least flaw has time to grow, and one side goes first.", by)
}

// evenlyHeld reports whether only its flaw tells an arch's two sides apart.
func evenlyHeld(arch *shallow.Arch) bool { return arch.TiltLeft == arch.TiltRight && arch.At == 0.5 }

// besidePitchfork reports whether a unit whose fold is too sharp for any law would have a pitchfork without its flaw.
func (s *Scene) besidePitchfork(unit int) bool {
	arch, isArch := shallow.Of(s.rig().Units[unit].Law)
	return isArch && arch.Ends != shallow.Guided && evenlyHeld(arch)
}

// whySlowWay says, after a space, how a lone arch gives way in a very slow release, if its branch turns lopsided.
func (s *Scene) whySlowWay() string {
	if s.stale(background.PathPart) {
		return ""
	}
	flawed := s.Path.Flawed // which has no points unless the arch can sway
	turns := slices.ContainsFunc(flawed.Points, func(at bifurcation.Equilibrium) bool {
		return math.Abs(flawed.Arch.Asymmetry(at.Y)) > sim.Lopsided
	})
	if !turns || !evenlyHeld(flawed.Arch) {
		return ""
	}
	return " A flaw turns it onto the lopsided branch."
}
