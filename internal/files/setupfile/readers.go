package setupfile

import (
	"errors"
	"maps"
	"slices"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

// readers holds the reader of each key that a table may have.
type readers map[string]func(entry) error

// readLater accepts a key whose meaning depends on others.
func readLater(entry) error { return nil }

func (r readers) read(t *table) error {
	seen := map[string]entry{}
	for _, e := range t.entries {
		name := canonical(e.key)
		read, known := r[name]
		if !known {
			_, isParameter := setup.Lookup(name)
			if isParameter || layerKeys(new(setup.Layer))[name] != nil {
				return e.errorf("%s is not a key of this table; move it above the first table", e.key)
			}
			return unknownKey(e, slices.Collect(maps.Keys(r)))
		}
		if first, twice := seen[name]; twice {
			return e.repeats(first)
		}
		seen[name] = e
		if err := read(e); err != nil {
			return err
		}
	}
	return nil
}

func unknownKey(e entry, known []string) error {
	slices.Sort(known)
	return e.errorf("unknown key %q; the nearest known key here is %s", safetext.Excerpt(e.key), setup.Nearest(e.key, known))
}

func (e entry) repeats(first entry) error {
	return e.errorf("%s repeats %s on line %d", e.key, first.key, first.line)
}

func scalar(read func(text string) error) func(entry) error {
	return func(e entry) error {
		if e.list != nil {
			return e.errorf("%s is a list; give it one value", e.key)
		}
		err := errors.New("this key takes one value")
		if e.scalar != nil {
			err = read(*e.scalar)
		}
		if err != nil {
			return e.errorf("%s: %w", e.key, err)
		}
		return nil
	}
}

func choice[T ~string](what string, to *T, choices []T) func(entry) error {
	return scalar(func(text string) (err error) {
		*to, err = setup.Choose(what, text, choices)
		return err
	})
}

func anyText(to *string) func(entry) error {
	return scalar(func(text string) error {
		*to = text
		return nil
	})
}

// anyNumber reads a number of either sign.
func anyNumber(name string, to *float64) func(entry) error {
	return numberOf(setup.Parameter{Name: name, Min: -setup.MaxScale, Max: setup.MaxScale}, to)
}

func numberOf(p setup.Parameter, to *float64) func(entry) error {
	return scalar(func(text string) (err error) {
		*to, err = p.Parse(text)
		return err
	})
}

// under returns the parser of a number that may carry a unit.
func under(m measure.System, p setup.Parameter) setup.Parser {
	return func(text string) (float64, error) { return p.ParseUnder(m, text) }
}

// SetASCII reads the ascii setting, which is true or false.
func (f *File) SetASCII(text string) (err error) {
	f.ASCII, err = parseSwitch(text)
	return err
}

func parseSwitch(text string) (*bool, error) {
	on, err := setup.Choose("value", text, []string{"true", "false"})
	return new(on == "true"), err
}

// cells collects the numbers of one table. Each may have two keys, of which the table gives one.
type cells struct {
	values map[string]float64
	from   map[string]string // the key that gave each
}

func (c *cells) reader(name string, parse setup.Parser) func(entry) error {
	return func(e entry) error {
		switch first, given := c.from[name]; {
		case given && first == e.key:
			return e.errorf("%s is given twice", name)
		case given:
			return e.errorf("%s and %s give the same quantity; keep one of them", first, e.key)
		case c.from == nil:
			c.values, c.from = map[string]float64{}, map[string]string{}
		}
		c.from[name] = e.key
		return scalar(func(text string) (err error) {
			c.values[name], err = parse(text)
			return err
		})(e)
	}
}
