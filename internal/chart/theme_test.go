package chart

import (
	"image/color"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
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

// A terminal with 16 colours may never say that it is light, as xterm is by default.
func TestSixteenColoursReadOnEitherBackground(t *testing.T) {
	// The relative luminances (WCAG 2) of xterm's colours.
	luminance := [16]float64{
		0, 0.130, 0.437, 0.566, 0.062, 0.174, 0.481, 0.783, 0.212, 0.213, 0.715, 0.928, 0.171, 0.285, 0.787, 1,
	}
	theme := Detect([]string{"TERM=xterm"})
	for ink := Muted; ink < inks; ink++ {
		basic, coloured := theme.colour(ink, false).(ansi.BasicColor)
		onWhite, onBlack := 1.05/(luminance[basic]+0.05), (luminance[basic]+0.05)/0.05
		if coloured && min(onWhite, onBlack) < 2.1 {
			t.Errorf("ink %d has a contrast of %.1f on white and %.1f on black", ink, onWhite, onBlack)
		}
	}
}
