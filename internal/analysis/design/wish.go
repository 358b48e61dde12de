package design

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/si"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// How well a wish is met.
const (
	NumberTolerance = 1e-3 // relative
	DeltaTolerance  = 1e-5 // of a Δ, and of a number that is wished to be 0, as a share of [setup.Structure.DeltaScale]
	// Robustness is the relative change in any one free parameter that an outcome survives.
	Robustness = 0.01
)

// Wish is a value for a field of a study, or a bound on it. Make one with [ParseWish].
type Wish struct {
	Want     study.Field // a number, or as text an outcome: an order, a state or a pathway
	Relation Relation
	// Truth is the field that was wished to be true or false, if Want is the number that decides it.
	Truth study.Field

	study      *study.Study
	conditions setup.Layer
	at         string      // the conditions as text
	order      truss.Order // if one is wanted
}

var (
	conditionsStart = safetext.Pattern(`(?i)\sat(\s|$)`)
	spacedEquals    = safetext.Pattern(`\s*=\s*`)
	condition       = safetext.Pattern(`(?:,\d|[^,\s])+`)
	arrows          = strings.NewReplacer("→", "", "-", "", ">", "", " ", "")
)

// ParseWish reads FIELD=VALUE or a bound such as FIELD<VALUE, and after " at " any conditions NAME=VALUE, for the assembly of s.
func ParseWish(text string, s setup.Setup) (Wish, error) {
	parts := conditionsStart().Split(spacedEquals().ReplaceAllString(strings.TrimSpace(text), "="), 2)
	name, relation, value, ok := cutRelation(parts[0])
	if !ok {
		return Wish{}, errors.New("it is not of the form FIELD=VALUE, as in rate_simulated=5e-4, nor a bound")
	}
	w := Wish{Relation: relation}
	err := w.setField(strings.ToLower(name), s)
	if err == nil {
		err = w.setValue(strings.TrimSpace(value), s)
	}
	if err == nil && len(parts) > 1 {
		err = w.setConditions(parts[1], s)
	}
	return w, err
}

func (w *Wish) setField(name string, s setup.Setup) error {
	var found bool
	w.study, w.Want, found = study.Giving(name, s)
	if found && wishable(w.Want) {
		w.Want.Exists = true
		return nil
	}
	if found && !w.Want.Spec.Diagnostic {
		return fmt.Errorf("%s is a word that a search cannot steer by; wish for a number, or put a bound on one", name)
	}
	if found {
		return fmt.Errorf("%s tells how far a result can be trusted, and cannot be wished for", name)
	}
	if _, ok := s.Lookup(name); ok {
		return fmt.Errorf("%s is a parameter, not a result; free it, or give it after \"at\"", name)
	}
	switch lacking := study.Lacking(name, s); {
	case lacking&study.TwoUnits != 0 && strings.HasSuffix(name, "pathway"):
		return study.Require(name, s.Structure, setup.Plane, strings.Replace(name, "pathway", "order", 1))
	case lacking == study.Arches:
		return fmt.Errorf("%s tells of an arch, and the setup has none", name)
	case lacking == study.Scaled && s.Shows(setup.Walls):
		return fmt.Errorf("%s is in SI units, which need a setup file with a [physical] table", name)
	}
	var names []string
	for _, kind := range study.Studies {
		for _, f := range kind.Results(s) {
			if wishable(f) && kind.Check(s.Driven()) == nil {
				names = append(names, f.Name)
			}
		}
	}
	return fmt.Errorf("%q is no result of curve, run, folds, critical or drive for %s; the nearest is %s",
		safetext.Excerpt(name), s.Size(), setup.Nearest(name, names))
}

// wishable reports whether a search can steer by a field: it is a number or an outcome, and tells of the setup.
func wishable(f study.Field) bool {
	return !f.Spec.Diagnostic && f.Kind != study.TextKind && (f.Kind != study.BoolKind || f.Spec.TrueBelowZero != "")
}

func (w *Wish) setValue(text string, s setup.Setup) (err error) {
	if w.IsBound() && w.Want.Kind != study.NumberKind {
		return fmt.Errorf("%s is no number, so it takes = and no bound", w.Want.Name)
	}
	switch units := s.Units(); w.Want.Kind {
	case study.NumberKind:
		w.Want.Number, err = parseNumber(text, w.Want.Spec, s)
	case study.BoolKind:
		err = w.setTruth(text, s)
	case study.StateKind:
		var state truss.Signs
		state, err = ParseState(text, units)
		w.Want.Text = string(state)
	case study.OrderKind:
		w.order, err = parseOrder(text, units)
		w.Want.Text = w.order.String()
	default:
		w.Want.Text = arrows.Replace(strings.ToUpper(text))
		w.order = pathwayOrders[truss.Pathway(w.Want.Text)]
		if w.order == nil {
			return fmt.Errorf("%q is not a pathway; choose from ABD, AD and ACD", safetext.Excerpt(text))
		}
	}
	return err
}

