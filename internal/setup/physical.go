package setup

import (
	"fmt"

	"snapscope/truss"
)

// The range of l0, m and k1s, within which every derived unit stays finite.
const minScale, maxScale = 1e-30, 1e30

type scaleKey struct {
	key, unit string
	value     *float64
}

func scaleKeys(s *truss.Scale) []scaleKey {
	return []scaleKey{{"l0", "m", &s.L0}, {"m", "kg", &s.M}, {"k1s", "N/m", &s.K1s}}
}

// readPhysical sets the scale, and the parameters that the table gives in SI units.
func (f *File) readPhysical(t *table) error {
	keys := readers{}
	for _, q := range scaleKeys(&f.Scale) {
		keys[q.key] = scalar(func(text string) (err error) {
			if *q.value, err = ParseNumber(text); err == nil && (*q.value < minScale || *q.value > maxScale) {
				err = fmt.Errorf("%s is out of range; it accepts %s to %s %s", Format(*q.value), Format(minScale), Format(maxScale), q.unit)
			}
			return err
		})
	}
	var conversions []func() error
	for _, p := range Parameters {
		if p.Physical != "" {
			keys[p.Physical] = func(e entry) error {
				conversions = append(conversions, func() error { return scalar(f.converter(p))(e) })
				return nil
			}
		}
	}
	if err := keys.read(t); err != nil {
		return err
	}
	for _, q := range scaleKeys(&f.Scale) {
		if *q.value == 0 {
			return fmt.Errorf("line %d: [physical] lacks %s (in %s); l0, m and k1s set the units", t.line, q.key, q.unit)
		}
	}
	for _, convert := range conversions {
		if err := convert(); err != nil {
			return err
		}
	}
	return nil
}

func (f *File) converter(p *Parameter) func(string) error {
	return func(text string) error {
		if _, given := f.Values[p]; given {
			return fmt.Errorf("physical.%s and %s give the same quantity; keep one of them", p.Physical, p.Name)
		}
		si, err := ParseNumber(text)
		if err != nil {
			return err
		}
		unit := p.toSI(f.Scale)
		value := Round(si/unit, 15)
		if p.check(value) != nil {
			return fmt.Errorf("%s %s makes %s = %s, outside %s; with this scale it accepts %s to %s %s",
				Format(si), p.Unit, p.Name, Short(value), p.Range(), Short(p.Min*unit), Short(p.Max*unit), p.Unit)
		}
		f.Set(p, value)
		return nil
	}
}
