package setupfile

import (
	"fmt"
	"slices"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

type scaleKey struct {
	key, unit string
	value     *float64
}

func scaleKeys(s *truss.Scale) []scaleKey {
	return []scaleKey{{"l0", "m", &s.L0}, {"m", "kg", &s.M}, {"k1s", "N/m", &s.K1s}}
}

func (q scaleKey) parse(text string) (err error) {
	*q.value, err = measure.ParseIn(q.unit, text)
	if err == nil && (*q.value < setup.MinScale || *q.value > setup.MaxScale) {
		return fmt.Errorf("%s is out of range; it accepts %s to %s %s",
			numeral.Format(*q.value), numeral.Format(setup.MinScale), numeral.Format(setup.MaxScale), q.unit)
	}
	return err
}

// readPhysical sets the scale, and the parameters that the [physical] table gives in SI units.
func (f *File) readPhysical(root *table) error {
	physical, given := root.find("physical")
	if !given {
		return nil
	}
	t := physical.table
	if t == nil {
		return physical.errorf("physical must be a table, written [physical]")
	}
	keys := readers{}
	scale := scaleKeys(&f.Scale)
	for _, q := range scale {
		keys[q.key] = scalar(q.parse)
	}
	var conversions []func() error
	for _, p := range parametersIn(t) {
		if p.Physical != "" {
			keys[p.Physical] = func(e entry) error {
				conversions = append(conversions, func() error { return scalar(f.converter(root, p))(e) })
				return nil
			}
		}
	}
	if err := keys.read(t); err != nil {
		return err
	}
	if ks, given := firstStiffness(root); given && f.Scale.K1s == 0 {
		if err := keys["k1s"](ks); err != nil {
			return err
		}
	}
	for _, q := range scale {
		if *q.value == 0 {
			return t.errorf("[physical] lacks %s (in %s); l0, m and k1s set the units", q.key, q.unit)
		}
	}
	for _, convert := range conversions {
		if err := convert(); err != nil {
			return err
		}
	}
	return nil
}

// firstStiffness finds the ks of the first [[unit]], which may stand for k1s.
func firstStiffness(root *table) (entry, bool) {
	if units, _ := root.find("unit"); len(units.tables) > 0 {
		return units.tables[0].find("ks")
	}
	return entry{}, false
}

func (f *File) converter(root *table, p *setup.Parameter) func(string) error {
	return func(text string) error {
		if _, given := root.find(p.Name); given {
			return fmt.Errorf("physical.%s and %s give the same quantity; keep one of them", p.Physical, p.Name)
		}
		value, err := p.ParseIn(p.SI(f.Scale), text)
		f.Set(p, value)
		return err
	}
}

// parametersIn returns the [setup.Flags], and those of further units that t names.
func parametersIn(t *table) []*setup.Parameter {
	all := slices.Clone(setup.Flags)
	for _, e := range t.entries {
		if p, ok := setup.Lookup(e.key); ok && !p.HasFlag() {
			all = append(all, p)
		}
	}
	return all
}
