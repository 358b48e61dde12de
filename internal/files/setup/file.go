package setup

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// latestVersion is the newest format. Every earlier one must stay readable.
const latestVersion = 4

// File is a setup file.
type File struct {
	Layer
	Scale truss.Scale
	Theme Theme
	ASCII *bool
	Steps []Step

	Notices []Notice // the doubts that reading it left

	guessed   []*Parameter // its values that nobody gave, if it was made by [InSeries]
	StepLines StepLines    // if it came from a file
}

// Load reads a setup file.
func Load(path string) (File, error) {
	text, err := Read(path)
	if err != nil {
		return File{}, err
	}
	f, err := parseFile(text.Content, path)
	if err != nil {
		for _, n := range text.Notices {
			err = fmt.Errorf("%w (%s)", err, n.Text)
		}
		return File{}, fmt.Errorf("%s, %w", path, err)
	}
	for i := range f.Notices {
		if f.Notices[i].Path == "" { // the others are about tables
			f.Notices[i].Path = path
		}
	}
	f.Notices = append(text.Notices, f.Notices...)
	return f, nil
}

// reading is what the readers of one file share.
type reading struct {
	notices   []Notice
	stepLines StepLines

	path    string        // of the setup file; empty for text that came from no file, and may reach none
	version int           // that it states, or 0
	tables  []Measurement // that were read from other files
}

func (r *reading) notice(line int, format string, args ...any) {
	r.notices = append(r.notices, Notice{Line: line, Text: fmt.Sprintf(format, args...)})
}

// Parse reads the text of a setup file. Its errors begin with a line number.
func Parse(text string) (File, error) { return parseFile(text, "") }

func parseFile(text, path string) (f File, err error) {
	root, notices, err := parseDocument(text)
	if err != nil {
		return f, err
	}
	r := &reading{path: path, notices: notices}
	// A later format may have keys that this one does not know, so its version comes first.
	if e, ok := root.find("version"); ok {
		if err := scalar(r.readVersion)(e); err != nil {
			return f, err
		}
	}
	keys := f.keys()
	keys["version"] = readLater
	keys["theme"] = choice("theme", &f.Theme, Themes)
	keys["ascii"] = scalar(f.SetASCII)
	keys["physical"] = readLater
	keys["step"] = readLater
	start := func() (Setup, error) {
		err := f.readPhysical(root)
		return f.start(Layer{}), err
	}
	if err := r.readLayer(&f.Layer, root, keys, start); err != nil {
		return f, err
	}
	if key, err := f.misfit(f.start(Layer{})); err != nil {
		return f, blame(root, key, err)
	}
	f.Steps, err = r.readSteps(root, Resolve(Layer{}, f))
	r.noticeMixedUnits()
	f.Notices = r.notices
	if path != "" {
		f.StepLines = r.stepLines
	}
	return f, err
}

// readLayer reads what a file and a step both may have, and any further keys. Once those are read, start
// gives the setup that the layer lies over.
func (r *reading) readLayer(l *Layer, t *table, keys readers, start func() (Setup, error)) error {
	own, values := t.split(func(e entry) bool { return keys[e.key] != nil })
	if err := keys.read(own); err != nil {
		return err
	}
	base, err := start()
	if err != nil {
		return err
	}
	if err := r.readStructure(l, t, base); err != nil {
		return err
	}
	if err := l.readValues(values, keys, base); err != nil {
		return err
	}
	if key, err := l.rangeMisfit(base, l.Over(base)); err != nil {
		return blame(t, key, err)
	}
	if err := l.readScatter(t, base); err != nil {
		return err
	}
	return l.readDrive(t, base)
}

// readValues reads the keys that can only be parameters. The others serve to suggest one for a wrong key.
func (l *Layer) readValues(t *table, others readers, base Setup) error {
	s := l.structureOver(base)
	var typed []Assignment
	seen := map[*Parameter]entry{}
	for _, e := range t.flattened(s.Structure) {
		p, _, err := s.Parser(e.spelled)
		if err != nil {
			if s.siNamed(e.spelled) != nil {
				return e.errorf("%w", err)
			}
			if err := s.nearMiss(e.spelled); err != nil {
				return e.errorf("%w", err)
			}
			names := parameterNames(slices.Concat(Flags, s.LawParameters(), []*Parameter{DeltaEnd}))
			return unknownKey(e, slices.AppendSeq(names, maps.Keys(others)))
		}
		if first, twice := seen[p]; twice {
			return e.repeats(first)
		}
		if l.gives(p) {
			return e.errorf("%s and physical.%s give the same quantity; keep one of them", e.key, p.Physical)
		}
		seen[p] = e
		err = scalar(func(text string) error {
			typed = append(typed, Assignment{e.spelled, text, fmt.Sprintf("line %d: %s", e.line, e.key)})
			return nil
		})(e)
		if err != nil {
			return err
		}
	}
	return l.Assign(base, typed...)
}

// flattened returns the entries with a name such as mass.2, which TOML takes for a table, in one piece.
func (t *table) flattened(s Structure) (flat []entry) {
	for _, e := range t.entries {
		if e.table == nil || len(e.table.entries) == 0 {
			flat = append(flat, e)
			continue
		}
		first := e.table.entries[0].key
		if _, known := s.Lookup(e.spelled + "." + first); !known && unitNumber(first) == 0 {
			flat = append(flat, e)
			continue
		}
		for _, inner := range e.table.entries {
			inner.key = e.key + "." + inner.key
			inner.spelled = e.spelled + "." + inner.spelled
			flat = append(flat, inner)
		}
	}
	return flat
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

func (r *reading) readVersion(text string) (err error) {
	if r.version, err = numeral.ParseCount("version", text, latestVersion); err != nil {
		return fmt.Errorf("%q is not a format that this snapscope reads; it reads versions 1 to %d",
			safetext.Excerpt(text), latestVersion)
	}
	return nil
}

// keys returns the readers of what a file and a step both may have, but for parameters.
func (l *Layer) keys() readers {
	return readers{
		"preset":    choice("preset", &l.Preset, Presets),
		"links":     choice("kind of links", &l.Links, AllLinks),
		"potential": choice("potential", &l.Potential, Potentials),
		"criterion": choice("criterion", &l.Criterion, Criteria),
		"view":      choice("view", &l.View, Views),
		"si": scalar(func(text string) (err error) {
			l.si, err = parseSwitch(text)
			return err
		}),
		"link_law": scalar(func(text string) error {
			l.linkLaw = strings.ToLower(strings.TrimSpace(text))
			return nil
		}),
		"law": readLater, "unit": readLater, "spring": readLater, "leg": readLater, "scatter": readLater,
	}
}
