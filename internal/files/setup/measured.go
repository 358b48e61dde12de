package setup

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/sheet"
	"snapscope/internal/files/specimen"
	"snapscope/internal/numeric/spline"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

const (
	// scaleKeyName is the one parameter of a measured law, which multiplies its force.
	scaleKeyName = "scale"
	// maxMeasured laws, with all their points, still fit a setup file.
	maxMeasured = 64
	// unitsVersion is the format that brought the keys units and crop. A saved law holds its points
	// converted and cropped, and so needs neither.
	unitsVersion = 4
)

// Measurement is the [lawSource] of a table: a specimen's record, and the curve through it.
type Measurement struct {
	Source string // the name of the file, without its folder
	Record specimen.Record
	Curve  *forcelaw.Curve

	path string // empty if the points came with the setup
	text string // from which it is read back
}

// CurveOptions settle how a file becomes a curve.
type CurveOptions struct {
	specimen.Options
	Smoothing *float64 // nil for the least that leaves one peak and one valley
}

// Measure reads a testing machine's file. The notices say what was left out, and if the curve is poor.
func Measure(path string, o CurveOptions) (Measurement, []Notice, error) {
	record, notices, err := specimen.Load(path, o.Options)
	if err != nil {
		return Measurement{}, nil, err
	}
	m, err := newMeasurement(filepath.Base(path), record, o.Smoothing)
	if err != nil {
		return Measurement{}, nil, fmt.Errorf("%s: %w", path, err)
	}
	m.path = path
	if departure := m.departure(); departure != "" {
		notices = append(notices, Notice{Path: path, Text: departure})
	}
	return m, notices, nil
}

func newMeasurement(source string, record specimen.Record, smoothing *float64) (m Measurement, err error) {
	m = Measurement{Source: safetext.Excerpt(source), Record: record}
	if smoothing == nil {
		m.Curve, err = forcelaw.Measured(record.Y, record.Force)
	} else {
		m.Curve, err = forcelaw.Smoothed(record.Y, record.Force, *smoothing)
	}
	if err != nil {
		return m, err
	}
	var w writer
	w.line("smoothing", numeral.Format(m.Curve.Smoothing()))
	w.line("table", fmt.Sprintf("{ source = %s, points = %d, scatter = %s, y = %s, force = %s }",
		quote(m.Source), record.Rows, numeral.Format(record.Scatter), numberList(record.Y), numberList(record.Force)))
	m.text = string(w)
	return m, nil
}

func numberList(values []float64) string {
	const perLine = 6
	list := []byte("[")
	for i, value := range values {
		if i%perLine == 0 {
			list = append(list, "\n "...)
		}
		list = fmt.Appendf(list, " %s,", numeral.Scientific(value))
	}
	return string(list) + "\n]"
}

func (m Measurement) rms() float64 { return math.Hypot(m.Record.Scatter, m.Curve.RMS()) }

// RMS returns the root mean square by which a measured law misses the rows of its file, at its own scale.
func (l Law) RMS() float64 {
	if m, measured := l.Measurement(); measured {
		return m.rms() * l.Values[0]
	}
	return 0
}

// Hysteresis returns the work that a measured law's specimen lost between its strokes, at the law's own scale.
func (l Law) Hysteresis() float64 {
	if m, measured := l.Measurement(); measured {
		return m.Record.Return.Hysteresis * l.Values[0]
	}
	return 0
}

// departure says how far the curve is from its data, if that is enough to matter.
func (m Measurement) departure() string {
	const notable = 0.02 // of the height, which is more than a load cell's error
	height, of := slices.Max(m.Record.Force)-slices.Min(m.Record.Force), "the force's range"
	peak, hasPeak := m.Curve.Peak()
	if valley, hasValley := m.Curve.Valley(); hasPeak && hasValley {
		height, of = m.Curve.Force(peak)-m.Curve.Force(valley), "the fall from peak to valley"
	}
	if m.rms() <= notable*height {
		return ""
	}
	return fmt.Sprintf("the curve misses its data by %s%% of %s (rms); plot curve shows where",
		numeral.Digits(100*m.rms()/height, 2), of)
}

func (m Measurement) bind(_ Law, values []float64) truss.ForceLaw { return m.Curve.Scaled(values[0]) }

func (m Measurement) write(w *writer) { *w = append(*w, m.text...) }

func (m Measurement) identity() string { return m.text }

// Measurement returns what the law was made from, unless that is a formula. Its curve has no scale.
func (l Law) Measurement() (Measurement, bool) {
	m, measured := l.source.(Measurement)
	return m, measured
}

// Law returns the measurement as a law with a name.
func (m Measurement) Law(name string) Law {
	unit, _ := m.Curve.RigUnit() // a link needs no middle
	return Law{
		Name: name, Range: unit.Range, Middle: unit.Middle, Start: unit.Start,
		Keys: []string{scaleKeyName}, Values: []float64{1}, source: m,
	}
}

// Snaps returns why a measured law cannot be a unit's.
func (l Law) Snaps() error {
	m, measured := l.Measurement()
	if !measured || l.Middle != nil {
		return nil
	}
	_, err := m.Curve.RigUnit()
	if m.Record.SnapBack != nil {
		err = m.Record.SnapBack
	}
	return fmt.Errorf("%s: %w", m.Source, err)
}

