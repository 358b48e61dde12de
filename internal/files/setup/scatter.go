package setup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/safetext"
)

// MaxScatter is the largest scatter. At it, one part in 2,300 already has the wrong sign.
const MaxScatter = 0.3

// allParts is the name of what a bare scatter applies to.
const allParts = "all"

// Scatter says how much the parts differ from build to build, as relative standard deviations.
// It is a value that == compares, and only the odds depend on it.
type Scatter struct {
	// Parts is that of ks, kt and alpha of each truss and of every parameter of a law, unless it is named.
	Parts float64
	named string // a line NAME=SHARE for each
}

// ScatterEntry is the scatter of one name, or of all parts.
type ScatterEntry struct {
	Name  string
	Share float64
}

// String returns the entry as [ParseScatter] reads it.
func (e ScatterEntry) String() string {
	if e.Name == allParts {
		return numeral.Percent(e.Share)
	}
	return e.Name + "=" + numeral.Percent(e.Share)
}

// ParseScatter reads [NAME=]P% for a setup.
func (s Structure) ParseScatter(text string) (ScatterEntry, error) {
	name, value, named := strings.Cut(text, "=")
	if !named {
		return s.scatterEntry(allParts, text)
	}
	return s.scatterEntry(strings.TrimSpace(name), value)
}

func (s Structure) scatterEntry(name, text string) (ScatterEntry, error) {
	if strings.EqualFold(name, allParts) {
		name = allParts
	}
	if _, err := s.scattered(name); err != nil {
		return ScatterEntry{}, err
	}
	share, err := numeral.ParseShare(text)
	if err == nil && (share < 0 || share > MaxScatter) {
		err = fmt.Errorf("%s is out of range", numeral.Percent(share))
	}
	if err != nil {
		return ScatterEntry{}, fmt.Errorf("%w; a scatter is 0%% to %s, written as in 2%%", err, numeral.Percent(MaxScatter))
	}
	return ScatterEntry{name, share}, nil
}

// Entries returns the scatter of all parts, unless it is 0, and then that of each name.
func (c Scatter) Entries() (entries []ScatterEntry) {
	if c.Parts > 0 {
		entries = append(entries, ScatterEntry{allParts, c.Parts})
	}
	for line := range strings.Lines(c.named) {
		name, number, _ := strings.Cut(strings.TrimSpace(line), "=")
		share, _ := strconv.ParseFloat(number, 64) // With wrote it
		entries = append(entries, ScatterEntry{name, share})
	}
	return entries
}

// With returns the scatter with more entries, which replace any of their names.
func (c Scatter) With(more ...ScatterEntry) Scatter {
	shares := map[string]float64{}
	for _, e := range append(c.Entries(), more...) {
		shares[e.Name] = e.Share
	}
	c = Scatter{Parts: shares[allParts]}
	delete(shares, allParts)
	var named strings.Builder
	for _, name := range slices.Sorted(maps.Keys(shares)) {
		fmt.Fprintf(&named, "%s=%g\n", name, shares[name])
	}
	c.named = named.String()
	return c
}

// changesFrom returns the entries that turn another scatter into c, if any can.
func (c Scatter) changesFrom(other Scatter) (entries []ScatterEntry) {
	if c.Parts == 0 && other.Parts > 0 {
		entries = append(entries, ScatterEntry{Name: allParts})
	}
	same := func(e ScatterEntry) bool { return slices.Contains(other.Entries(), e) }
	return append(entries, slices.DeleteFunc(c.Entries(), same)...)
}

// String describes the scatter, as in "2% in all parts, 5% in kt".
func (c Scatter) String() string {
	var clauses []string
	for _, e := range c.Entries() {
		if e.Name == allParts {
			e.Name = "every part"
		}
		clauses = append(clauses, numeral.Percent(e.Share)+" in "+e.Name)
	}
	return cmp.Or(strings.Join(clauses, ", "), "none")
}

// Variation is a number that is drawn anew for each build.
type Variation struct {
	Parameter *Parameter
	Share     float64 // its relative standard deviation
}

