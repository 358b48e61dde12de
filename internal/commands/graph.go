package commands

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

const dotFormat format = "dot"

func (a *app) graphCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "graph",
		Short: "The transition graph: which state gives way to which in a very slow release",
		Example: `  snapscope graph --preset three-units
  snapscope graph --preset three-units --format dot`,
	}
	var f format
	formatFlag(cmd, &f, dotFormat)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		at := a.setup
		if at.Units() > bifurcation.MaxGraphUnits {
			return fmt.Errorf("graph takes up to %d units, and the assembly has %d; use folds for its route",
				bifurcation.MaxGraphUnits, at.Units())
		}
		_, stop := a.watch(cmd.Context())
		edges, err := bifurcation.Transitions(cmd.Context(), at.Assembly(), at.Potential)
		stop()
		a.notice(statics.Cache{}.Disagreement(cmd.Context(), statics.KeyOf(at)))
		switch {
		case err != nil:
			return failed(err)
		case len(edges) == 0:
			return failed(errors.New("there are no transitions: all units are down from the start; lower --delta0"))
		case f == dotFormat:
			return failed(writeLines(a.Stdout, dot(edges, at.Units())))
		}
		records := make([]record, len(edges))
		for i, edge := range edges {
			r := &records[i]
			r.text("from", string(edge.From))
			r.text("to", string(edge.To))
			r.number("delta", edge.Delta)
			if at.Physical() {
				r.number("delta_m", edge.Delta*at.Scale.Length())
			}
		}
		return a.writeRecords(f, records)
	}
	return cmd
}

// dot returns the graph in the language of Graphviz, with the route from all units up in bold.
func dot(edges []bifurcation.Transition, units int) []string {
	route := figure.RouteFrom(truss.Signs(strings.Repeat("u", units)), edges)
	lines := []string{"digraph transitions {", `  node [shape=box, style=rounded, fontname="monospace"];`}
	for _, edge := range edges {
		style := ""
		if slices.Contains(route, edge) {
			style = ", penwidth=3"
		}
		label := " " + setup.Digits(edge.Delta, 7)
		lines = append(lines, fmt.Sprintf("  %q -> %q [label=%q%s];", edge.From, edge.To, label, style))
	}
	return append(lines, "}")
}
