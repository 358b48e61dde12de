package chart

import (
	"image/color"
	"testing"

	"github.com/charmbracelet/colorprofile"
)

func TestHuesStayApartIn256Colours(t *testing.T) {
	for _, dark := range []bool{false, true} {
		theme, owners := Theme{Dark: dark, Profile: colorprofile.ANSI256}, map[color.Color]Ink{}
		for ink := Orange; ink < inks; ink++ {
			for strength := 0.3; strength <= 1; strength += 0.05 {
				tint := theme.colour(ink.Shaded(strength), true)
				if owner, taken := owners[tint]; taken && owner != ink {
					t.Errorf("inks %d and %d share the tint %v (dark: %v)", owner, ink, tint, dark)
				}
				owners[tint] = ink
			}
		}
	}
}
