package setup

import (
	"cmp"
	"runtime"
	"strings"

	"snapscope/truss"
)

// Setup is everything that decides a result.
type Setup struct {
	truss.Release
	Potential truss.Potential
	Criterion truss.Criterion
	Preset    Preset      // from which the parameters started
	Scale     truss.Scale // zero unless results are also wanted in SI units
}

// Default returns a preset with the default potential and criterion.
func Default(p Preset) Setup {
	return Setup{Release: p.Release(), Potential: Potentials[0], Criterion: Criteria[0], Preset: cmp.Or(p, Paper)}
}

// Physical reports whether the setup has a scale.
func (s Setup) Physical() bool { return s.Scale != truss.Scale{} }

// Seconds returns the time in which the walls part by delta. The setup must be physical.
func (s Setup) Seconds(delta float64) float64 { return delta / s.Rate * s.Scale.Time() }

// Command returns the command line that opens the explorer on s, less its scale.
func (s Setup) Command(view View) string { return s.CommandWith("", File{}, view) }

// CommandWith is [Setup.Command] on top of the setup file at path.
func (s Setup) CommandWith(path string, file File, view View) string {
	base, words := Resolve(Layer{Preset: s.Preset}, file), []string{"snapscope"}
	if path != "" {
		words = append(words, pathArgument(runtime.GOOS, "--config", path))
	}
	add := func(flag, value, usual string) {
		if value != usual {
			words = append(words, "--"+flag+"="+value)
		}
	}
	add("preset", string(s.Preset), string(cmp.Or(file.Preset, Paper)))
	for _, p := range Parameters {
		add(p.Name, Format(p.Get(s.Release)), Format(p.Get(base.Release)))
	}
	add("potential", string(s.Potential), string(base.Potential))
	add("criterion", string(s.Criterion), string(base.Criterion))
	add("view", string(view), string(cmp.Or(file.View, Explore)))
	return strings.Join(words, " ")
}

// Layer is a partial setup, as flags, a file or a step of a lesson give it. Its
// empty fields change nothing.
type Layer struct {
	Preset    Preset
	Values    map[*Parameter]float64
	Potential truss.Potential
	Criterion truss.Criterion
	View      View
}

// Set gives a parameter a value.
func (l *Layer) Set(p *Parameter, value float64) {
	if l.Values == nil {
		l.Values = map[*Parameter]float64{}
	}
	l.Values[p] = value
}

// Over returns s with the layer's values, but not its preset.
func (l Layer) Over(s Setup) Setup {
	for p, value := range l.Values {
		p.Set(&s.Release, value)
	}
	s.Potential, s.Criterion = cmp.Or(l.Potential, s.Potential), cmp.Or(l.Criterion, s.Criterion)
	return s
}

// Resolve combines the sources: a flag beats the file, and the file beats the preset.
func Resolve(flags Layer, file File) Setup {
	s := flags.Over(file.Over(Default(cmp.Or(flags.Preset, file.Preset))))
	s.Scale = file.Scale
	return s
}
