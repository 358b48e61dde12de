package setup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/safetext"
)

// MaxScatter is the largest scatter. At it, one part in 2,300 already has the wrong sign.
const MaxScatter = 0.3

// AllParts is the name of what a bare scatter applies to.
const AllParts = "all"

// Scatter says how much the parts differ from build to build, as relative standard deviations.
// It is a value that == compares, and only the odds depend on it.
type Scatter struct {
	// Parts is that of ks, kt and alpha of each truss and of every parameter of a law, unless it is named.
	Parts float64
	named frozen.List[ScatterEntry] // in the order of their names
}

// ScatterEntry is the scatter of one name, or of all parts.
type ScatterEntry struct {
	Name  string
	Share float64
}

// String returns the entry as [ParseScatter] reads it.
func (e ScatterEntry) String() string {
	if e.Name == AllParts {
		return numeral.Percent(e.Share)
	}
	return e.Name + "=" + numeral.Percent(e.Share)
}

// ParseScatter reads [NAME=]P% for a setup.
func (s Structure) ParseScatter(text string) (ScatterEntry, error) {
	name, value, named := strings.Cut(text, "=")
	if !named {
		return s.ScatterOf(AllParts, text)
	}
	return s.ScatterOf(strings.TrimSpace(name), value)
}

// ScatterOf reads the share by which a name scatters.
func (s Structure) ScatterOf(name, text string) (ScatterEntry, error) {
	if strings.EqualFold(name, AllParts) {
		name = AllParts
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
		entries = append(entries, ScatterEntry{AllParts, c.Parts})
	}
	return append(entries, c.named.Slice()...)
}

// With returns the scatter with more entries, which replace any of their names.
func (c Scatter) With(more ...ScatterEntry) Scatter {
	shares := map[string]float64{}
	for _, e := range append(c.Entries(), more...) {
		shares[e.Name] = e.Share
	}
	c = Scatter{Parts: shares[AllParts]}
	delete(shares, AllParts)
	var named []ScatterEntry
	for _, name := range slices.Sorted(maps.Keys(shares)) {
		named = append(named, ScatterEntry{name, shares[name]})
	}
	c.named = frozen.Of(named...)
	return c
}

// changesFrom returns the entries that turn another scatter into c, if any can.
func (c Scatter) changesFrom(other Scatter) (entries []ScatterEntry) {
	if c.Parts == 0 && other.Parts > 0 {
		entries = append(entries, ScatterEntry{Name: AllParts})
	}
	same := func(e ScatterEntry) bool { return slices.Contains(other.Entries(), e) }
	return append(entries, slices.DeleteFunc(c.Entries(), same)...)
}

// String describes the scatter, as in "2% in all parts, 5% in kt".
func (c Scatter) String() string {
	var clauses []string
	for _, e := range c.Entries() {
		if e.Name == AllParts {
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
	for _, p := range (Layer{Values: shares}).Parameters() {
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
		meant := func(law string) bool { return !qualified || strings.EqualFold(lawName, law) }
		for unit, u := range s.units.All() {
			if meant(u.Law) {
				found = append(found, s.scatteredOf(unit, key)...)
			}
		}
		for _, law := range s.usedLaws() {
			if law.Name == s.linkLaw && meant(law.Name) {
				found = append(found, s.scatteredAmong(law.Law, Values{}, law.parameters, key)...)
			}
		}
	}
	switch {
	case found != nil, name == AllParts:
		return found, nil
	case s.lawOf(0).builtIn() && (strings.EqualFold(name, "k1s") || strings.EqualFold(name, "ks.1")):
		return s.scatteredOf(0, "ks"), nil
	}
	if p, known := s.Lookup(name); known {
		return []*Parameter{p}, s.Has(p)
	}
	return nil, s.unknownScatter(name)
}

// scatteredOf returns the parameters of one unit that have a key. Unit 1's ks is among them: it is 1
// by definition only as it is drawn, and not as it is built.
func (s Structure) scatteredOf(unit int, key string) []*Parameter {
	for column := range MountKeys {
		if strings.EqualFold(key, MountKeys[column].Name) {
			return []*Parameter{MountOf(unit)[column]}
		}
	}
	law := s.lawOf(unit)
	return s.scatteredAmong(law, s.units.At(unit).Own, law.parametersOf(unit), key)
}

// scatteredAmong returns those of a law's parameters that a key, or all parts, stands for.
func (s Structure) scatteredAmong(l Law, own Values, parameters []*Parameter, key string) []*Parameter {
	if key == AllParts {
		whole := s.wholeExponents(l, own)
		return slices.DeleteFunc(parameters, func(p *Parameter) bool {
			return l.Key(p.key).Exact || l.Key(p.key).Fixed || slices.Contains(whole, p.key)
		})
	}
	if p := l.among(parameters, key); p != nil {
		return []*Parameter{p}
	}
	return nil
}

// wholeExponents returns the keys of a law that must stay whole wherever it may go.
func (s Structure) wholeExponents(l Law, own Values) []string {
	span := l.Range
	margin := (span[1] - span[0]) / 100      // as far as the solvers look past a range
	if l.Name == s.linkLaw && !l.builtIn() { // a link may be stretched either way
		span = l.Reach(s.Scales().Length)
		margin = span[1] - span[0]
	}
	return l.wholeExponents(own, [2]float64{span[0] - margin, span[1] + margin}, s.Delta0, s.DeltaEnd())
}

// Unscattered returns a notice that names the exponents which a bare scatter leaves alone, or nothing.
func (s Setup) Unscattered() string {
	var keys []string
	for i := 0; s.Scatter.Parts > 0 && i < s.Units(); i++ {
		keys = append(keys, s.wholeExponents(s.lawOf(i), s.units.At(i).Own)...)
	}
	if link, given := s.LinkLaw(); given && s.Scatter.Parts > 0 {
		keys = append(keys, s.wholeExponents(link, Values{})...)
	}
	if keys == nil {
		return ""
	}
	slices.Sort(keys)
	return "the scatter of all parts leaves out " + strings.Join(slices.Compact(keys), " and ") +
		", since a negative number has only whole powers"
}

func (s Structure) unknownScatter(name string) error {
	if err := s.derived(name); err != nil {
		return err
	}
	if _, number := splitName(name); number > 0 && s.NearMiss(name) != nil {
		return s.NearMiss(name)
	}
	names := NamesOf(s.LawParameters())
	if len(s.scatteredOf(0, "kt")) > 0 {
		names = append(names, "ks", "kt", "alpha")
	}
	return fmt.Errorf("%q is no parameter here; choose from %s, or name one unit's, as in %s",
		safetext.Excerpt(name), strings.Join(append(names, "mass", "damping_factor", "k12", "damping", "rate"), ", "),
		s.ParametersOf(s.Units() - 1)[0].Name)
}
