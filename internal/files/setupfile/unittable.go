package setupfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// relative ends the key of a unit's stiffness that is dimensionless even under [physical].
const relative = "_relative"

func readUnits(tables []*table, laws []setup.Law, m measure.System) (units []setup.UnitSpec, err error) {
	for _, t := range tables {
		unit, count, err := readUnit(t, len(units)+1, laws, m)
		if err != nil {
			return nil, err
		}
		if len(units)+count > truss.MaxUnits {
			return nil, blame(t, "count", fmt.Errorf("this makes %d units; an assembly has at most %d",
				len(units)+count, truss.MaxUnits))
		}
		units = append(units, slices.Repeat([]setup.UnitSpec{unit}, count)...)
	}
	if units != nil && setup.AllTrusses(units) && units[0].Truss().Ks != 1 {
		key := "ks"
		if _, given := tables[0].find(key); !given {
			key += relative
		}
		return nil, blame(tables[0], key, firstStiffnessError(m.Scale))
	}
	return units, nil
}

func readUnit(t *table, number int, laws []setup.Law, m measure.System) (unit setup.UnitSpec, count int, err error) {
	law, err := lawOfUnit(t, number, laws)
	if err != nil {
		return unit, 0, err
	}
	unit, count = law.NewUnit(), 1
	keys := readers{"law": readLater, "count": scalar(func(text string) (err error) {
		count, err = numeral.ParseCount("count", text, truss.MaxUnits)
		return err
	})}
	for column, key := range setup.MountKeys {
		key.Min = min(key.Min, unit.Mount[column])
		keys[key.Name] = scalar(func(text string) (err error) {
			unit.Mount[column], err = key.ParseUnder(m, text)
			return err
		})
	}
	own, err := readKeys(t, law, m, keys)
	if err != nil {
		return unit, 0, err
	}
	unit.Own = setup.ValuesOf(own)
	if law == setup.Truss {
		unit.Own, err = wholeTruss(t, number, unit)
	}
	return unit, count, err
}

// lawOfUnit returns the law that a [[unit]] table names, or the truss.
func lawOfUnit(t *table, number int, laws []setup.Law) (law setup.Law, err error) {
	named, given := t.find("law")
	if !given {
		ofTruss := func(e entry) bool { return setup.Truss.Key(strings.TrimSuffix(e.key, relative)) != nil }
		if len(laws) > 0 && !slices.ContainsFunc(t.entries, ofTruss) {
			return law, t.errorf("unit %d lacks law, as in law = %q, or else a truss's kt and alpha", number, laws[0].Name)
		}
		return setup.Truss, nil
	}
	err = scalar(func(text string) (err error) {
		law, err = setup.ChooseLaw(laws, text)
		return err
	})(named)
	if err != nil {
		return law, err
	}
	if err := (setup.UnitSpec{Law: law.Name}).Suits(law); err != nil {
		return law, named.errorf("unit %d: %w", number, err)
	}
	return law, nil
}

// readKeys reads the values that a table gives to the keys of a law, and all else by other readers.
// Under a scale, a key that has a unit is in that unit.
func readKeys(t *table, law setup.Law, m measure.System, others readers) (map[string]float64, error) {
	var numbers cells
	own := readers{}
	for _, key := range law.Keys() {
		if _, measured := law.Measurement(); measured {
			key.Min = -setup.MaxScale // format 3 lets a unit's own scale be anything
		}
		own[key.Name] = numbers.reader(key.Name, under(m, key.Parameter))
		if m.Scale != (truss.Scale{}) && key.Unit != "" {
			others[key.Name+relative] = own[key.Name]
			own[key.Name] = numbers.reader(key.Name, func(text string) (float64, error) {
				return key.ParseIn(key.SI(m.Scale), text)
			})
		}
		others[key.Name] = readLater // so that a wrong key can be told the nearest
	}
	given, rest := t.split(func(e entry) bool { return law.Key(e.spelled) != nil })
	for _, e := range rest.entries {
		if err := law.Derived(e.spelled); err != nil {
			return nil, e.errorf("%w", err)
		}
	}
	for _, e := range given.entries {
		if err := own[law.Key(e.spelled).Name](e); err != nil {
			return nil, err
		}
	}
	err := others.read(rest)
	return numbers.values, err
}

// wholeTruss returns all three values of a truss, which has no law's table to fall back on.
func wholeTruss(t *table, number int, unit setup.UnitSpec) (setup.Values, error) {
	u := unit.Truss()
	switch {
	case u.Alpha == 0:
		return unit.Own, t.errorf("unit %d lacks alpha, its stress-free angle, from %s", number, setup.Alpha1.Range())
	case u.Kt == 0:
		return unit.Own, t.errorf("unit %d lacks kt, its torsional stiffness", number)
	}
	return unit.Own.With("ks", setup.Truss.Value(unit.Own, "ks")), nil
}

func firstStiffnessError(scale truss.Scale) error {
	if scale != (truss.Scale{}) {
		return fmt.Errorf("ks of unit 1 differs from k1s = %s N/m; with [physical], ks is in N/m", numeral.Format(scale.K1s))
	}
	return errors.New("ks of unit 1 must be 1, since stiffnesses are relative to it; for N/m, add a [physical] table")
}

func (w *writer) units(units []setup.UnitSpec, laws []setup.Law, prefix string) {
	for i := 0; i < len(units); {
		count := 1
		for i+count < len(units) && units[i+count] == units[i] {
			count++
		}
		w.header(prefix + "unit")
		w.unit(units[i], laws)
		w.number("count", float64(count), 1)
		i += count
	}
}

func (w *writer) unit(u setup.UnitSpec, laws []setup.Law) {
	w.text("law", u.Law)
	if u.Law == "" {
		for _, key := range setup.Truss.Keys() {
			w.scaled(key.Parameter, setup.Truss.Value(u.Own, key.Name))
		}
	} else {
		for key, value := range u.Own.All() {
			w.line(key, numeral.Format(value))
		}
	}
	usual := setup.UsualMount()
	if law, found := setup.FindLaw(laws, u.Law); found {
		usual = law.NewUnit().Mount
	}
	for column, key := range setup.MountKeys {
		w.number(key.Name, u.Mount[column], usual[column])
	}
}

// scaled writes a value in SI units if there is a scale, unless it would not be read back exactly.
func (w *writer) scaled(p setup.Parameter, value float64) {
	key, text := p.Name, numeral.Format(value)
	if w.scale != (truss.Scale{}) && p.Unit != "" {
		si := numeral.Digits(value*p.SI(w.scale), numeral.ExactDigits)
		if back, err := p.ParseIn(p.SI(w.scale), si); err == nil && back == value {
			text = si
		} else {
			key += relative
		}
	}
	w.line(key, text)
}
