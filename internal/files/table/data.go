package table

import (
	"slices"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/textfile"
	"snapscope/truss"
)

// Data is a table as it applies to a setup. All its numbers are dimensionless.
type Data struct {
	Rows    []Row             // those with a measurement; at least one
	Notices []textfile.Notice // about the encoding, and what was ignored
}

// Any reports whether some measurement passes a test.
func (d Data) Any(test func(Measurement) bool) bool {
	return slices.ContainsFunc(d.Rows, func(r Row) bool { return slices.ContainsFunc(r.Measurements, test) })
}

// Criterion returns one by which something was measured: the preferred one, if it can.
func (d Data) Criterion(preferred truss.Criterion) truss.Criterion {
	if d.Any(func(m Measurement) bool { return m.Criterion == preferred }) {
		return preferred
	}
	return d.Rows[0].Measurements[0].Criterion
}

// Without returns a copy of the rows, less their conditions on some parameters.
func Without(rows []Row, free []*setup.Parameter) []Row {
	rows = slices.Clone(rows)
	for i, row := range rows {
		rows[i].Conditions = slices.DeleteFunc(slices.Clone(row.Conditions), func(c setup.Setting) bool {
			return slices.Contains(free, c.Parameter)
		})
	}
	return rows
}

// Row is one release, and what was measured in it.
type Row struct {
	Line         int // in the file, from 1
	Conditions   []setup.Setting
	Measurements []Measurement
	Sigma        float64 // the standard deviation of each; 0 in every row or in none
	// Timed says that the measurements, Sigma and Steps are times since the start, and no values of Δ.
	Timed bool
	// Steps holds the place value of each measurement's last digit. See [Row.Step].
	Steps []float64
}

// Step returns the place value of the last digit to which measurement i was written, in the units
// of its Delta, or 0 if it is exact. It is the finest in its column, since spreadsheets drop final zeros.
func (r Row) Step(i int) float64 {
	if i < len(r.Steps) {
		return r.Steps[i]
	}
	return 0
}

// Measurement is the Δ at which a unit snapped, or in a timed [Row] the time.
type Measurement struct {
	Unit      int // from 0
	Criterion truss.Criterion
	Delta     float64
}

// Over returns s under the row's conditions.
func (r Row) Over(s setup.Setup) setup.Setup {
	for _, c := range r.Conditions {
		c.Parameter.Set(&s, c.Value)
	}
	return s
}
