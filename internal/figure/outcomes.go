package figure

import (
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
)

// naming is how the outcomes of one kind are written and coloured, in every figure.
type naming struct {
	noun string
	name func(outcome string) string
	ink  func(outcome string) chart.Ink
}

func namingOf[T ~string](noun string, name func(T) string, ink func(T) chart.Ink) naming {
	return naming{noun, func(o string) string { return name(T(o)) }, func(o string) chart.Ink { return ink(T(o)) }}
}

var (
	byPathway = namingOf("pathway", statics.Arrows, PathwayInk)
	byOrder   = namingOf("order", func(o string) string { return ShortOrder(o, labelledOrder) }, OrderInk)
	byState   = namingOf("state", StateName, StateInk)
	// byWay is for a lone unit, which has no other outcome than its order unless it is an arch.
	byWay = namingOf("order", func(o string) string { return o }, wayInk)
)

// wayInk keeps the unit's own colour for the plain way.
func wayInk(outcome string) chart.Ink {
	if outcome == study.Lopsided {
		return chart.Violet
	}
	return unitInks[0]
}

// ofReleases names a [background.Outcome].
func ofReleases(s setup.Structure) naming {
	if s.Shows(setup.Plane) {
		return byPathway
	}
	if s.Units() == 1 {
		return byWay
	}
	return byOrder
}

func (s *Scene) releases() naming { return ofReleases(s.Statics.Structure) }

// ofBuilds names the outcome of a build: the state that its drive leaves, or without one, its release.
func ofBuilds(s setup.Setup, release naming) naming {
	if s.HasDrive() {
		return byState
	}
	return release
}
