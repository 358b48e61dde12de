// Package setupfile reads and writes the setup file: its TOML as people type it, its versions, and how
// it lies between a preset and the flags.
package setupfile

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"snapscope/internal/files/setup"
	"snapscope/internal/lesson/script"
	"snapscope/truss"
)

// File is a setup file.
type File struct {
	setup.Layer
	Scale truss.Scale
	Theme setup.Theme
	ASCII *bool
	Steps []script.Step

	Notices []Notice // the doubts that reading it left

	dataFiles []string
	guessed   []*setup.Parameter // its values that nobody gave, if it was made by [InSeries]
	StepLines script.Lines       // if it came from a file
}

// DataFiles returns the paths from which the file's laws were read.
func (f File) DataFiles() []string { return f.dataFiles }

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
	stepLines script.Lines

	path     string                        // of the setup file; empty for text that came from no file, and may reach none
	version  int                           // that it states, or 0
	tables   []dataFile                    // that its laws name
	labelled map[string]*setup.Measurement // the saved curves that later ones may repeat
	lengths  []entry                       // of the laws of the layer that is being read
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
	r := &reading{path: path, notices: notices, labelled: map[string]*setup.Measurement{}}
	// A later format may have keys that this one does not know, so its version comes first.
	if e, ok := root.find("version"); ok {
		if err := scalar(r.readVersion)(e); err != nil {
			return f, err
		}
	}
	keys := layerKeys(&f.Layer)
	keys["version"] = readLater
	keys["theme"] = choice("theme", &f.Theme, setup.Themes)
	keys["ascii"] = scalar(f.SetASCII)
	keys["physical"] = readLater
	keys["step"] = readLater
	start := func() (setup.Setup, error) {
		err := f.readPhysical(root)
		return f.start(setup.Layer{}), err
	}
	if err := r.readLayer(&f.Layer, root, keys, start); err != nil {
		return f, err
	}
	if key, err := f.Misfit(f.start(setup.Layer{})); err != nil {
		return f, blame(root, key, err)
	}
	f.Steps, err = r.readSteps(root, Resolve(setup.Layer{}, f))
	r.noticeMixedUnits()
	f.Notices = r.notices
	for _, table := range r.tables {
		f.dataFiles = append(f.dataFiles, table.path)
	}
	if path != "" {
		f.StepLines = r.stepLines
	}
	return f, err
}

// readLayer reads what a file and a step both may have, and any further keys. Once those are read, start
// gives the setup that the layer lies over.
func (r *reading) readLayer(l *setup.Layer, t *table, keys readers, start func() (setup.Setup, error)) error {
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
	if err := readValues(l, values, keys, base); err != nil {
		return err
	}
	if key, err := l.RangeMisfit(base, l.Over(base)); err != nil {
		return blame(t, key, err)
	}
	if err := readScatter(l, t, base); err != nil {
		return err
	}
	return readDrive(l, t, base)
}

// readValues reads the keys that can only be parameters. The others serve to suggest one for a wrong key.
func readValues(l *setup.Layer, t *table, others readers, base setup.Setup) error {
	s := l.StructureOver(base)
	var typed []setup.Assignment
	seen := map[*setup.Parameter]entry{}
	for _, e := range t.flattened(s.Structure) {
		p, _, err := s.Parser(e.spelled)
		if err != nil {
			if s.SINamed(e.spelled) != nil {
				return e.errorf("%w", err)
			}
			if err := s.NearMiss(e.spelled); err != nil {
				return e.errorf("%w", err)
			}
			names := setup.NamesOf(slices.Concat(setup.Flags, s.LawParameters(), []*setup.Parameter{setup.DeltaEnd}))
			return unknownKey(e, slices.AppendSeq(names, maps.Keys(others)))
		}
		if first, twice := seen[p]; twice {
			return e.repeats(first)
		}
		if l.Gives(p) {
			return e.errorf("%s and physical.%s give the same quantity; keep one of them", e.key, p.Physical)
		}
		seen[p] = e
		err = scalar(func(text string) error {
			typed = append(typed, setup.Assignment{
				Name: e.spelled, Text: text, Source: fmt.Sprintf("line %d: %s", e.line, e.key),
			})
			return nil
		})(e)
		if err != nil {
			return err
		}
	}
	return l.Assign(base, typed...)
}

// flattened returns the entries with a name such as mass.2, which TOML takes for a table, in one piece.
func (t *table) flattened(s setup.Structure) (flat []entry) {
	for _, e := range t.entries {
		if e.table == nil || len(e.table.entries) == 0 {
			flat = append(flat, e)
			continue
		}
		first := e.table.entries[0].key
		if _, known := s.Lookup(e.spelled + "." + first); !known && setup.UnitNumber(first) == 0 {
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

// layerKeys returns the readers of what a file and a step both may have, but for parameters.
func layerKeys(l *setup.Layer) readers {
	return readers{
		"preset":    choice("preset", &l.Preset, setup.Presets),
		"links":     choice("kind of links", &l.Links, setup.AllLinks),
		"potential": choice("potential", &l.Potential, setup.Potentials),
		"criterion": choice("criterion", &l.Criterion, setup.Criteria),
		"view":      choice("view", &l.View, setup.Views),
		"si": scalar(func(text string) (err error) {
			l.SI, err = parseSwitch(text)
			return err
		}),
		"link_law": scalar(func(text string) error {
			l.LinkLaw = strings.ToLower(strings.TrimSpace(text))
			return nil
		}),
		"law": readLater, "unit": readLater, "spring": readLater, "leg": readLater, "scatter": readLater,
	}
}
