package setup

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// latestVersion is the newest format. Every earlier one must stay readable.
const latestVersion = 2

// File is a setup file.
type File struct {
	Layer
	Scale truss.Scale
	Theme Theme
	ASCII *bool
	Steps []Step

	Notices []Notice // the doubts that reading it left
}

// Load reads a setup file.
func Load(path string) (File, error) {
	text, err := Read(path)
	if err != nil {
		return File{}, err
	}
	f, err := Parse(text.Content)
	if err != nil {
		for _, n := range text.Notices {
			err = fmt.Errorf("%w (%s)", err, n.Text)
		}
		return File{}, fmt.Errorf("%s, %w", path, err)
	}
	for i := range f.Notices {
		f.Notices[i].Path = path
	}
	f.Notices = append(text.Notices, f.Notices...)
	return f, nil
}

// Parse reads the text of a setup file. Its errors begin with a line number.
func Parse(text string) (f File, err error) {
	root, notices, err := parseDocument(text)
	if err != nil {
		return f, err
	}
	f.Notices = notices
	// A later format may have keys that this one does not know, so its version comes first.
	if e, ok := root.find("version"); ok {
		if err := scalar(checkVersion)(e); err != nil {
			return f, err
		}
	}
	keys := f.keys(root)
	keys["version"] = scalar(checkVersion)
	keys["theme"] = choice("theme", &f.Theme, Themes)
	keys["ascii"] = scalar(f.SetASCII)
	keys["physical"], keys["step"] = readLater, readLater
	if err := keys.read(root); err != nil {
		return f, err
	}
	if err := f.readPhysical(root); err != nil {
		return f, err
	}
	base := Default(f.Preset)
	base.Scale = f.Scale
	if err := f.readLists(root, base); err != nil {
		return f, err
	}
	if key, err := f.misfit(base); err != nil {
		return f, blame(root, key, err)
	}
	f.Steps, err = readSteps(root, f.Over(base))
	return f, err
}

// blame puts an error on the line of a key of t, or of its [physical] table.
func blame(t *table, key string, err error) error {
	if e, ok := t.find(key); ok {
		return e.errorf("%w", err)
	}
	if physical, ok := t.find("physical"); ok {
		return blame(physical.table, key, err)
	}
	return t.errorf("%w", err)
}

func checkVersion(text string) error {
	if _, err := ParseCount("version", text, latestVersion); err != nil {
		return fmt.Errorf("%q is not a format that this snapscope reads; it reads versions 1 and %d",
			safetext.Excerpt(text), latestVersion)
	}
	return nil
}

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
			if _, general := new(Layer).keys(t)[name]; general {
				return e.errorf("%s is not a key of this table; move it above the first table", e.key)
			}
			nearest := Nearest(e.key, slices.Sorted(maps.Keys(r)))
			return e.errorf("unknown key %q; the nearest known key here is %s", safetext.Excerpt(e.key), nearest)
		}
		if first, twice := seen[name]; twice {
			return e.errorf("%s repeats %s on line %d", e.key, first.key, first.line)
		}
		seen[name] = e
		if err := read(e); err != nil {
			return err
		}
	}
	return nil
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

// parametersIn returns the [Flags], and those of further units that t names.
func parametersIn(t *table) []*Parameter {
	all := slices.Clone(Flags)
	for _, e := range t.entries {
		if p, ok := Lookup(e.key); ok && !p.HasFlag() {
			all = append(all, p)
		}
	}
	return all
}

// keys returns the readers of what a file and a step both may have.
func (l *Layer) keys(t *table) readers {
	keys := readers{
		"preset":    choice("preset", &l.Preset, Presets),
		"links":     choice("kind of links", &l.Links, LinkChoices),
		"potential": choice("potential", &l.Potential, Potentials),
		"criterion": choice("criterion", &l.Criterion, Criteria),
		"view":      choice("view", &l.View, Views),
		"unit":      readLater, "spring": readLater, "leg": readLater,
	}
	for _, p := range parametersIn(t) {
		keys[p.Name] = scalar(func(text string) error {
			value, err := p.Parse(text)
			l.Set(p, value)
			return err
		})
	}
	return keys
}
