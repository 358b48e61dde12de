package setupfile

import (
	"cmp"
	"strings"

	"snapscope/internal/files/setup"
)

// readScatter reads the key scatter: a table of names, or one value for all parts.
func readScatter(l *setup.Layer, t *table, base setup.Setup) error {
	e, given := t.find("scatter")
	if !given {
		return nil
	}
	s := l.Over(base)
	var read func(e entry, name string) error
	read = func(e entry, name string) error {
		if e.table == nil {
			return scalar(func(text string) error {
				entry, err := s.ScatterOf(cmp.Or(name, setup.AllParts), text)
				l.Scatter = append(l.Scatter, entry)
				return err
			})(e)
		}
		for _, inner := range e.table.entries { // TOML takes mass.2 for a table
			if err := read(inner, strings.TrimPrefix(name+"."+inner.spelled, ".")); err != nil {
				return err
			}
		}
		return nil
	}
	return read(e, "")
}

func (w *writer) scatter(entries []setup.ScatterEntry, prefix string) {
	if len(entries) > 0 {
		w.table(prefix + "scatter")
	}
	for _, e := range entries {
		w.text(e.Name, e.Size())
	}
}
