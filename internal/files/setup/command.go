package setup

import (
	"cmp"
	"runtime"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/shellword"
)

// Command returns the command line that opens the explorer on s, less its scale. There is none if s
// differs from its preset in what only a file can hold: its units and laws, listed springs, or legs.
func (s Setup) Command(view View) (string, bool) { return s.CommandWith("", File{}, view) }

// CommandWith is [Setup.Command] on top of the setup file at path.
func (s Setup) CommandWith(path string, file File, view View) (string, bool) {
	s = s.tidied()
	flags := Layer{Preset: s.Preset, Potential: s.Potential, Criterion: s.Criterion}
	base, words := Resolve(Layer{Preset: s.Preset}, file), []string{"snapscope"}
	if path != "" {
		words = append(words, shellword.PathFlag(runtime.GOOS, "--config", path))
	}
	add := func(flag, value, usual string) {
		if value != usual {
			words = append(words, "--"+flag+"="+value)
		}
	}
	add("preset", string(s.Preset), string(cmp.Or(file.Preset, Paper)))
	if s.links != Listed && s.springs == "" {
		flags.Links = s.links
		add("links", string(s.links), string(base.links))
	}
	for _, p := range s.Parameters() {
		value := p.Get(s)
		same := value == p.Get(base)
		switch {
		case p.place == ofLaw && p.Of > 0:
			same = !p.overridden(s) || same && p.overridden(base)
		case p == Turn:
			same = !s.Pulsed() || same && base.Pulsed()
		}
		if same || base.Has(p) != nil {
			continue
		}
		flags.Set(p, value)
		if p.HasFlag() {
			add(p.Name, numeral.Format(value), "")
		} else {
			add("set", p.Name+"="+numeral.Format(value), "")
		}
	}
	for _, e := range s.Scatter.changesFrom(base.Scatter) {
		flags.Scatter = append(flags.Scatter, e)
		add("scatter", e.String(), "")
	}
	add("potential", string(s.Potential), string(base.Potential))
	add("criterion", string(s.Criterion), string(base.Criterion))
	add("view", string(view), string(cmp.Or(file.View, s.Preset.View(), Explore)))

	opened := Resolve(flags, file)
	opened.Scale = s.Scale
	if opened.tidied() != s || Check(flags, file) != nil {
		return "", false
	}
	return strings.Join(words, " "), true
}
