package setup

import (
	"errors"
	"maps"
	"slices"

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
			_, isParameter := Lookup(name)
			if isParameter || new(Layer).keys()[name] != nil {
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
	return e.errorf("unknown key %q; the nearest known key here is %s", safetext.Excerpt(e.key), Nearest(e.key, known))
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
		*to, err = Choose(what, text, choices)
		return err
	})
}

// anyNumber reads a number of either sign.
func anyNumber(name string, to *float64) func(entry) error {
	return number(Parameter{Name: name, Min: -maxScale, Max: maxScale}, to)
}

func number(p Parameter, to *float64) func(entry) error {
	return scalar(func(text string) (err error) {
		*to, err = p.Parse(text)
		return err
	})
}