// DataFiles returns the paths from which the layer's laws were read.
func (l Layer) DataFiles() (paths []string) {
	for _, law := range l.laws {
		if m, _ := law.Measurement(); m.path != "" {
			paths = append(paths, m.path)
		}
	}
	return paths
}

// readTable reads the rest of a law that has the key table. What the law has so far beats the curve's own.
func (r *reading) readTable(l *Law, source entry, own, rest *table) error {
	var o CurveOptions
	scale := 1.0
	keys := readers{
		scaleKeyName: number(Parameter{Name: scaleKeyName, Min: minScale, Max: maxScale}, &scale),
		"smoothing": func(e entry) error {
			o.Smoothing = new(float64)
			return anyNumber("smoothing", o.Smoothing)(e)
		},
		"sheet": scalar(func(text string) error {
			o.Sheet = text
			return nil
		}),
		"columns": pairReader(ParseColumns, &o.Columns),
		"units":   pairReader(ParseUnits, &o.Units),
		"crop":    pairReader(ParseCrop, &o.Crop),
	}
	if err := keys.read(rest); err != nil {
		return err
	}
	m, err := r.measure(source, o)
	if err != nil {
		return err
	}
	law := m.Law(l.Name)
	law.Values[0] = scale
	if _, given := own.find("range"); given {
		law.Range = l.Range
	}
	if _, given := own.find("start"); given {
		law.Start = l.Start
	}
	if l.Middle != nil {
		law.Middle = l.Middle
	}
	*l = law
	return nil
}

// measure reads the value of the key table: a path, or the points that a saved setup holds.
func (r *reading) measure(e entry, o CurveOptions) (Measurement, error) {
	switch {
	case e.table != nil && (o.Units != nil || o.Crop != nil):
		return Measurement{}, e.errorf("units and crop apply to a file, and this table holds its own points; " +
			"give table the path of the file")
	case e.table != nil:
		return readPoints(e.table, o.Smoothing)
	case e.scalar == nil || strings.TrimSpace(*e.scalar) == "":
		return Measurement{}, e.errorf(`table takes the path of a file, as in table = "plate.xlsx"`)
	case r.path == "":
		return Measurement{}, e.errorf("table: only a setup file can name another file")
	}
	o.KeepBare = r.version < unitsVersion
	m, notices, err := Measure(r.locate(*e.scalar), o)
	if errors.Is(err, fs.ErrNotExist) {
		return m, e.errorf("%w; a table's path starts at the folder of the setup file, as in table = \"data/run1.csv\"", err)
	}
	if err != nil {
		return m, e.errorf("%w", err)
	}
	r.tables = append(r.tables, m)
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
	stating := slices.IndexFunc(r.tables, func(m Measurement) bool { return m.Record.SI })
	for _, m := range r.tables {
		if stating >= 0 && !m.Record.SI {
			r.noticeOnce(Notice{Path: m.path, Text: fmt.Sprintf(`its numbers were taken in m and N, since %s has units; `+
				`state its own in the law, as in units = ["mm", "N"]`, r.tables[stating].Source)})
		}
	}
}

func readPoints(t *table, smoothing *float64) (Measurement, error) {
	var record specimen.Record
	source := "its table"
	list := func(to *[]float64) func(entry) error {
		return func(e entry) error {
			if len(e.list) > spline.MaxMeans {
				return e.errorf("%s has more than %d numbers; keep so many in a file of their own", e.key, spline.MaxMeans)
			}
			for _, text := range e.list {
				value, err := numeral.Parse(text)
				if err != nil {
					return e.errorf("%s: %w", e.key, err)
				}
				*to = append(*to, value)
			}
			return nil
		}
	}
	err := readers{
		"y": list(&record.Y), "force": list(&record.Force),
		"scatter": number(Parameter{Name: "scatter", Max: maxScale}, &record.Scatter),
		"points": scalar(func(text string) (err error) {
			record.Rows, err = numeral.ParseCount("points", text, sheet.MaxRows)
			return err
		}),
		"source": scalar(func(text string) error {
			source = text
			return nil
		}),
	}.read(t)
	if err != nil {
		return Measurement{}, err
	}
	record.Rows = max(record.Rows, len(record.Y))
	m, err := newMeasurement(source, record, smoothing)
	if err != nil {
		return m, t.errorf("table: %w", err)
	}
	return m, nil
}

// takeUnitsOfTables makes a layer SI if a file of its laws stated its units.
func (l *Layer) takeUnitsOfTables() (key string, err error) {
	count := 0
	for _, law := range l.laws {
		m, measured := law.Measurement()
		if measured {
			count++
		}
		switch {
		case count > maxMeasured:
			return "law", errors.New("too many measured laws; a rig has at most " + strconv.Itoa(maxMeasured))
		case !m.Record.SI:
		case l.si != nil && !*l.si:
			return "si", fmt.Errorf("%s states its units, so every number is in SI units; leave si out", m.Source)
		default:
			l.si = new(true)
		}
	}
	return "", nil
}

func (p *Parameter) scalesMeasurement(s Structure) bool {
	law, _ := p.locate(s.parts)
	if law == noLaw {
		return false
	}
	_, measured := s.laws.laws[law].Measurement()
	return measured
}
