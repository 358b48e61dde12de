package background

import (
	"math"

	"snapscope/internal/files/setup"
)

// fitted returns a span that suits trusses, moved to a scale of the structure.
func (s Span) fitted(to setup.Structure, scale func(setup.Scales) float64) Span {
	shift := int(math.Round(2 * math.Log10(scale(to.Scales()))))
	return Span{s.from + shift, s.to + shift}
}

func ofCoupling(s setup.Scales) float64 { return s.Coupling }

func ofDamping(s setup.Scales) float64 { return s.Damping }

func ofRate(s setup.Scales) float64 { return s.Rate }
