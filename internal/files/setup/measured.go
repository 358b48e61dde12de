package setup

import (
	"fmt"
	"math"
	"slices"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/specimen"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// ScaleKey names the one parameter of a measured law, which multiplies its force.
const ScaleKey = "scale"

var (
	measuredKind = Kind{Key: "table", Version: 3}
	measuredKeys = []Key{{Parameter: Parameter{Name: ScaleKey, Min: MinScale, Max: MaxScale}, Default: Constant(1)}}
)

// Measurement is the [Source] of a table: a specimen's record, and the curve through it.
type Measurement struct {
	Source string // the name of the file, without its folder
	Record specimen.Record
	Curve  *forcelaw.Curve

	points Points
}

// Points is what a setup file keeps of a measurement, and all that its curve depends on.
type Points struct {
	Source             string
	Rows               int
	Scatter, Smoothing float64
	Y, Force           frozen.List[float64]
}

// NewMeasurement lays a curve through a record. Without a smoothing it takes the least that leaves one peak
// and one valley.
func NewMeasurement(source string, record specimen.Record, smoothing *float64) (m *Measurement, err error) {
	m = &Measurement{Source: safetext.Excerpt(source), Record: record}
	if smoothing == nil {
		m.Curve, err = forcelaw.Measured(record.Y, record.Force)
	} else {
		m.Curve, err = forcelaw.Smoothed(record.Y, record.Force, *smoothing)
	}
	if err != nil {
		return nil, err
	}
	m.points = Points{
		Source: m.Source, Rows: record.Rows, Scatter: record.Scatter, Smoothing: m.Curve.Smoothing(),
		Y: frozen.Of(record.Y...), Force: frozen.Of(record.Force...),
	}
	return m, nil
}

// Points returns those of the measurement.
func (m *Measurement) Points() Points { return m.points }

var measurements frozen.Pool[Points, Measurement]

// shared returns the law such that it equals any other which was made from the same points.
func (l Law) shared() Law {
	if m, measured := l.Source.(*Measurement); measured {
		l.Source = measurements.Get(m.points, func() *Measurement { return m })
	}
	return l
}

// Kind implements [Source].
func (*Measurement) Kind() *Kind { return &measuredKind }

func (m *Measurement) String() string { return m.Source }

// Keys implements [Source].
func (*Measurement) Keys() []Key { return measuredKeys }

// Bind implements [Source].
func (m *Measurement) Bind(_ Law, value Valuer, _ truss.Potential) truss.RigUnit {
	return truss.RigUnit{Law: m.Curve.Scaled(value(ScaleKey))}
}

// Measurement returns what the law was made from, if it is measured. Its curve has no scale.
func (l Law) Measurement() (Measurement, bool) {
	if m, measured := l.Source.(*Measurement); measured {
		return *m, true
	}
	return Measurement{}, false
}

// Law returns the measurement as a law with a name.
func (m *Measurement) Law(name string) Law {
	unit, _ := m.Curve.RigUnit() // a link needs no middle
	l := Law{Name: name, Source: m, Values: Values{}.With(ScaleKey, 1), Range: unit.Range, Start: unit.Start}
	if unit.Middle != nil {
		l.Middle, l.HasMiddle = *unit.Middle, true
	}
	return l
}

// Snaps returns why a measured law cannot be a unit's.
func (l Law) Snaps() error {
	m, measured := l.Measurement()
	if !measured || l.HasMiddle {
		return nil
	}
	_, err := m.Curve.RigUnit()
	if m.Record.SnapBack != nil {
		err = m.Record.SnapBack
	}
	return fmt.Errorf("%s: %w", m.Source, err)
}

func (m *Measurement) rms() float64 { return math.Hypot(m.Record.Scatter, m.Curve.RMS()) }

// RMS returns the root mean square by which a measured law misses the rows of its file, at its own scale.
func (l Law) RMS() float64 {
	if m, measured := l.Measurement(); measured {
		return m.rms() * l.Value(Values{}, ScaleKey)
	}
	return 0
}

// Hysteresis returns the work that a measured law's specimen lost between its strokes, at the law's own scale.
func (l Law) Hysteresis() float64 {
	if m, measured := l.Measurement(); measured {
		return m.Record.Return.Hysteresis * l.Value(Values{}, ScaleKey)
	}
	return 0
}

// Departure says how far the curve is from its data, if that is enough to matter.
func (m *Measurement) Departure() string {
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
