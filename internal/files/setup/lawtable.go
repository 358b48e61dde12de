package setup

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/numeric/formula"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

const (
	// maxLaws lets every unit have its own, and the links too.
	maxLaws = truss.MaxUnits + 1
	// maxLawKeys is more than a formula within its limit of length has use for.
	maxLawKeys = 100
	// maxNameLength keeps a name within a slider's row and a table's column.
	maxNameLength = 40
)

var (
	// A name also heads a column of output, so it cannot start as a spreadsheet's formula does.
	lawName = safetext.Pattern(`^[\pL\d_][\pL\d_-]*$`)
	keyName = safetext.Pattern(`^[\pL_][\pL\d_]*$`)

	// builtInName matches what already means something in a [[unit]] table, at the top of a
	// file or among the fields of output, where a parameter stands too. See also [Lookup].
	builtInName = safetext.Pattern(`^(?:law|count|mass|damping_factor|grip|load|k1s|` +
		`version|preset|links|link_law|si|potential|criterion|view|theme|ascii|unit|spring|leg|step|physical|scatter|` +
		`title|text|slider|error|order|state|pathway|static_order|static_pathway|work|dissipated|front_speed|` +
		`outcome|share|yield|(?:zero|min|snap|time|delay|rest|end)\d+|sn\d+_\w+)$`)

	listSeparator = safetext.Pattern(`\s*;\s*|,\s+|\s+`)
)

// readLaws reads the [law.NAME] tables within t.
func (r *reading) readLaws(t *table) (laws []Law, err error) {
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
		case findLaw(laws, e.key) != noLaw:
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

func (r *reading) readLaw(name string, t *table) (Law, error) {
	l := Law{Name: name}
	var sources []entry
	source := func(e entry) error {
		sources = append(sources, e)
		return nil
	}
	keys := readers{
		string(ForceFormula): source, string(EnergyFormula): source, "table": source,
		"range": l.readRange,
		"start": anyNumber("start", &l.Start),
		"middle": func(e entry) error {
			l.Middle = new(float64)
			return anyNumber("middle", l.Middle)(e)
		},
	}
	own, parameters := t.split(func(e entry) bool { return keys[e.key] != nil })
	if err := keys.read(own); err != nil {
		return l, err
	}
	switch len(sources) {
	case 0:
		return l, t.errorf("the law %s lacks force, energy or table", name)
	case 1:
	default:
		return l, sources[1].errorf("%s and %s both give the law; keep one of them", sources[0].key, sources[1].key)
	}
	if sources[0].key == "table" {
		err := r.readTable(&l, sources[0], own, parameters)
		return l, err
	}
	for _, e := range parameters.entries {
		if err := l.addParameter(e); err != nil {
			return l, err
		}
	}
	return l, r.readFormula(&l, sources[0], parameters)
}

func (r *reading) readFormula(l *Law, e entry, parameters *table) error {
	var source formulaSource
	err := scalar(func(text string) (err error) {
		source, err = newFormulaSource(FormulaKind(e.key), text, *l)
		return err
	})(e)
	if err != nil {
		return err
	}
	l.source = source
	for column, p := range parameters.entries {
		if !source.uses(*l, column) {
			r.notice(p.line, "the formula of %s does not use %s, so it has no effect", l.Name, p.spelled)
		}
	}
	return nil
}

func (l *Law) addParameter(e entry) error {
	_, isParameter := Lookup(e.key)
	switch {
	case isParameter || formula.Reserved(e.spelled) || builtInName().MatchString(e.key):
		return e.errorf("%s is a built-in name, so a parameter of a law cannot take it; rename it, "+
			"or move it to the table where it belongs", e.key)
	case !keyName().MatchString(e.spelled) || len(e.spelled) > maxNameLength:
		return e.errorf("%q cannot name a parameter; use up to %d letters, digits and _, starting with a letter",
			safetext.Excerpt(e.spelled), maxNameLength)
	case slices.Contains(l.Keys, e.spelled):
		return e.errorf("%s is given twice", e.spelled)
	case len(l.Keys) == maxLawKeys:
		return e.errorf("too many parameters; a law has at most %d", maxLawKeys)
	case e.scalar == nil:
		return e.errorf("%s is not a key of a law, so it is a parameter, and takes one number; "+
			"the nearest key is %s", e.spelled, Nearest(e.key, []string{"force", "energy", "table", "range"}))
	}
	var value float64
	if err := anyNumber(e.spelled, &value)(e); err != nil {
		return err
	}
	l.Keys = append(l.Keys, e.spelled)
	l.Values = append(l.Values, value)
	return nil
}

var errRangeForm = errors.New("range takes two rising numbers, as in [-0.5, 2.6]")

func (l *Law) readRange(e entry) error {
	texts := e.list
	if e.scalar != nil {
		inner := strings.Trim(*e.scalar, "[]() ")
		texts = listSeparator().Split(inner, 3)
		if len(texts) == 1 {
			texts = strings.Split(inner, ",")
		}
	}
	if len(texts) != len(l.Range) {
		return e.errorf("%w", errRangeForm)
	}
	for i, text := range texts {
		e.list = nil
		e.scalar = new(strings.Trim(text, "“”"))
		if err := anyNumber("range", &l.Range[i])(e); err != nil {
			return err
		}
	}
	if l.Range[1]-l.Range[0] < minScale {
		return e.errorf("%w", errRangeForm)
	}
	return nil
}

// unknownLaw is the error for a name that is none of the laws'.
func unknownLaw(name string, laws []Law) error {
	name = safetext.Excerpt(name)
	if len(laws) == 0 {
		return fmt.Errorf("there is no law %q; describe it in a table [law.%s]", name, name)
	}
	var names []string
	for _, l := range laws {
		names = append(names, l.Name)
	}
	return fmt.Errorf("there is no law %q; the nearest is %s", name, Nearest(name, names))
}
