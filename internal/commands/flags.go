package commands

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

// flagValue is a flag that hands its text to a parser.
type flagValue struct {
	kind  string // its placeholder in the help
	parse func(string) error
}

func (f flagValue) Set(text string) error { return f.parse(text) }
func (f flagValue) Type() string          { return f.kind }
func (flagValue) String() string          { return "" }

func choiceFlag[T ~string](cmd *cobra.Command, to *T, name, help string, choices []T) {
	names := setup.Names(choices)
	cmd.Flags().Var(flagValue{"NAME", func(text string) (err error) {
		*to, err = setup.Choose(name, text, choices)
		return err
	}}, name, fmt.Sprintf("%s: %s (default), %s", help, names[0], strings.Join(names[1:], ", ")))
	complete(cmd, name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

func countFlag(cmd *cobra.Command, to *int, name, help string, limit int) {
	cmd.Flags().Var(flagValue{"N", func(text string) (err error) {
		*to, err = numeral.ParseCount(name, text, limit)
		return err
	}}, name, help)
	complete(cmd, name, cobra.NoFileCompletions)
}

// pathFlag refuses an empty name, which a script gives when a variable is unset.
func pathFlag(cmd *cobra.Command, to *string, name, short, kind, help string) {
	cmd.Flags().VarP(flagValue{kind, func(text string) error {
		*to = text
		if text == "" {
			return errors.New("the name is empty")
		}
		return nil
	}}, name, short, help)
}

// lateFlag adds a flag whose meaning depends on the setup, and so is parsed once that is known.
func (a *app) lateFlag(cmd *cobra.Command, name, kind, help string, parse func(setup.Setup, string) error) {
	cmd.Flags().Var(flagValue{kind, func(text string) error {
		a.late = append(a.late, func() error {
			if err := parse(a.setup, text); err != nil {
				return fmt.Errorf("%s: %w", flagText(name, text), err)
			}
			return nil
		})
		return nil
	}}, name, help)
}

// flagText quotes a flag with its value, at the start of an error.
func flagText(name, value string) string { return "--" + name + " " + safetext.Excerpt(value) }

func complete(cmd *cobra.Command, flag string, with cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(flag, with) // it fails only for a flag that does not exist
}

func (a *app) addSetupFlags(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	choiceFlag(cmd, &a.flags.Preset, "preset", "parameters to start from", setup.Presets)
	pathFlag(cmd, &a.config, "config", "", "FILE", "open a setup file; flags beat it, and it beats the preset")
	a.curves.addFlags(cmd)
	for _, p := range setup.Flags {
		help := p.Help + ", " + p.Range()
		if p.Of == 0 {
			help += " for trusses"
		}
		if usual := p.Get(setup.Default(setup.Paper)); usual != 0 {
			help += " (paper: " + numeral.Format(usual) + ")"
		}
		if p.Alias != "" {
			help += "; also --" + p.Alias
		}
		cmd.Flags().Var(flagValue{"X", func(text string) error {
			a.typed = append(a.typed, setup.Assignment{Name: p.Name, Text: text, Source: flagText(p.Name, text)})
			return nil
		}}, p.Name, help)
		complete(cmd, p.Name, cobra.NoFileCompletions)
	}
	cmd.Flags().Var(flagValue{"NAME=X", func(text string) error {
		typed, err := setup.SplitAssignment(text)
		typed.Source = flagText("set", text)
		a.typed = append(a.typed, typed)
		return err
	}}, "set", "set any parameter, such as k3t, mass.2, delta_end or thickness=0.6mm; repeat it for more")
	complete(cmd, "set", cobra.NoFileCompletions)
	choiceFlag(cmd, &a.flags.Links, "links", "how the units are joined", setup.AllLinks)
	choiceFlag(cmd, &a.flags.Potential, "potential", "energy for statics and theory", setup.Potentials)
	choiceFlag(cmd, &a.flags.Criterion, "criterion", "event that counts as a snap", setup.Criteria)
	choiceFlag(cmd, &a.flags.Theme, "theme", "background", setup.Themes)
	cmd.Flags().BoolFunc("ascii", "draw in 7-bit characters (the default if the locale is not UTF-8)", a.flags.SetASCII)
}

func canonicalFlag(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	if p, ok := setup.Lookup(name); ok {
		name = p.Name
	}
	return pflag.NormalizedName(name)
}

func flagError(cmd *cobra.Command, err error) error {
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("%s: %w", flagText(e.GetFlag().Name, e.GetValue()), e.Unwrap())
	}
	if e, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if p, known := setup.Lookup(e.GetSpecifiedName()); known && !p.HasFlag() {
			return fmt.Errorf("%w; write --set %s=VALUE", err, p.Name)
		}
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		nearest := setup.Nearest(cmp.Or(e.GetSpecifiedShortnames(), e.GetSpecifiedName()), names)
		return fmt.Errorf("%w; the nearest that %s takes is --%s, and --help lists them all", err, cmd.Name(), nearest)
	}
	return err
}
