package setup

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"snapscope/internal/plain"
	"snapscope/truss"
)

// fileVersion is the format that is written. Every earlier one must stay readable.
const fileVersion = 1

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
	for _, e := range root.entries {
		if e.key == "version" {
			if err := scalar(checkVersion)(e); err != nil {
				return f, err
			}
		}
	}
	var physical *table
	keys := layerKeys(&f.Layer)
	keys["version"] = scalar(checkVersion)
	keys["theme"] = choice("theme", &f.Theme, Themes)
	keys["ascii"] = scalar(f.SetASCII)
	keys["physical"] = func(e entry) error {
		if physical = e.table; physical == nil {
			return e.errorf("physical must be a table, written [physical]")
		}
		return nil
	}
	keys["step"] = func(e entry) (err error) {
		f.Steps, err = readSteps(e)
		return err
	}
	if err = keys.read(root); err == nil && physical != nil {
		err = f.readPhysical(physical)
	}
	return f, err
}

func checkVersion(text string) error {
	if v, err := ParseNumber(text); err != nil || v != fileVersion {
		return fmt.Errorf("%q is not a format that this snapscope reads; it reads version %d", plain.Excerpt(text), fileVersion)
	}
	return nil
}

// readers holds the reader of each key that a table may have.
type readers map[string]func(entry) error

func (r readers) read(t *table) error {
	seen := map[string]entry{}
	for _, e := range t.entries {
		name := e.key
		if p, ok := Lookup(name); ok {
			name = p.Name
		}
		read, known := r[name]
		if !known {
			if _, general := layerKeys(&Layer{})[name]; general {
				return e.errorf("%s is not a key of this table; move it above the first table", e.key)
			}
			return e.errorf("unknown key %q; the nearest known key here is %s", plain.Excerpt(e.key), Nearest(e.key, slices.Sorted(maps.Keys(r))))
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

func layerKeys(l *Layer) readers {
	keys := readers{
		"preset":    choice("preset", &l.Preset, Presets),
		"potential": choice("potential", &l.Potential, Potentials),
		"criterion": choice("criterion", &l.Criterion, Criteria),
		"view":      choice("view", &l.View, Views),
	}
	for _, p := range Parameters {
		keys[p.Name] = scalar(func(text string) error {
			value, err := p.Parse(text)
			l.Set(p, value)
			return err
		})
	}
	return keys
}

// Capture returns the file with its parameters and view replaced, and all else kept.
func (f File) Capture(s Setup, view View) File {
	f.Layer = Layer{Preset: s.Preset, Potential: s.Potential, Criterion: s.Criterion, View: view}
	for _, p := range Parameters {
		f.Set(p, p.Get(s.Release))
	}
	f.Scale = s.Scale
	return f
}

// Encode returns the file as TOML that [Parse] reads back exactly. Parameters are
// written dimensionless, since dividing by a scale would round them.
func (f File) Encode() []byte {
	var w writer
	w.line("version", strconv.Itoa(fileVersion))
	w.layer(f.Layer)
	w.text("theme", string(f.Theme))
	if f.ASCII != nil {
		w.line("ascii", strconv.FormatBool(*f.ASCII))
	}
	if f.Scale != (truss.Scale{}) {
		w = append(w, "\n[physical]\n"...)
		for _, q := range scaleKeys(&f.Scale) {
			w.line(q.key, Format(*q.value))
		}
	}
	for _, step := range f.Steps {
		w = append(w, "\n[[step]]\n"...)
		w.text("title", step.Title)
		w.text("text", step.Text)
		if step.Slider != nil {
			w.text("slider", step.Slider.Name)
		}
		w.layer(step.Layer)
	}
	return w
}

type writer []byte

func (w *writer) line(key, value string) { *w = fmt.Appendf(*w, "%s = %s\n", key, value) }

func (w *writer) text(key, value string) {
	if value != "" {
		w.line(key, quote(value))
	}
}

func (w *writer) layer(l Layer) {
	w.text("preset", string(l.Preset))
	for _, p := range Parameters {
		if value, ok := l.Values[p]; ok {
			w.line(p.Name, Format(value))
		}
	}
	w.text("potential", string(l.Potential))
	w.text("criterion", string(l.Criterion))
	w.text("view", string(l.View))
}
