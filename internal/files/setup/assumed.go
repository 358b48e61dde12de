package setup

import (
	"cmp"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// Assumed returns a sentence that names the values which were taken though nobody gave them, where they
// could pass for the user's own: in a rig, or in SI units. It leaves out those that are about to be replaced,
// as by a sweep. If there are none it is empty.
func Assumed(flags Layer, file File, replaced ...*Parameter) string {
	preset := file.start(flags)
	s := Resolve(flags, file)
	chosen := file.units != nil && Base(flags, file).rig && !preset.rig || flags.units != nil && s.rig
	named := cmp.Or(flags.Preset, file.Preset) != ""
	geometry := []*Parameter{K2s, K1t, K2t} // a file that gives none of them means the paper's truss
	var candidates []*Parameter
	switch {
	case chosen || s.rig && !preset.rig:
		candidates = []*Parameter{K12, Damping, Rate}
		if file.guessed != nil {
			candidates = slices.Concat(file.guessed, []*Parameter{Damping, Rate})
		}
	case (s.Physical() || s.SI) && !named && file.units == nil && slices.ContainsFunc(geometry, file.gives):
		candidates = append(geometry, K12, Damping, Rate)
	case (s.Physical() || s.SI) && !named:
		candidates = []*Parameter{K12, Damping, Rate}
	}
	var values []string
	for _, p := range candidates {
		idle := p == K12 && !s.Shows(Joints)
		given := file.gives(p) && !slices.Contains(file.guessed, p)
		if !idle && !flags.gives(p) && !given && !slices.Contains(replaced, p) {
			values = append(values, s.spell(p))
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
	return strings.Join(said, "; ")
}

// spell returns a parameter's key with its value, in SI units if the setup has them.
func (s Setup) spell(p *Parameter) string {
	if s.Physical() {
		return p.Physical + " = " + numeral.Short(p.Get(s)*p.SI(s.Scale)) + " " + p.Unit
	}
	return strings.TrimSpace(p.Name + " = " + numeral.Format(p.Get(s)) + " " + p.In(s).Suffix)
}
