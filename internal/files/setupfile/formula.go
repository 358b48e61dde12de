package setupfile

import (
	"errors"
	"slices"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/formula"
	"snapscope/internal/terminal/safetext"
)

// maxLawKeys is more than a formula within its limit of length has use for.
const maxLawKeys = 100

var (
	keyName = safetext.Pattern(`^[\pL_][\pL\d_]*$`)

	// builtInName matches what already means something in a [[unit]] table, at the top of a
	// file or among the fields of output, where a parameter stands too. See also [setup.Lookup].
	// It must never grow, since a name that opens today always will.
	builtInName = safetext.Pattern(`^(?:law|count|mass|damping_factor|grip|load|k1s|` +
		`version|preset|links|link_law|si|potential|criterion|view|theme|ascii|unit|spring|leg|step|physical|scatter|` +
		`title|text|slider|error|order|state|pathway|static_order|static_pathway|work|dissipated|front_speed|` +
		`outcome|share|yield|(?:zero|min|snap|time|delay|rest|end)\d+|sn\d+_\w+)$`)
)

func (r *reading) readFormula(l *setup.Law, source entry, parameters *table) error {
	var (
		declared, names []string
		definitions     []formula.Definition
	)
	values := map[string]float64{}
	for _, e := range parameters.entries {
		if err := checkParameter(e, declared); err != nil {
			return err
		}
		declared = append(declared, e.spelled)
		if isDefinition(*e.scalar) {
			definitions = append(definitions, formula.Definition{Name: e.spelled, Text: safetext.Text(*e.scalar)})
			continue
		}
		var value float64
		if err := anyNumber(e.spelled, &value)(e); err != nil {
			return err
		}
		names = append(names, e.spelled)
		values[e.spelled] = value
	}
	var typed *setup.Formula
	err := scalar(func(text string) (err error) {
		typed, err = setup.NewFormula(setup.FormulaKind(source.key), text, names, definitions...)
		return err
	})(source)
	if wrong, ok := errors.AsType[*setup.DefinitionError](err); ok {
		return parameters.entries[slices.Index(declared, wrong.Name)].errorf("%s: %w", wrong.Name, wrong)
	}
	if err != nil {
		return err
	}
	l.Source, l.Values = typed, setup.ValuesOf(values)
	for _, e := range parameters.entries {
		if !typed.Uses(e.spelled) {
			r.notice(e.line, "the formula of %s does not use %s, so it has no effect", l.Name, e.spelled)
		}
	}
	return nil
}

// numberLike matches what was meant as a number, though it may be none.
var numberLike = safetext.Pattern(`^\s*[+−–-]?(?:[\d.,\s]*(?:[eE][+−–-]?\d+)?|NaN|Inf)\s*$`)

// isDefinition reports whether a parameter's text is a formula, and no number.
func isDefinition(text string) bool {
	_, err := numeral.Parse(text)
	return err != nil && !numberLike().MatchString(text)
}

// checkParameter returns why an entry cannot be a formula's parameter, after those with some names.
func checkParameter(e entry, earlier []string) error {
	_, isParameter := setup.Lookup(e.key)
	switch {
	case isParameter || formula.Reserved(e.spelled) || builtInName().MatchString(e.key):
		return e.errorf("%s is a built-in name, so a parameter of a law cannot take it; rename it, "+
			"or move it to the table where it belongs", e.key)
	case !keyName().MatchString(e.spelled) || len(e.spelled) > maxNameLength:
		return e.errorf("%q cannot name a parameter; use up to %d letters, digits and _, starting with a letter",
			safetext.Excerpt(e.spelled), maxNameLength)
	case slices.Contains(earlier, e.spelled):
		return e.errorf("%s is given twice", e.spelled)
	case len(earlier) == maxLawKeys:
		return e.errorf("too many parameters; a law has at most %d", maxLawKeys)
	case e.scalar == nil:
		return e.errorf("%s is not a key of a law, so it is a parameter, and takes one number; "+
			"the nearest key is %s", e.spelled, setup.Nearest(e.key, []string{"force", "energy", "table", "range"}))
	}
	return nil
}
