package setupfile

import (
	"errors"
	"strings"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

const (
	// maxLaws lets every unit have its own, and the links too.
	maxLaws = truss.MaxUnits + 1
	// maxNameLength keeps a name within a slider's row and a table's column.
	maxNameLength = 40
)

var (
	// A name also heads a column of output, so it cannot start as a spreadsheet's formula does.
	lawName       = safetext.Pattern(`^[\pL\d_][\pL\d_-]*$`)
	listSeparator = safetext.Pattern(`\s*;\s*|,\s+|\s+`)
)

// readLaws reads the [law.NAME] tables within t.
func (r *reading) readLaws(t *table) (laws []setup.Law, err error) {
	all, given := t.find("law")
	if !given {
		return nil, nil
	}
	const form = "a law starts with its name, as in [law.dome]"
	if all.table == nil {
		return nil, all.errorf(form)
	}
	for _, e := range all.table.entries {
		switch {
		case e.table == nil:
			return nil, e.errorf(form)
		case !lawName().MatchString(e.key) || len(e.key) > maxNameLength:
			return nil, e.errorf("%q cannot name a law; use up to %d letters, digits, _ and -",
				safetext.Excerpt(e.spelled), maxNameLength)
		case hasLaw(laws, e.key):
			return nil, e.errorf("the law %s is given twice", e.key)
		case len(laws) == maxLaws:
			return nil, e.errorf("too many laws; a rig has at most %d", maxLaws)
		}
		law, err := r.readLaw(e.key, e.table)
		if err != nil {
			return nil, err
		}
		laws = append(laws, law)
	}
	return laws, nil
}

func (r *reading) readLaw(name string, t *table) (setup.Law, error) {
	l := setup.Law{Name: name}
	var sources []entry
	source := func(e entry) error {
		sources = append(sources, e)
		return nil
	}
	keys := readers{
		string(setup.ForceFormula): source, string(setup.EnergyFormula): source, "table": source,
		"range": func(e entry) error { return r.readRange(e, &l.Range) },
		"start": r.length("start", &l.Start),
		"middle": func(e entry) error {
			l.HasMiddle = true
			return r.length("middle", &l.Middle)(e)
		},
	}
	own, parameters := t.split(func(e entry) bool { return keys[e.key] != nil })
	if err := keys.read(own); err != nil {
		return l, err
	}
	switch len(sources) {
	case 0: // only now, since a formula may have a parameter that is named as a later kind
		err := readKind(&l, parameters)
		return l, err
	case 1:
	default:
		return l, sources[1].errorf("%s and %s both give the law; keep one of them", sources[0].key, sources[1].key)
	}
	if sources[0].key == "table" {
		err := r.readTable(&l, sources[0], own, parameters)
		return l, err
	}
	err := r.readFormula(&l, sources[0], parameters)
	return l, err
}

// readKind reads a law of one of the [setup.Kinds].
func readKind(l *setup.Law, t *table) error {
	known := []string{"force", "energy", "table"}
	for _, kind := range setup.Kinds {
		known = append(known, kind.Key)
		e, given := t.find(kind.Key)
		if !given {
			continue
		}
		err := scalar(func(text string) (err error) {
			l.Source, err = kind.Parse(text)
			return err
		})(e)
		if err != nil {
			return err
		}
		values, err := readKeys(t, *l, measure.System{SI: kind.SI}, readers{kind.Key: readLater})
		if err != nil {
			return err
		}
		for _, key := range l.Keys() {
			if _, given := values[key.Name]; !given && key.Default == nil {
				return t.errorf("the law %s lacks %s", l.Name, strings.TrimSuffix(key.Name+": "+key.Help, ": "))
			}
		}
		l.Values = setup.ValuesOf(values)
		return nil
	}
	last := len(known) - 1
	return t.errorf("the law %s lacks %s or %s", l.Name, strings.Join(known[:last], ", "), known[last])
}

// length reads a y of a law. Whether that may carry a unit is known only once all laws are read.
func (r *reading) length(name string, to *float64) func(entry) error {
	key := setup.Parameter{Name: name, Dimension: measure.Length, Min: -setup.MaxScale, Max: setup.MaxScale}
	return func(e entry) error {
		r.lengths = append(r.lengths, e)
		return scalar(func(text string) (err error) {
			*to, err = key.ParseUnder(measure.System{SI: true}, text)
			return err
		})(e)
	}
}

// checkLengths refuses those that came with a unit, unless the setup is in SI units.
func (r *reading) checkLengths(m measure.System) error {
	defer func() { r.lengths = nil }()
	for _, e := range r.lengths {
		if _, spelled, _ := measure.Split(*e.scalar); spelled != "" && !m.SI {
			return e.errorf("%s has a unit, so the setup needs si = true", e.key)
		}
	}
	return nil
}

var errRangeForm = errors.New("range takes two rising numbers, as in [-0.5, 2.6]")

func (r *reading) readRange(e entry, ends *[2]float64) error {
	texts := e.list
	if e.scalar != nil {
		inner := strings.Trim(*e.scalar, "[]() ")
		texts = listSeparator().Split(inner, 3)
		if len(texts) == 1 {
			texts = strings.Split(inner, ",")
		}
	}
	if len(texts) != len(ends) {
		return e.errorf("%w", errRangeForm)
	}
	for i, text := range texts {
		e.list = nil
		e.scalar = new(strings.Trim(text, "“”"))
		if err := r.length("range", &ends[i])(e); err != nil {
			return err
		}
	}
	if ends[1]-ends[0] < setup.MinScale {
		return e.errorf("%w", errRangeForm)
	}
	return nil
}

func hasLaw(laws []setup.Law, name string) bool {
	_, found := setup.FindLaw(laws, name)
	return found
}

func (w *writer) law(l setup.Law) {
	if m, measured := l.Measurement(); measured {
		w.curve(m.Points())
	} else {
		w.text(l.Source.Kind().Key, l.Source.String())
	}
	if l.Range != [2]float64{} {
		w.line("range", "["+numeral.Format(l.Range[0])+", "+numeral.Format(l.Range[1])+"]")
	}
	if l.HasMiddle {
		w.line("middle", numeral.Format(l.Middle))
	}
	w.number("start", l.Start, 0)
	for _, key := range l.Keys() {
		if value, given := l.Values.Get(key.Name); given {
			w.line(key.Name, numeral.Format(value))
		}
	}
	for _, d := range l.Definitions() {
		w.text(d.Name, d.Text)
	}
}
