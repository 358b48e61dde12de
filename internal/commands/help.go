package commands

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagGroup is a heading in the help, for some of the flags that all commands share.
type flagGroup struct {
	title string
	flags []string
}

// flagGroups follow a command's own flags, in this order.
var flagGroups = []flagGroup{
	{title: "Setup", flags: []string{
		"preset", "config", "set", "k12", "damping", "rate", "delta0", "turn", "hold", "links", "criterion",
	}},
	{title: "Measured curves", flags: []string{"curve", "columns", "units", "crop", "sheet", "smoothing"}},
	{title: "The paper's trusses", flags: []string{"k2s", "k1t", "k2t", "alpha1", "alpha2", "potential"}},
	{title: "Display", flags: []string{"theme", "ascii"}},
}

// help writes a command's help, wrapped for the terminal.
func (a *app) help(cmd *cobra.Command, _ []string) {
	about := strings.TrimSpace(cmp.Or(cmd.Long, cmd.Short))
	if windowOf(a.Stdout).Width > 0 {
		opening, _, _ := strings.Cut(about, "\n\n")
		lines := fitLine(strings.ReplaceAll(opening, "\n", " "), min(windowOf(a.Stdout).Width, proseWidth))
		about = strings.Join(lines, "\n") + about[len(opening):]
	}
	flags := cmd.LocalFlags()
	say(a.Stdout, about+"\n\n"+strings.Replace(cmd.UsageString(), usageOf(flags), groupedUsage(flags), 1))
}

func usageOf(flags *pflag.FlagSet) string { return strings.TrimRight(flags.FlagUsages(), " \n") }

// ownFlags returns those that are in none of the [flagGroups].
func ownFlags(all *pflag.FlagSet) *pflag.FlagSet {
	own := &pflag.FlagSet{}
	all.VisitAll(func(f *pflag.Flag) {
		if !slices.ContainsFunc(flagGroups, func(g flagGroup) bool { return slices.Contains(g.flags, f.Name) }) {
			own.AddFlag(f)
		}
	})
	return own
}

// among returns the group's flags that a command has.
func (g flagGroup) among(all *pflag.FlagSet) *pflag.FlagSet {
	flags := &pflag.FlagSet{}
	for _, name := range g.flags {
		if f := all.Lookup(name); f != nil {
			flags.AddFlag(f)
		}
	}
	return flags
}

// groupedUsage lists a command's own flags, and then the [flagGroups].
func groupedUsage(all *pflag.FlagSet) string {
	text := usageOf(ownFlags(all))
	for _, group := range flagGroups {
		if flags := group.among(all); flags.HasFlags() {
			text += "\n\n" + group.title + ":\n" + usageOf(flags)
		}
	}
	return text
}
