package table

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/sheet"
	"snapscope/internal/files/si"
)

// reading is a cell's value and the place value of its last digit, in the setup's units.
type reading struct{ value, step float64 }

// row reads a block's row i. If it has no measurement, its other cells do not matter.
func (r *reader) row(groups []group, i int) (row Row, err error) {
	for _, g := range groups {
		c := g[0]
		if !c.measures() && len(row.Measurements) == 0 {
			break
		}
		if c.sigma && len(g) == 1 && !c.si() {
			if c.size, err = sharedSize(groups); err != nil {
				return Row{}, fmt.Errorf("%s: %w", c, err)
			}
			g = group{c}
		}
		read, given, err := r.value(g, i)
		switch {
		case err != nil:
			return Row{}, err
		case !given && c.measures():
		case !given:
			return Row{}, fmt.Errorf("%s: the cell has no value, and only a measurement may lack one", c)
		case c.measures():
			row.Measurements = append(row.Measurements, Measurement{c.unit, c.criterion, read.value})
			row.Steps = append(row.Steps, read.step)
		case c.sigma:
			row.Sigma = read.value
		default:
			row.Conditions = append(row.Conditions, setup.Setting{Parameter: c.parameter, Value: read.value})
		}
	}
	return row, nil
}

// sharedSize returns the size of the measurements' unit, which a sigma without one has too. It is 0
// if any of them is dimensionless.
func sharedSize(groups []group) (float64, error) {
	var sizes []float64
	for _, c := range slices.Concat(groups...) {
		if c.measures() {
			sizes = append(sizes, c.size)
		}
	}
	least := slices.Min(sizes)
	if least > 0 && least != slices.Max(sizes) {
		return 0, errors.New("the measurements are in several units; give sigma its own, as in sigma_mm")
	}
	return least, nil
}

// value returns row i's value of one quantity. If two columns give it, they must agree.
func (r *reader) value(g group, i int) (read reading, given bool, err error) {
	const rounding = 1e-2 // of cells cut to three digits
	for _, c := range g {
		written, err := c.Value(i)
		if errors.Is(err, sheet.ErrAmbiguous) && c.measures() && !r.inRange(c, 1000*written) {
			err = nil
		}
		if err == nil && math.IsNaN(written) {
			continue
		}
		if err == nil && !r.inRange(c, written) {
			err = r.outOfRange(c, written)
		}
		if err != nil {
			return reading{}, false, fmt.Errorf("%s: %w", c, err)
		}
		value := r.convert(c, written)
		if given && math.Abs(value-read.value) > rounding*math.Abs(read.value) {
			return reading{}, false, fmt.Errorf("%s: it disagrees with %s under this setup's scale; keep one of them", c, g[0])
		}
		if !given || !c.si() {
			read = reading{value, r.convert(c, c.Step())}
		}
		given = true
	}
	return read, given, nil
}

// scaleOf returns the SI value of 1 in the setup's units, or 0 if the setup does not tell.
func (r *reader) scaleOf(q quantity) float64 {
	switch d := r.dimensionOf(q); {
	case d == si.Radian, r.base.SI:
		return 1
	case !r.base.Physical():
		return 0
	case d == si.Metre:
		return r.base.Scale.Length()
	case d == si.Second:
		return r.base.Scale.Time()
	}
	return q.parameter.SI(r.base.Scale)
}

// convert returns a column's number in the setup's units.
func (r *reader) convert(c column, written float64) float64 {
	if !c.si() {
		return written
	}
	return numeral.Round(written*c.size/r.scaleOf(c.quantity), numeral.ExactDigits)
}

// limits returns the values that a quantity accepts, in the setup's units.
func (r *reader) limits(q quantity) (low, high float64) {
	const widest = 1e30 // so that a square is a number
	switch {
	case q.parameter != nil:
		p := q.parameter.In(r.base)
		return p.Min, p.Max
	case q.sigma, q.timed:
		return 1 / widest, widest
	case r.ownRange && !r.base.Shows(setup.Walls):
		return -widest, widest
	}
	return r.base.DeltaMin(), r.base.DeltaEnd()
}

func (r *reader) inRange(c column, written float64) bool {
	low, high := r.limits(c.quantity)
	value := r.convert(c, written)
	return value >= low && value <= high
}

func (r *reader) outOfRange(c column, written float64) error {
	if c.sigma {
		return fmt.Errorf("%s is out of range; sigma is a standard deviation, above 0", numeral.Format(written))
	}
	low, high := r.limits(c.quantity)
	one := r.convert(c, 1)
	var remedy string
	switch {
	case c.si() && c.Unit != "":
		remedy = " " + c.Unit
	case c.si():
		remedy = " " + string(r.dimensionOf(c.quantity))
	case c.measures() && !c.timed && r.base.Shows(setup.Walls):
		remedy = fmt.Sprintf("; for metres, call it %s%d_m", c.criterion, c.unit+1)
	}
	return fmt.Errorf("%s is out of range; the column accepts %s to %s%s",
		numeral.Format(written), numeral.Short(low/one), numeral.Short(high/one), remedy)
}
