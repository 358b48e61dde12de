package setupfile

import (
	"fmt"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

// The formats. Every earlier one must stay readable, and a file is written in the first that can hold it.
const (
	pairVersion = iota + 1
	// assemblyVersion brought lists of units, springs and legs.
	assemblyVersion
	// rigVersion brought laws, mounts, series, scatter and tasks.
	rigVersion
	// curveVersion brought arches, scatters with a unit, parameters that are formulas, same_as, and the units and
	// the crop of a curve's file.
	// A saved law holds its points converted and cropped, and so needs neither of the last two.
	curveVersion

	latestVersion = curveVersion
)

func (r *reading) readVersion(text string) (err error) {
	if r.version, err = numeral.ParseCount("version", text, latestVersion); err != nil {
		return fmt.Errorf("%q is not a format that this snapscope reads; it reads versions 1 to %d",
			safetext.Excerpt(text), latestVersion)
	}
	return nil
}

// version returns the first format that can hold the file.
func (f File) version() int {
	version := versionOf(f.Layer)
	for _, step := range f.Steps {
		version = max(version, versionOf(step.Layer))
		if step.Slider != nil {
			version = max(version, step.Slider.Version)
		}
		if step.HasTask() {
			version = max(version, rigVersion)
		}
	}
	if len(f.repeatedCurves()) > 0 {
		version = max(version, curveVersion)
	}
	return version
}

func versionOf(l setup.Layer) int {
	version := max(pairVersion, l.Preset.Version())
	needs := func(condition bool, first int) {
		if condition {
			version = max(version, first)
		}
	}
	for p := range l.Values {
		version = max(version, p.Version)
	}
	for _, law := range l.Laws {
		version = max(version, law.Source.Kind().Version)
		needs(law.Definitions() != nil, curveVersion)
	}
	for _, u := range l.Units {
		needs(u.Law != "", rigVersion)
		for column := range u.Mount {
			needs(u.Mount[column] != setup.MountKeys[column].Usual, setup.MountKeys[column].Version)
		}
	}
	for _, spring := range l.Springs.All() {
		needs(spring.Weight < 0, rigVersion)
	}
	for _, e := range l.Scatter {
		needs(e.Amount != 0, curveVersion)
	}
	needs(l.Units != nil || l.Links != "" || l.Legs != nil || l.View == setup.Memory, assemblyVersion)
	needs(l.LinkLaw != "" || l.SI != nil || len(l.Scatter) > 0 || l.Links == setup.Series, rigVersion)
	return version
}
