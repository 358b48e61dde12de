package setup

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/si"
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
	// Amount, if not 0, is the standard deviation itself, in an SI Unit. It serves for a value of 0 too.
	Amount float64
	Unit   string
}

// Size returns the share or the amount, as [Setup.ScatterOf] reads it.
func (e ScatterEntry) Size() string {
	if e.Amount != 0 {
		return numeral.Format(e.Amount) + e.Unit
	}
	return numeral.Percent(e.Share)
}

// String returns the entry as [ParseScatter] reads it.
func (e ScatterEntry) String() string {
	if e.Name == AllParts {
		return e.Size()
	}
	return e.Name + "=" + e.Size()
}

// ParseScatter reads [NAME=]P%, or NAME=X with a unit, for a setup.
func (s Setup) ParseScatter(text string) (ScatterEntry, error) {
	name, value, named := strings.Cut(text, "=")
	if !named {
		return s.ScatterOf(AllParts, text)
	}
	return s.ScatterOf(strings.TrimSpace(name), value)
}

// ScatterOf reads the share or the amount by which a name scatters.
func (s Setup) ScatterOf(name, text string) (ScatterEntry, error) {
	if strings.EqualFold(name, AllParts) {
		name = AllParts
	}
	parameters, err := s.scattered(name)
	if err != nil {
		return ScatterEntry{}, err
	}
	if _, spelled, _ := measure.Split(text); si.Known(spelled) {
		return s.scatterAmount(name, parameters, text)
	}
	share, err := numeral.ParseShare(text)
	if err == nil && (share < 0 || share > MaxScatter) {
		err = fmt.Errorf("%s is out of range", numeral.Percent(share))
	}
	if err != nil {
		return ScatterEntry{}, fmt.Errorf("%w; a scatter is 0%% to %s, written as in 2%%", err, numeral.Percent(MaxScatter))
	}
	return ScatterEntry{Name: name, Share: share}, nil
}

func (s Setup) scatterAmount(name string, parameters []*Parameter, text string) (e ScatterEntry, err error) {
	if name == AllParts {
		return e, errors.New("a scatter with a unit needs a name, as in thickness=0.02mm")
	}
	e = ScatterEntry{Name: name, Unit: parameters[0].In(s).Suffix}
	if e.Unit == "" || slices.ContainsFunc(parameters, func(p *Parameter) bool { return p.In(s).Suffix != e.Unit }) {
		return e, fmt.Errorf("%s has no unit here, so its scatter is a share, written as in 2%%", name)
	}
	if e.Amount, err = measure.ParseIn(e.Unit, text); err != nil {
		return e, err
	}
	if e.Amount < 0 {
		return e, errors.New("a scatter cannot be negative")
	}
	return e, nil
}

// Entries returns the scatter of all parts, unless it is 0, and then that of each name.
func (c Scatter) Entries() (entries []ScatterEntry) {
	if c.Parts > 0 {
		entries = append(entries, ScatterEntry{Name: AllParts, Share: c.Parts})
	}
	return append(entries, c.named.Slice()...)
}

// With returns the scatter with more entries, which replace any of their names.
func (c Scatter) With(more ...ScatterEntry) Scatter {
	entries := map[string]ScatterEntry{}
	for _, e := range append(c.Entries(), more...) {
		entries[e.Name] = e
	}
	c = Scatter{Parts: entries[AllParts].Share}
	delete(entries, AllParts)
	var named []ScatterEntry
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		named = append(named, entries[name])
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
		size := e.Size()
		if e.Amount != 0 {
			size = numeral.Short(e.Amount) + " " + e.Unit
		}
		clauses = append(clauses, size+" in "+e.Name)
	}
	return cmp.Or(strings.Join(clauses, ", "), "none")
}

// Variation is a number that is drawn anew for each build.
type Variation struct {
	Parameter *Parameter
	Share     float64 // its relative standard deviation
	Amount    float64 // or else the standard deviation itself
}

// Drawn returns a value that is off by some standard deviations.
func (v Variation) Drawn(value, deviations float64) float64 {
	return value*(1+v.Share*deviations) + v.Amount*deviations
}

// Acts reports whether the variation changes a setup. A share of 0 is nothing.
func (v Variation) Acts(s Setup) bool { return v.Amount != 0 || v.Parameter.Get(s) != 0 }

// Variations returns those of the setup's scatter, in the order of the parameters. Of two entries for one
// parameter, the one that names fewer counts. A name that the structure has lost is left out.
func (s Setup) Variations() []Variation {
	var groups [][]Variation
	for _, e := range s.Scatter.Entries() {
		parameters, _ := s.scattered(e.Name)
		var group []Variation
		for _, p := range parameters {
			group = append(group, Variation{p, e.Share, e.Amount})
		}
		groups = append(groups, group)
	}
	slices.SortStableFunc(groups, func(a, b []Variation) int { return len(b) - len(a) })
	narrowest := map[*Parameter]Variation{}
	for _, v := range slices.Concat(groups...) {
		narrowest[v.Parameter] = v
	}
	var variations []Variation
	for _, p := range slices.SortedFunc(maps.Keys(narrowest), inTableOrder) {
		if v := narrowest[p]; v.Share > 0 || v.Amount > 0 {
			variations = append(variations, v)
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