// Variations returns those of the setup's scatter, in the order of the parameters. Of two entries for one
// parameter, the one that names fewer counts. A name that the structure has lost is left out.
func (s Setup) Variations() []Variation {
	var groups [][]Variation
	for _, e := range s.Scatter.Entries() {
		parameters, _ := s.scattered(e.Name)
		var group []Variation
		for _, p := range parameters {
			group = append(group, Variation{p, e.Share})
		}
		groups = append(groups, group)
	}
	slices.SortStableFunc(groups, func(a, b []Variation) int { return len(b) - len(a) })
	shares := map[*Parameter]float64{}
	for _, v := range slices.Concat(groups...) {
		shares[v.Parameter] = v.Share
	}
	var variations []Variation
	for _, p := range (Layer{Values: shares}).parameters() {
		if shares[p] > 0 {
			variations = append(variations, Variation{p, shares[p]})
		}
	}
	return variations
}

// scattered returns the parameters that a name stands for: one for each unit, if units have it.
func (s Structure) scattered(name string) (found []*Parameter, err error) {
	lawName, key, qualified := strings.Cut(name, ".")
	if !qualified {
		key = name
	}
	if _, number := splitName(name); number == 0 {
		for unit := range s.Units() {
			if law, _ := s.LawOf(unit); !qualified || strings.EqualFold(lawName, law.Name) {
				found = append(found, s.scatteredOf(unit, key)...)
			}
		}
		if link, given := s.LinkLaw(); given && (!qualified || strings.EqualFold(lawName, link.Name)) {
			for column, p := range s.laws.parameters[findLaw(s.laws.laws, link.Name)] {
				if key == allParts || column == link.column(key) {
					found = append(found, p)
				}
			}
		}
	}
	switch {
	case found != nil, name == allParts:
		return found, nil
	case s.lawIndex(0) == noLaw && (strings.EqualFold(name, "k1s") || strings.EqualFold(name, "ks.1")):
		return s.scatteredOf(0, "ks"), nil
	}
	if p, known := s.Lookup(name); known {
		return []*Parameter{p}, s.Has(p)
	}
	return nil, s.unknownScatter(name)
}

// scatteredOf returns the parameters of one unit that have a key. Unit 1's ks is among them: it is 1
// by definition only as it is drawn, and not as it is built.
func (s Structure) scatteredOf(unit int, key string) (found []*Parameter) {
	own := ofUnit(unit + 1)
	for column, p := range mountKeys {
		if strings.EqualFold(key, p.Name) {
			return []*Parameter{&own.mount[column]}
		}
	}
	if law, given := s.LawOf(unit); given {
		for column, p := range s.ShapeOf(unit) {
			if key == allParts || column == law.column(key) {
				found = append(found, p)
			}
		}
		return found
	}
	for column, p := range unitKeys {
		if key == allParts || strings.EqualFold(key, p.Name) {
			found = append(found, &own.truss[column])
		}
	}
	return found
}

func (s Structure) unknownScatter(name string) error {
	if _, number := splitName(name); number > 0 && s.nearMiss(name) != nil {
		return s.nearMiss(name)
	}
	names := parameterNames(s.LawParameters())
	if len(s.scatteredOf(0, "kt")) > 0 {
		names = append(names, "ks", "kt", "alpha")
	}
	return fmt.Errorf("%q is no parameter here; choose from %s, or name one unit's, as in %s",
		safetext.Excerpt(name), strings.Join(append(names, "mass", "damping_factor", "k12", "damping", "rate"), ", "),
		s.ParametersOf(s.Units() - 1)[0].Name)
}

// fittingScatter returns the entries whose names the structure has.
func (s Setup) fittingScatter() []ScatterEntry {
	return slices.DeleteFunc(s.Scatter.Entries(), func(e ScatterEntry) bool {
		_, err := s.scattered(e.Name)
		return err != nil
	})
}

// readScatter reads the key scatter: a table of names, or one value for all parts.
func (l *Layer) readScatter(t *table, base Setup) error {
	e, given := t.find("scatter")
	if !given {
		return nil
	}
	s := l.structureOver(base).Structure
	var read func(e entry, name string) error
	read = func(e entry, name string) error {
		if e.table == nil {
			return scalar(func(text string) error {
				entry, err := s.scatterEntry(cmp.Or(name, allParts), text)
				l.Scatter = append(l.Scatter, entry)
				return err
			})(e)
		}
		for _, inner := range e.table.entries { // TOML takes mass.2 for a table
			if err := read(inner, strings.TrimPrefix(name+"."+inner.spelled, ".")); err != nil {
				return err
			}
		}
		return nil
	}
	return read(e, "")
}

func (w *writer) scatter(entries []ScatterEntry, prefix string) {
	if len(entries) > 0 {
		*w = fmt.Appendf(*w, "\n[%sscatter]\n", prefix)
	}
	for _, e := range entries {
		w.text(e.Name, numeral.Percent(e.Share))
	}
}
