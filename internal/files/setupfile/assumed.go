package setupfile

import (
	"cmp"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// Assumed returns a sentence that names the values which were taken though nobody gave them, where they
// could pass for the user's own: in a rig, or in SI units. It leaves out those that are about to be replaced,
// as by a sweep. If there are none it is empty.
func Assumed(flags setup.Layer, file File, replaced ...*setup.Parameter) string {
	preset := file.start(flags)
	s := Resolve(flags, file)
	rig := func(s setup.Setup) bool { return !s.Shows(setup.Walls) }
	chosen := file.Units != nil && rig(Base(flags, file)) && !rig(preset) || flags.Units != nil && rig(s)
	named := cmp.Or(flags.Preset, file.Preset) != ""
	geometry := []*setup.Parameter{setup.K2s, setup.K1t, setup.K2t} // a file that gives none of them means the paper's truss
	var candidates []*setup.Parameter
	switch {
	case chosen || rig(s) && !rig(preset):
		candidates = []*setup.Parameter{setup.K12, setup.Damping, setup.Rate}
		if file.guessed != nil {
			candidates = slices.Concat(file.guessed, []*setup.Parameter{setup.Damping, setup.Rate})
		}
	case (s.Physical() || s.SI) && !named:
		candidates = []*setup.Parameter{setup.K12, setup.Damping, setup.Rate}
		if file.Units == nil && slices.ContainsFunc(geometry, file.Gives) {
			candidates = append(geometry, candidates...)
		}
	}
	var values []string
	for _, p := range candidates {
		idle := p == setup.K12 && !s.Shows(setup.Joints)
		given := file.Gives(p) && !slices.Contains(file.guessed, p)
		if !idle && !flags.Gives(p) && !given && !slices.Contains(replaced, p) {
			values = append(values, spell(p, s))
		}
	}
	var said []string
	if values != nil && chosen {
		said = append(said, "not given, so chosen from the rig's own scales: "+strings.Join(values, ", "))
	} else if values != nil {
		said = append(said, "not given, so taken from the preset "+string(s.Preset)+": "+strings.Join(values, ", "))
	}
	weighed := func(u truss.RigUnit) bool { return u.Inertia() != 1 }
	if chosen && s.SI && !slices.ContainsFunc(s.Rig().Units, weighed) {
		said = append(said, "every mass is 1 kg, which is the default")
	}
	return strings.Join(append(said, s.AssumedKeys(replaced...)...), "; ")
}

// spell returns a parameter's key with its value, in SI units if the setup has them.
func spell(p *setup.Parameter, s setup.Setup) string {
	if s.Physical() {
		return p.Physical + " = " + numeral.Short(p.Get(s)*p.SI(s.Scale)) + " " + p.Unit
	}
	return strings.TrimSpace(p.Name + " = " + numeral.Format(p.Get(s)) + " " + p.In(s).Suffix)
}
