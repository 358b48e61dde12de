package commands

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/generated"
)

func TestReferenceIsCurrent(t *testing.T) {
	generated.Check(t, "commands.md", commandParts())
	generated.Check(t, "setup.md", setupParts(t))
	generated.Check(t, "fields.md", fieldParts())
	generated.Check(t, "limits.md", limitParts(t))
}

func commandParts() generated.Parts {
	root := (&app{}).root(nil)
	list := generated.Header("Command", "Gives")
	parts := generated.Parts{root.Name(): flagTable(ownFlags(root.Flags()))}
	for _, cmd := range root.Commands() {
		list += generated.Row(fmt.Sprintf("[`%s`](#%s)", cmd.Use, cmd.Name()), cmd.Short)
		parts[cmd.Name()] = aboutCommand(cmd)
	}
	parts["commands"] = list
	for _, group := range flagGroups {
		parts["shared flags"] += "### " + group.title + "\n\n" + flagTable(group.among(root.Flags())) + "\n"
	}
	return parts
}

func aboutCommand(cmd *cobra.Command) string {
	opening, _, _ := strings.Cut(cmp.Or(cmd.Long, cmd.Short+"."), "\n\n") // the rest is a list, which has its own page
	return asMarkdown(opening) + "\n\n" + flagTable(cmd.Flags())
}

var asMarkdown = strings.NewReplacer("*", `\*`, "<", `\<`).Replace

func flagTable(flags *pflag.FlagSet) string {
	if !flags.HasFlags() {
		return ""
	}
	table := generated.Header("Flag", "Meaning")
	flags.VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		names := []string{strings.TrimSpace("--" + f.Name + " " + value)}
		if f.Shorthand != "" {
			names = append(names, "-"+f.Shorthand)
		}
		if f.DefValue != "" && value != "" {
			usage += " (default " + f.DefValue + ")"
		}
		table += generated.Row(generated.Code(names...), asMarkdown(usage))
	})
	return table
}

func setupParts(t *testing.T) generated.Parts {
	parts := generated.Parts{
		"parameters": generated.Header("Key", "Meaning", "Accepts, for trusses", "In `paper`"),
		"presets":    generated.Header("Preset", "Shows", "Units", "K12", "Damping", "Rate"),
		"units":      generated.Header("Key", "Meaning", "Accepts", "Default"),
		"physical":   generated.Header("Key", "Stands for", "In"),
		"trusses":    keyTable(setup.Truss.Keys()),
		"choices": generated.Header("Key", "Meaning", "Values, the default first") +
			choiceRow("links", "How the units are [joined](#springs)", setup.AllLinks) +
			choiceRow("potential", "The [energy of a truss](../developers/methods.md#trusses) in statics and theory", setup.Potentials) +
			choiceRow("criterion", "The [event](fields.md#terms) that counts as the snap", setup.Criteria) +
			choiceRow("view", "The view in which the explorer opens", setup.Views) +
			choiceRow("theme", "The terminal's background", setup.Themes),
	}
	for _, p := range setup.Flags {
		parts["parameters"] += generated.Row(generated.Code(p.Name), p.Help, accepted(*p), numeral.Format(p.Get(setup.Default(setup.Paper))))
		if p.Physical != "" {
			parts["physical"] += generated.Row(generated.Code(p.Physical), generated.Code(p.Name), p.Unit)
		}
	}
	for _, preset := range setup.Presets {
		s := setup.Default(preset)
		cells := []string{generated.Code(string(preset)), preset.Description(), fmt.Sprint(s.Units())}
		for _, p := range []*setup.Parameter{setup.K12, setup.Damping, setup.Rate} {
			cells = append(cells, strings.TrimSpace(numeral.Format(p.Get(s))+" "+p.In(s).Suffix))
		}
		parts["presets"] += generated.Row(cells...)
	}
	for _, key := range setup.MountKeys {
		parts["units"] += generated.Row(generated.Code(key.Name), key.Help, accepted(key.Parameter), numeral.Format(key.Usual))
	}
	arch, found := setup.Default(setup.Strips).LawOf(0) // clamped, so that no key is fixed
	if !found {
		t.Fatal("the preset strips has no law")
	}
	parts["arches"] = keyTable(arch.Keys())
	return parts
}

func choiceRow[T ~string](key, meaning string, choices []T) string {
	return generated.Row(generated.Code(key), meaning, generated.Code(setup.Names(choices)...))
}

func keyTable(keys []setup.Key) string {
	table := generated.Header("Key", "Meaning", "Accepts", "Default", "In a bare scatter")
	for _, key := range keys {
		usual, scatters := key.Assumed, "yes"
		if key.Default == nil {
			usual = "required"
		} else if usual == "" {
			usual = numeral.Format(key.Default(nil))
		}
		if key.Exact {
			scatters = ""
		}
		meaning := strings.ReplaceAll(key.Help, "unit #", "the unit")
		table += generated.Row(generated.Code(key.Name), meaning, accepted(key.Parameter), usual, scatters)
	}
	return table
}

func accepted(p setup.Parameter) string {
	switch {
	case p.Max < setup.MaxScale && p.Dimension == measure.Angle:
		return p.Range() + " rad"
	case p.Max < setup.MaxScale:
		return p.Range()
	}
	return []string{"either sign", "0 or more", "above 0"}[1+cmp.Compare(p.Min, 0)]
}
