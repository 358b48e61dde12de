package chart

import (
	"image/color"
	"math"
	"strings"
	"unicode"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/norm"
)

// Ink is a colour by name. The hues follow Okabe and Ito's palette for
// colour-blind readers.
type Ink uint8

// The inks.
const (
	Plain Ink = iota // the terminal's own text colour
	Muted
	Faint
	Orange
	Blue
	Green
	Purple
	Yellow
	Red
	Violet
	inks
)

// Shades is the number of strengths in which an ink can fill a region.
const Shades = 15

// Shaded returns the ink with a tint of a strength from 0, the background, to 1, its own
// colour. A terminal without tints shows only the pattern of such a region.
func (i Ink) Shaded(strength float64) Ink {
	return i.Unshaded() | Ink(min(max(math.Round(strength*Shades), 1), Shades))<<4
}

// Unshaded returns the ink with its usual tint.
func (i Ink) Unshaded() Ink { return i & 0xf }

// tint returns the colour of a region.
func (i Ink) tint(dark bool) color.Color {
	s, strength := palettes[dark][i.Unshaded()], float64(i>>4)/Shades
	if strength == 0 {
		return lipgloss.Color(s.tint)
	}
	background := 255.0
	if dark {
		background = 20
	}
	mix := func(channel uint32) uint8 { return uint8(background + strength*(float64(channel>>8)-background)) }
	r, g, b, _ := lipgloss.Color(s.line).RGBA()
	return color.RGBA{mix(r), mix(g), mix(b), 255}
}

type shades struct {
	line, tint     string // in true colour
	tint256, basic uint8  // in 256 colours, and of the line in 16
}

// palettes holds the shades of each ink on a light and on a dark background.
var palettes = map[bool][inks]shades{
	false: {
		Plain: {"#1a1a1a", "#e4e4e4", 254, 0}, Muted: {"#666666", "#e4e4e4", 254, 8}, Faint: {"#adadad", "#eeeeee", 255, 7},
		Orange: {"#cc5500", "#fbdcc0", 223, 1}, Blue: {"#0072b2", "#c6e2f7", 153, 4}, Green: {"#00865f", "#e2f1e6", 194, 2},
		Purple: {"#b0508a", "#f1d9e8", 225, 5}, Yellow: {"#8f7400", "#f7f0bb", 230, 3},
		Red: {"#c0202c", "#f8d0d0", 224, 9}, Violet: {"#5a48c8", "#dcd8f8", 189, 6},
	},
	true: {
		Plain: {"#e4e4e4", "#303030", 236, 15}, Muted: {"#9a9a9a", "#303030", 236, 7}, Faint: {"#606060", "#262626", 235, 8},
		Orange: {"#f5a030", "#5a3a10", 94, 3}, Blue: {"#56b4e9", "#17405e", 24, 14}, Green: {"#2fc79a", "#152e26", 22, 2},
		Purple: {"#de8fbd", "#47263a", 53, 13}, Yellow: {"#f0e442", "#454012", 58, 11},
		Red: {"#f2605a", "#561e1c", 52, 9}, Violet: {"#a39bff", "#2c2860", 17, 12},
	},
}

// Style is how a cell looks.
type Style struct {
	Ink     Ink
	Tint    Ink // of the background; Plain for none
	Bold    bool
	Reverse bool
	asTint  bool // Ink is drawn in its tint, to split a cell between two regions
}

// Theme is what one terminal can show.
type Theme struct {
	Dark    bool
	Profile colorprofile.Profile
	ASCII   bool
}

// tints reports whether there are colours enough for tinted backgrounds.
func (t Theme) tints() bool { return t.Profile >= colorprofile.ANSI256 }

func (t Theme) colour(ink Ink, tint bool) color.Color {
	s := palettes[t.Dark][ink.Unshaded()]
	switch {
	case t.Profile == colorprofile.ANSI:
		return ansi.BasicColor(s.basic)
	case tint && t.Profile == colorprofile.ANSI256 && ink == ink.Unshaded():
		return ansi.IndexedColor(s.tint256)
	case tint:
		return t.Profile.Convert(ink.tint(t.Dark))
	}
	return t.Profile.Convert(lipgloss.Color(s.line))
}

// sequence returns the escape sequence that selects a style.
func (t Theme) sequence(s Style) string {
	if t.Profile <= colorprofile.NoTTY {
		return ""
	}
	sgr := ansi.Style{}.Reset()
	if s.Bold {
		sgr = sgr.Bold()
	}
	if s.Reverse {
		sgr = sgr.Reverse(true)
	}
	if t.Profile == colorprofile.ASCII {
		if s.Ink == Faint {
			sgr = sgr.Faint()
		}
		return sgr.String()
	}
	if s.Ink != Plain {
		sgr = sgr.ForegroundColor(t.colour(s.Ink, s.asTint))
	}
	if s.Tint != Plain {
		sgr = sgr.BackgroundColor(t.colour(s.Tint, true))
	}
	return sgr.String()
}

var sevenBit = strings.NewReplacer(
	"Δsnap", "Dsnap", "Δc", "Dc", "Δ0", "D0", "Δ", "Delta", "Υ", "Ups", "α", "a", "ψ", "psi", "τ", "tau", "𝒜", "A", "ℬ", "B",
	"↑↓", "up/down", "←→", "left/right", "→", "->", "←", "<-", "↑", "^", "↓", "v",
	"−", "-", "–", "-", "·", "*", "±", "+-", "…", "..", "≈", "~", "’", "'", "‘", "'", "“", `"`, "”", `"`, "µ", "u", "°", " deg",
	"●", "O", "■", "#", "○", "o", "□", "n", "◆", "@", "×", "x", "▲", "^", "▼", "v", "◇", "%", "△", "A", "▸", ">", "▶", ">", "‖", "=",
	"─", "-", "━", "=", "┃", "|", "÷", "/", "│", "|", "┤", "+", "├", "+", "┬", "+", "└", "+", "╭", "+", "╮", "+", "╰", "+", "╯", "+",
)

// Text returns s as this terminal is to show it.
func (t Theme) Text(s string) string {
	if !t.ASCII {
		return s
	}
	return ASCII(s)
}

// ASCII spells out the symbols in s in 7-bit characters.
func ASCII(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r > unicode.MaxASCII:
			return '?'
		}
		return r
	}, norm.NFD.String(sevenBit.Replace(s)))
}
