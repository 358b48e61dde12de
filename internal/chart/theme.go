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
	s := palettes[dark][i.Unshaded()]
	strength := float64(i>>4) / Shades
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

// ramps holds four tints of each hue in 256 colours, from weak to strong. The nearest of the 256 to a
// dark or pale tint is often of another hue, and blue and green would come out as one teal.
var ramps = map[bool][inks][4]uint8{
	false: {
		Orange: {223, 216, 209, 166}, Blue: {153, 117, 74, 31}, Green: {151, 115, 72, 29}, Purple: {225, 218, 175, 132},
		Yellow: {228, 186, 143, 100}, Red: {224, 217, 210, 167}, Violet: {189, 147, 105, 62},
	},
	true: {
		Orange: {94, 130, 172, 214}, Blue: {24, 25, 32, 74}, Green: {22, 28, 35, 42}, Purple: {53, 89, 132, 175},
		Yellow: {58, 100, 142, 184}, Red: {52, 88, 131, 167}, Violet: {60, 61, 104, 141},
	},
}

// tint256 is tint in 256 colours. A tint too weak for the first of its ramp is grey.
func (i Ink) tint256(dark bool) color.Color {
	const first, perStep = 4, 2.5 // in shades
	ramp := ramps[dark][i.Unshaded()]
	shade := int(i >> 4)
	switch {
	case ramp[0] == 0, shade > 0 && shade < first:
		return ansi.Convert256(color.GrayModel.Convert(i.tint(dark)))
	case shade == 0:
		return ansi.IndexedColor(ramp[0])
	}
	return ansi.IndexedColor(ramp[min(int(float64(shade-first)/perStep), len(ramp)-1)])
}

type shades struct {
	line, tint string // in true colour
	basic      uint8  // of the line in 16 colours
}

// textColour stands for the terminal's own among the 16, in which no yellow can be read on white.
const textColour = 16

// palettes holds the shades of each ink on a light and on a dark background. The light one's 16 colours
// can be read on black too, so they serve where the background is unknown.
var palettes = map[bool][inks]shades{
	false: {
		Plain: {"#1a1a1a", "#e4e4e4", 0}, Muted: {"#666666", "#e4e4e4", 8}, Faint: {"#adadad", "#eeeeee", 8},
		Orange: {"#cc5500", "#fbdcc0", 9}, Blue: {"#0072b2", "#c6e2f7", 12}, Green: {"#00865f", "#e2f1e6", 2},
		Purple: {"#b0508a", "#f1d9e8", 5}, Yellow: {"#8f7400", "#f7f0bb", textColour},
		Red: {"#c0202c", "#f8d0d0", 1}, Violet: {"#5a48c8", "#dcd8f8", 4},
	},
	true: {
		Plain: {"#e4e4e4", "#303030", 15}, Muted: {"#9a9a9a", "#303030", 7}, Faint: {"#606060", "#262626", 8},
		Orange: {"#f5a030", "#5a3a10", 3}, Blue: {"#56b4e9", "#17405e", 14}, Green: {"#2fc79a", "#152e26", 2},
		Purple: {"#de8fbd", "#47263a", 13}, Yellow: {"#f0e442", "#454012", 11},
		Red: {"#f2605a", "#561e1c", 9}, Violet: {"#a39bff", "#2c2860", 12},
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
	case t.Profile == colorprofile.ANSI && s.basic == textColour:
		return nil
	case t.Profile == colorprofile.ANSI:
		return ansi.BasicColor(s.basic)
	case tint && t.Profile == colorprofile.ANSI256:
		return ink.tint256(t.Dark)
	case tint:
		return ink.tint(t.Dark)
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
	"Δsnap", "Dsnap", "Δc", "Dc", "Δ0", "D0", "Δ", "Delta", "Υ", "Ups", "α", "a", "ψ", "psi", "τ", "tau",
	"𝒜", "A", "ℬ", "B", "↑↓", "up/down", "←→", "left/right", "→", "->", "←", "<-", "↑", "^", "↓", "v", "−", "-",
	"–", "-", "·", "*", "±", "+-", "…", "..", "≈", "~", "’", "'", "‘", "'", "“", `"`, "”", `"`, "µ", "u",
	"³", "3", "°", " deg", "●", "O", "■", "#", "○", "o", "□", "n", "◆", "@", "×", "x", "▲", "^", "▼", "v", "◇", "%",
	"△", "A", "▸", ">", "▶", ">", "‖", "=", "─", "-", "━", "=", "┃", "|", "÷", "/", "│", "|", "┤", "+", "├", "+",
	"┬", "+", "└", "+", "╭", "+", "╮", "+", "╰", "+", "╯", "+",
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
