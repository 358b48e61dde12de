package tiling

import (
	"slices"

	"snapscope/internal/mechanics/mechanism"
)

// Weak springs pass on only a small share of a disturbance from one unit to the next, so a long
// assembly can be solved in overlapping tiles. Two tiles go wrong from opposite ends of their
// overlap, where their springs are cut. If they agree on the units in the middle of it, neither
// error has reached there, and each holds on its own side. If not, they are solved as one.
const (
	// compared is the number of levels in the middle of an overlap. One alone might snap
	// before an error arrives, and then pass it on.
	compared = 4
	// overlaps is the length of a tile. The work is least near 2 if it goes as the square of that.
	overlaps = 3
	// fewestTiles keeps small the work that is lost if the whole must be solved after all.
	fewestTiles = 3
)

// Tiling solves an assembly in tiles, with a result of type R for each unit.
type Tiling[R any] struct {
	// Margin is the number of levels over which the error at a cut should die away. It grows if not.
	Margin int
	// Solve returns the result of each unit of a tile, and tells how much of that is done.
	Solve func(tile Part, progress func(share float64)) ([]R, error)
	Agree func(a, b R) bool
	// Progress, if set, is told the share of the whole that is done.
	Progress func(share float64)
}

// tile is a run of levels, solved.
type tile[R any] struct {
	from, to int
	members  []int
	results  []R
}

func (t tile[R]) of(unit int) R {
	i, _ := slices.BinarySearch(t.members, unit)
	return t.results[i]
}

// seam returns the level at which a tile takes over from the one before.
func (t tile[R]) seam(before tile[R]) int { return (t.from + before.to) / 2 }

// Run returns the result of each unit. It reports false if the assembly must be solved whole: it is
// not Local, too short or too strongly coupled, or a tile failed, as it may for want of the springs that were cut.
func (t Tiling[R]) Run(m *mechanism.Mechanism) (results []R, ok bool) {
	overlap := 2*t.Margin + compared
	if !m.Local || len(m.Units) < fewestTiles*overlaps*overlap {
		return nil, false
	}
	net := newNetwork(m)
	levels := slices.Concat(net.groups()...)
	var tiles []tile[R]
	for from, to := 0, overlaps*overlap; ; {
		next, ok := t.solve(net, levels, from, min(to, len(levels)))
		if !ok {
			return nil, false
		}
		if last := len(tiles) - 1; last >= 0 && !t.fit(tiles[last], next, levels) {
			from = tiles[last].from
			tiles = tiles[:last]
			overlap += t.Margin
			continue
		}
		tiles = append(tiles, next)
		if next.to == len(levels) {
			return join(tiles, levels, len(m.Units)), true
		}
		from = to - overlap
		to = from + overlaps*overlap
	}
}

func (t Tiling[R]) solve(net network, levels [][]int, from, to int) (tile[R], bool) {
	p := net.part(levels[from:to])
	if fewestTiles*len(p.Units) > len(net.Units) {
		return tile[R]{}, false
	}
	results, err := t.Solve(p, func(share float64) {
		if t.Progress != nil {
			t.Progress((float64(from) + share*float64(to-from)) / float64(len(levels)))
		}
	})
	return tile[R]{from, to, p.Members, results}, err == nil
}

// fit reports whether two tiles agree about their seam.
func (t Tiling[R]) fit(before, after tile[R], levels [][]int) bool {
	seam := after.seam(before)
	differ := func(unit int) bool { return !t.Agree(before.of(unit), after.of(unit)) }
	return !slices.ContainsFunc(slices.Concat(levels[seam-compared/2:seam+compared/2]...), differ)
}

// join takes each unit's result from its own side of the seams.
func join[R any](tiles []tile[R], levels [][]int, units int) []R {
	results := make([]R, units)
	for k, level := range levels {
		if len(tiles) > 1 && k >= tiles[1].seam(tiles[0]) {
			tiles = tiles[1:]
		}
		for _, unit := range level {
			results[unit] = tiles[0].of(unit)
		}
	}
	return results
}
