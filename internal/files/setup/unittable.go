package setup

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/truss"
)

// relative ends the key of a unit's stiffness that is dimensionless even under [physical].
const relative = "_relative"

func readUnits(tables []*table, laws []Law, scale truss.Scale) (units []unitSpec, err error) {
	for _, t := range tables {
		var (
			unit  unitSpec
			count int
		)
		if _, hasLaw := t.find("law"); hasLaw {
			unit, count, err = readLawUnit(t, len(units)+1, laws)
		} else {
			unit, count, err = readTruss(t, len(units)+1, laws, scale)
		}
		if err != nil {
			return nil, err
		}
		if len(units)+count > truss.MaxUnits {
			return nil, blame(t, "count", fmt.Errorf("this makes %d units; an assembly has at most %d",
				len(units)+count, truss.MaxUnits))
		}
		units = append(units, slices.Repeat([]unitSpec{unit}, count)...)
	}
	if units != nil && allTrusses(units) && units[0].truss[ksColumn] != 1 {
		key := "ks"
		if _, given := tables[0].find(key); !given {
			key += relative
		}
		return nil, blame(tables[0], key, firstStiffnessError(scale))
	}
	return units, nil
}

// unitReaders returns the readers of the keys that any unit has, and gives those their defaults.
func unitReaders(m *mount, count *int) readers {
	*m = usualMount
	*count = 1
	keys := readers{"law": readLater, "count": scalar(func(text string) (err error) {
		*count, err = numeral.ParseCount("count", text, truss.MaxUnits)
		return err
	})}
	for column, p := range mountKeys {
		keys[p.Name] = number(p, &m[column])
	}
	return keys
}

func readTruss(t *table, number int, laws []Law, scale truss.Scale) (unit unitSpec, count int, err error) {
	keys := unitReaders(&unit.mount, &count)
	c := cells{row: row{ksColumn: 1}}
	for column, p := range unitKeys {
		keys[p.Name] = c.reader(column, p.Parse)
		if scale != (truss.Scale{}) && p.toSI != nil {
			keys[p.Name+relative] = keys[p.Name]
			keys[p.Name] = c.reader(column, func(text string) (float64, error) {
				return p.parseIn(p.toSI(scale), text)
			})
		}
	}
	err = keys.read(t)
	switch {
	case len(laws) > 0 && c.from == [3]string{} && !slices.ContainsFunc(t.entries, isTrussKey):
		err = t.errorf("unit %d lacks law, as in law = %q, or else a truss's kt and alpha", number, laws[0].Name)
	case err != nil:
	case c.from[alphaColumn] == "":
		err = t.errorf("unit %d lacks alpha, its stress-free angle, from %s", number, Alpha1.Range())
	case c.from[ktColumn] == "":
		err = t.errorf("unit %d lacks kt, its torsional stiffness", number)
	}
	unit.truss = c.row
	return unit, count, err
}

func isTrussKey(e entry) bool {
	return slices.ContainsFunc(unitKeys[:], func(p Parameter) bool { return p.Name == e.key })
}

func readLawUnit(t *table, number int, laws []Law) (unit unitSpec, count int, err error) {
	named, _ := t.find("law")
	err = scalar(func(text string) error {
		unit.law = strings.ToLower(strings.TrimSpace(text))
		if findLaw(laws, unit.law) == noLaw {
			return unknownLaw(text, laws)
		}
		return nil
	})(named)
	if err != nil {
		return unit, 0, err
	}
	if err := unit.suits(laws); err != nil {
		return unit, 0, named.errorf("unit %d: %w", number, err)
	}
	law := laws[findLaw(laws, unit.law)]
	keys := unitReaders(&unit.mount, &count)
	own, rest := t.split(func(e entry) bool { return law.column(e.spelled) >= 0 })
	for _, e := range own.entries {
		key := law.Keys[law.column(e.spelled)]
		if _, twice := unit.own[key]; twice {
			return unit, 0, e.errorf("%s is given twice", key)
		}
		var value float64
		if err := anyNumber(key, &value)(e); err != nil {
			return unit, 0, err
		}
		unit.set(key, value)
	}
	for _, key := range law.Keys {
		keys[key] = readLater // so that a wrong key can be told the nearest
	}
	err = keys.read(rest)
	return unit, count, err
}

func firstStiffnessError(scale truss.Scale) error {
	if scale != (truss.Scale{}) {
		return fmt.Errorf("ks of unit 1 differs from k1s = %s N/m; with [physical], ks is in N/m", numeral.Format(scale.K1s))
	}
	return fmt.Errorf("ks of unit 1 must be 1, since stiffnesses are relative to it; for N/m, add a [physical] table")
}
