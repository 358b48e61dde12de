package commands

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/numeral"
)

const dotFormat format = "dot"

func (a *app) graphCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "graph",
		Short: "The transition graph: which state gives way to which in a very slow release",
		Long: `Lists every change of state on the quasi-static releases of trusses from every
stable state at the start. With --both-ways, and always for a rig, it lists those
that slow motion to and fro can reach from the start, each with its direction.`,
		Example: `  snapscope graph --preset three-units
  snapscope graph --preset three-units --both-ways
  snapscope graph --preset stack --format dot`,
	}
	var f format
	formatFlag(cmd, &f, dotFormat)
	bothWays := cmd.Flags().Bool("both-ways", false, "let the control fall as well as rise")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		at := a.setup
		if at.Units() > bifurcation.MaxGraphUnits {
			return fmt.Errorf("graph takes up to %d units, and the assembly has %d; use folds for its route",
				bifurcation.MaxGraphUnits, at.Units())
		}
		directed := *bothWays || statics.AlwaysBothWays(at.Structure)
		_, stop := a.watch(cmd.Context())
		edges, err := statics.Graph(cmd.Context(), statics.KeyOf(at), directed)
		stop()
		switch {
		case err != nil:
			return failed(err)
		case len(edges) == 0 && directed:
			return failed(fmt.Errorf("there are no transitions: no unit snaps from Δ = %s to %s; raise delta_end",
				numeral.Format(at.Delta0), numeral.Format(at.DeltaEnd())))
		case len(edges) == 0:
			return failed(errors.New("there are no transitions: all units are down from the start; lower --delta0"))
		}
		a.notice(statics.Cache{}.Disagreement(cmd.Context(), statics.KeyOf(at)))
		if f == dotFormat {
			return failed(writeLines(a.Stdout, dot(edges, at.Units())))
		}
		return a.writeRecords(f, recordsOf(study.GraphFields(directed), at, edges))
	}
	return cmd
}

// dot returns the graph in the language of Graphviz. The route from all units up is bold, and an
// edge of the falling control is dashed.
func dot(edges []bifurcation.Switch, units int) []string {
	route := statics.Route(edges, units)
	lines := []string{"digraph transitions {", `  node [shape=box, style=rounded, fontname="monospace"];`}
	for _, edge := range edges {
		style := ""
		switch {
		case edge.Direction == bifurcation.Falling:
			style = ", style=dashed"
		case slices.Contains(route, edge):
			style = ", penwidth=3"
		}
		label := " " + numeral.Digits(edge.Delta, shownDigits)
		lines = append(lines, fmt.Sprintf("  %q -> %q [label=%q%s];", edge.From, edge.To, label, style))
	}
	return append(lines, "}")
}
