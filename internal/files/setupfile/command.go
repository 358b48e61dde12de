package setupfile

import (
	"cmp"
	"runtime"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/shellword"
)

// Command returns the command line that opens the explorer on s, less its scale. There is none if s
// differs from its preset in what only a file can hold: its units and laws, listed springs, or legs.
func Command(s setup.Setup, view setup.View) (string, bool) { return File{}.Command("", s, view) }

// Command is the function [Command] on top of the file, which lies at path.
func (f File) Command(path string, s setup.Setup, view setup.View) (string, bool) {
	base := Resolve(setup.Layer{Preset: s.Preset}, f)
	flags, changed := s.FlagsOver(base)
	if !s.SameAs(Resolve(flags, f)) || Check(flags, f) != nil {
		return "", false
	}

	words := []string{"snapscope"}
	if path != "" {
		words = append(words, shellword.PathFlag(runtime.GOOS, "--config", path))
	}
	add := func(flag, value, usual string) {
		if value != usual {
			words = append(words, "--"+flag+"="+value)
		}
	}
	add("preset", string(s.Preset), string(cmp.Or(f.Preset, setup.Paper)))
	add("links", string(cmp.Or(flags.Links, base.Links())), string(base.Links()))
	for _, p := range changed {
		if value := numeral.Format(flags.Values[p]); p.HasFlag() {
			add(p.Name, value, "")
		} else {
			add("set", p.Name+"="+value, "")
		}
	}
	for _, e := range flags.Scatter {
		add("scatter", e.String(), "")
	}
	add("potential", string(s.Potential), string(base.Potential))
	add("criterion", string(s.Criterion), string(base.Criterion))
	add("view", string(view), string(cmp.Or(f.View, s.Preset.View(), setup.Explore)))
	return strings.Join(words, " "), true
}
