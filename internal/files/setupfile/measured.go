package setupfile

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/specimen"
)

// maxMeasured laws, with all their points, still fit a setup file.
const maxMeasured = 64

// dataFile is a curve that was read from a file of its own.
type dataFile struct {
	*setup.Measurement
	path string
}

// CurveOptions settle how a file becomes a curve.
type CurveOptions struct {
	specimen.Options
	Smoothing *float64 // nil for the least that leaves one peak and one valley
	// InMetres tells that the crop or the smoothing came with a unit, so that the record must have units too.
	InMetres bool
}

// SetCrop reads the ends of the travel that a curve keeps.
func (o *CurveOptions) SetCrop(texts ...string) (err error) {
	o.Crop, err = parseCrop(o.length, texts...)
	return err
}

// SetSmoothing reads the length over which a curve is smoothed.
func (o *CurveOptions) SetSmoothing(text string) error {
	length, err := o.length(text)
	o.Smoothing = &length
	return err
}

func (o *CurveOptions) length(text string) (float64, error) {
	_, spelled, _ := measure.Split(text)
	o.InMetres = o.InMetres || spelled != ""
	return measure.ParseIn(measure.Length.Unit(), text)
}

// Measure reads a testing machine's file. The notices say what was left out, and if the curve is poor.
func Measure(path string, o CurveOptions) (*setup.Measurement, []Notice, error) {
	record, notices, err := specimen.Load(path, o.Options)
	if err != nil {
		return nil, nil, err
	}
	if o.InMetres && !record.SI {
		return nil, nil, fmt.Errorf("%s states no units, so its crop and its smoothing cannot have one", path)
	}
	m, err := setup.NewMeasurement(filepath.Base(path), record, o.Smoothing)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if departure := m.Departure(); departure != "" {
		notices = append(notices, Notice{Path: path, Text: departure})
	}
	return m, notices, nil
}

// readTable reads the rest of a law that has the key table. What the law has so far beats the curve's own.
func (r *reading) readTable(l *setup.Law, source entry, own, rest *table) error {
	var o CurveOptions
	scale := 1.0
	keys := readers{
		setup.ScaleKey: numberOf(setup.Parameter{Name: setup.ScaleKey, Min: setup.MinScale, Max: setup.MaxScale}, &scale),
		"smoothing":    scalar(o.SetSmoothing),
		"sheet":        anyText(&o.Sheet),
		"columns":      pairReader(ParseColumns, &o.Columns),
		"units":        pairReader(ParseUnits, &o.Units),
		"crop":         pairReader(func(texts ...string) (*[2]float64, error) { return parseCrop(o.length, texts...) }, &o.Crop),
	}
	if err := keys.read(rest); err != nil {
		return err
	}
	m, err := r.measure(source, o)
	if err != nil {
		return err
	}
	law := m.Law(l.Name)
	law.Values = law.Values.With(setup.ScaleKey, scale)
	if _, given := own.find("range"); given {
		law.Range = l.Range
	}
	if _, given := own.find("start"); given {
		law.Start = l.Start
	}
	if l.HasMiddle {
		law.Middle, law.HasMiddle = l.Middle, true
	}
	*l = law
	return nil
}

// measure reads the value of the key table: a path, or the points that a saved setup holds.
func (r *reading) measure(e entry, o CurveOptions) (*setup.Measurement, error) {
	switch {
	case e.table != nil && (o.Units != nil || o.Crop != nil):
		return nil, e.errorf("units and crop apply to a file, and this table holds its own points; " +
			"give table the path of the file")
	case e.table != nil:
		return r.readSaved(e.table, o.Smoothing)
	case e.scalar == nil || strings.TrimSpace(*e.scalar) == "":
		return nil, e.errorf(`table takes the path of a file, as in table = "plate.xlsx"`)
	case r.path == "":
		return nil, e.errorf("table: only a setup file can name another file")
	}
	o.KeepBare = r.version < curveVersion
	path := r.locate(*e.scalar)
	m, notices, err := Measure(path, o)
	if errors.Is(err, fs.ErrNotExist) {
		return m, e.errorf("%w; a table's path starts at the folder of the setup file, as in table = \"data/run1.csv\"", err)
	}
	if err != nil {
		return m, e.errorf("%w", err)
	}
	r.tables = append(r.tables, dataFile{m, path})
	r.noticeOnce(notices...)
	return m, nil
}

func (r *reading) noticeOnce(notices ...Notice) {
	for _, n := range notices {
		if !slices.Contains(r.notices, n) {
			r.notices = append(r.notices, n)
		}
	}
}

// noticeMixedUnits names each file of bare numbers that another file's units turn into metres and newtons.
func (r *reading) noticeMixedUnits() {
	stating := slices.IndexFunc(r.tables, func(m dataFile) bool { return m.Record.SI })
	for _, m := range r.tables {
		if stating >= 0 && !m.Record.SI {
			r.noticeOnce(Notice{Path: m.path, Text: fmt.Sprintf(`its numbers were taken in m and N, since %s has units; `+
				`state its own in the law, as in units = ["mm", "N"]`, r.tables[stating].Source)})
		}
	}
}

// takeUnitsOfTables makes a layer SI if a file of its laws stated its units.
func takeUnitsOfTables(l *setup.Layer) (key string, err error) {
	count := 0
	for _, law := range l.Laws {
		m, measured := law.Measurement()
		stating := "the law " + law.Name
		if measured {
			stating = m.Source
			count++
		}
		switch {
		case count > maxMeasured:
			return "law", errors.New("too many measured laws; a rig has at most " + strconv.Itoa(maxMeasured))
		case !law.Source.Kind().SI && (!measured || !m.Record.SI):
		case l.SI != nil && !*l.SI:
			return "si", fmt.Errorf("%s states its units, so every number is in SI units; leave si out", stating)
		default:
			l.SI = new(true)
		}
	}
	return "", nil
}
