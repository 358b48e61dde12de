package setup

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// View names a screen of the explorer.
type View string

// The views.
const (
	Explore  View = "explore"
	Motion   View = "motion"
	Branches View = "branches"
	Energy   View = "energy"
	Map      View = "map"
	Delay    View = "delay"
	Memory   View = "memory"
)

// Theme names the background for which colours are chosen.
type Theme string

// The themes.
const (
	Auto  Theme = "auto"
	Dark  Theme = "dark"
	Light Theme = "light"
)

// The values of each setting that is a choice, the default first.
var (
	LinkChoices = []Links{Chain, Ring, All}
	AllLinks    = []Links{Chain, Ring, All, Series}
	Potentials  = []truss.Potential{truss.Quartic, truss.Exact}
	Criteria    = []truss.Criterion{truss.Min, truss.Zero}
	Views       = []View{Explore, Motion, Branches, Energy, Map, Delay, Memory}
	Themes      = []Theme{Auto, Dark, Light}
)

// Choose returns the choice that text names, in any case.
func Choose[T ~string](what, text string, choices []T) (T, error) {
	if choice := T(strings.ToLower(strings.TrimSpace(text))); slices.Contains(choices, choice) {
		return choice, nil
	}
	known := strings.Join(Names(choices), ", ")
	return "", fmt.Errorf("%q is not a known %s; choose from %s", safetext.Excerpt(text), what, known)
}

// Names returns choices as strings.
func Names[T ~string](choices []T) (names []string) {
	for _, c := range choices {
		names = append(names, string(c))
	}
	return names
}

// Nearest returns the known word that is spelled most like word.
func Nearest(word string, known []string) string {
	word = strings.ToLower(safetext.Excerpt(word))
	return slices.MinFunc(known, func(a, b string) int {
		return levenshtein.ComputeDistance(word, a) - levenshtein.ComputeDistance(word, b)
	})
}
