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
	// listedBy names the commands whose help explains them. The others only name them. If it is nil, all explain.
	listedBy []string
}

// flagGroups follow a command's own flags, in this order.
var flagGroups = []flagGroup{
	{title: "Setup", flags: []string{
		"preset", "config", "curve", "set", "k12", "damping", "rate", "delta0", "turn", "hold", "links", "criterion",
	}},
	{
		title: "The paper's trusses", listedBy: []string{"snapscope"},
		flags: []string{"k2s", "k1t", "k2t", "alpha1", "alpha2", "potential"},
	},
	{
		title: "Reading a measured curve", listedBy: []string{"snapscope", "curve"},
		flags: []string{"columns", "units", "crop", "sheet", "smoothing"},
	},
	{title: "Display", flags: []string{"theme", "ascii"}, listedBy: []string{"snapscope"}},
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
	say(a.Stdout, about+"\n\n"+strings.Replace(cmd.UsageString(), usageOf(flags), groupedUsage(cmd.Name(), flags), 1))
}

func usageOf(flags *pflag.FlagSet) string { return strings.TrimRight(flags.FlagUsages(), " \n") }

// groupedUsage lists a command's own flags, and then the [flagGroups].
func groupedUsage(command string, all *pflag.FlagSet) string {
	own := &pflag.FlagSet{}
	all.VisitAll(func(f *pflag.Flag) {
		if !slices.ContainsFunc(flagGroups, func(g flagGroup) bool { return slices.Contains(g.flags, f.Name) }) {
			own.AddFlag(f)
		}
	})
	text := usageOf(own)
	var named []string
	for _, group := range flagGroups {
		flags := &pflag.FlagSet{}
		for _, name := range group.flags {
			if f := all.Lookup(name); f != nil {
				flags.AddFlag(f)
			}
		}
		switch {
		case !flags.HasFlags():
		case group.listedBy == nil || slices.Contains(group.listedBy, command):
			text += "\n\n" + group.title + ":\n" + usageOf(flags)
		default:
			named = append(named, "  "+group.title+": --"+strings.Join(group.flags, ", --"))
		}
	}
	if named != nil {
		text += "\n\nMore flags, which snapscope --help explains:\n" + strings.Join(named, "\n")
	}
	return text
}
