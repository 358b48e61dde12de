package commands

import (
	"context"
	"fmt"
	"slices"

	"snapscope/internal/mechanics/mechanism"
)

// noticeTies warns, after a command that gives an order, of units in series whose order is no property of the rig.
func (a *app) noticeTies(ctx context.Context, command string) {
	rig := a.setup.Rig()
	if !rig.Series || !slices.Contains([]string{"run", "folds", "orders", "critical", "drive"}, command) {
		return
	}
	m, err := mechanism.New(ctx, rig)
	if err != nil {
		return
	}
	if sets := m.Tied(); sets != nil {
		units := sets[0]
		a.notice(fmt.Sprintf("units %d and %d are equal and in series, so the least difference between real parts decides "+
			"which goes first, and at very low rates rounding does; let them differ, or ask odds", units[0]+1, units[1]+1))
	}
}
