package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/background"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// Wells says which wells the terrain has, and which is the shallowest.
func (s *Scene) Wells() string {
	if !s.Now.Setup.Shows(setup.PairDiagram) {
		return s.energyLeft()
	}
	if s.stale(background.TerrainPart) || len(s.Terrain.Wells) == 0 {
		return ""
	}
	if len(s.Terrain.Wells) == 1 {
		return fmt.Sprintf("At Δ = %s only the well of %s is left.",
			s.showDelta(s.Terrain.Delta), truss.StateOf(s.Terrain.Wells[0].Y))
	}
	wells := slices.SortedFunc(slices.Values(s.Terrain.Wells), func(a, b bifurcation.Well) int {
		return cmp.Compare(a.Barrier, b.Barrier)
	})
	var names []string
	for _, w := range wells {
		names = append(names, string(truss.StateOf(w.Y)))
	}
	shallowest := names[0]
	slices.Sort(names)
	last := len(names) - 1
	return fmt.Sprintf("Wells %s and %s can hold the truss. The shallowest is %s, behind a barrier of %s.",
		strings.Join(names[:last], ", "), names[last], shallowest, numeral.Scientific(numeral.Round(wells[0].Barrier, 2)))
}

// energyLeft says what the chosen unit's snap gives up.
func (s *Scene) energyLeft() string {
	if s.stale(background.StaticsPart) {
		return ""
	}
	if s.Statics.Unresolved != nil {
		return noSlowRelease(s.Statics)
	}
	c, ok := s.Statics.Exact.Sequence.Snap(s.chosen())
	structure := s.Statics.Structure
	if !ok {
		return whySequence(s.Now.Setup, s.Statics.Exact)
	}
	if !c.Fold {
		return fmt.Sprintf("Unit %d has no fold: its well slides %s, and gives up nothing at once.",
			s.chosen()+1, ThroughMiddle(structure))
	}
	with := when(len(c.Down) > 1, fmt.Sprintf(", with %d more,", len(c.Down)-1))
	return fmt.Sprintf("In a very slow release unit %d%s loses its %s well at its %s, and the fall gives up an "+
		"energy of %s.", s.chosen()+1, with, s.words().FirstWell, s.ending(s.chosen()),
		s.showEnergy(c.Drop, 3))
}