// parseNumber reads a value of a field, which may carry a unit.
func parseNumber(text string, field *study.Spec, s setup.Setup) (float64, error) {
	switch {
	case field.SI:
		return measure.ParseIn(field.Dimension.Unit(), text)
	case field.Dimension == measure.Pure:
		return numeral.ParseShare(text)
	}
	return s.Measures().Parse(text, field.Dimension)
}

var pathwayOrders = map[truss.Pathway]truss.Order{truss.ABD: {{0}, {1}}, truss.AD: {{0, 1}}, truss.ACD: {{1}, {0}}}

func parseOrder(text string, units int) (order truss.Order, err error) {
	err = fmt.Errorf("%q is not an order; name each unit from 1 to %d once, with > between them, "+
		"or + if they snap together, and in a shell put the wish in quotes", safetext.Excerpt(text), units)
	seen := map[int]bool{}
	for part := range strings.SplitSeq(text, ">") {
		var group []int
		for name := range strings.SplitSeq(part, "+") {
			unit, _ := strconv.Atoi(strings.TrimSpace(name)) // 0 if it is no number
			if unit < 1 || unit > units || seen[unit] {
				return nil, err
			}
			seen[unit] = true
			group = append(group, unit-1)
		}
		slices.Sort(group)
		order = append(order, group)
	}
	if len(seen) < units {
		return nil, err
	}
	return order, nil
}

func (w *Wish) setConditions(text string, s setup.Setup) error {
	var items []string
	for _, word := range condition().FindAllString(text, -1) {
		if last := len(items) - 1; last >= 0 && si.Known(word) { // as in rate=2 mm/s
			items[last] += word
		} else {
			items = append(items, word)
		}
	}
	if len(items) == 0 {
		return errors.New("no condition follows \"at\"; write one as in rate=1e-4")
	}
	for _, item := range items {
		if err := w.setCondition(item, s); err != nil {
			return err
		}
	}
	w.at = safetext.Text(strings.Join(items, " "))
	return nil
}

func (w *Wish) setCondition(text string, s setup.Setup) (err error) {
	name, choice, _ := strings.Cut(strings.ToLower(text), "=")
	switch name {
	case "criterion":
		w.conditions.Criterion, err = setup.Choose(name, choice, setup.Criteria)
		return err
	case "potential":
		w.conditions.Potential, err = setup.Choose(name, choice, setup.Potentials)
		return err
	}
	p, value, err := s.ParseAssignment(text)
	if err != nil {
		return err
	}
	if _, given := w.conditions.Values[p]; given {
		return fmt.Errorf("%s is given twice", p.Name)
	}
	w.conditions.Set(p, value)
	return s.Has(p)
}

// String returns the wish as [ParseWish] reads it.
func (w Wish) String() string {
	name, relation, value := w.parts()
	return name + string(relation) + value
}

// Subject returns the wish's field, and in words what that is to be, as in "below 0.01".
func (w Wish) Subject() (name, wanted string) {
	name, relation, value := w.parts()
	return name, strings.TrimSpace(relation.Words() + " " + value)
}

func (w Wish) parts() (name string, r Relation, value string) {
	name, r, value = w.Want.Name, w.Relation, w.Want.Text
	if w.Truth.Exists {
		name, r, value = w.Truth.Name, Equal, w.Truth.Text
	} else if !w.IsOutcome() {
		value = numeral.Format(w.Want.Number)
	}
	if w.at != "" {
		value += " at " + w.at
	}
	return name, r, value
}

// IsOutcome reports whether the wish is for an order, a state or a pathway.
func (w Wish) IsOutcome() bool { return w.Want.Kind != study.NumberKind }

// Over returns s under the wish's conditions.
func (w Wish) Over(s setup.Setup) setup.Setup { return w.conditions.Over(s) }

// dependsOn reports whether a parameter of s can change the wish's field.
func (w Wish) dependsOn(p *setup.Parameter, s setup.Setup) bool {
	_, fixed := w.conditions.Values[p]
	return !fixed && slices.Contains(w.study.Inputs(s), p)
}
