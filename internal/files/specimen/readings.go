package specimen

import (
	"fmt"
	"math"

	"snapscope/internal/numeric/spline"
)

// largest lies below the 9.9e37 by which instruments mark an overflow, and above any reading.
const largest = 1e20

// readings are rows of a test in the order of the file, with their numbers in it.
type readings struct {
	spline.Points
	rows []int
}

func (r readings) slice(from, to int) readings {
	return readings{spline.Points{X: r.X[from:to], Y: r.Y[from:to]}, r.rows[from:to]}
}

// sift returns the readings whose index passes a test, and the numbers of the other rows.
func (r readings) sift(keep func(i int) bool) (kept readings, others []int) {
	for i, row := range r.rows {
		if !keep(i) {
			others = append(others, row)
			continue
		}
		kept.X = append(kept.X, r.X[i])
		kept.Y = append(kept.Y, r.Y[i])
		kept.rows = append(kept.rows, row)
	}
	return kept, others
}

// readings returns the rows that have both numbers, in the record's units.
func (r *recording) readings() (all readings, err error) {
	columns, err := r.columns()
	if err != nil {
		return readings{}, err
	}
	if r.units, err = r.unitsOf(columns); err != nil {
		return readings{}, err
	}
	n := len(r.block.Rows)
	all = readings{spline.Points{X: make([]float64, 0, n), Y: make([]float64, 0, n)}, make([]int, 0, n)}
	for i, row := range r.block.Rows {
		var values [2]float64
		for k, c := range columns {
			value, err := c.Value(i)
			if err == nil && math.Abs(value) > largest {
				err = fmt.Errorf("%g is too large for a reading", value)
			}
			if err != nil {
				return readings{}, fmt.Errorf("row %d, %s: %w", row, c, err)
			}
			values[k] = value * r.units[k].size
		}
		if math.IsNaN(values[travel] + values[force]) {
			r.ledger.Add("left out, for lack of a travel or a force", row)
			continue
		}
		all.X = append(all.X, values[travel])
		all.Y = append(all.Y, values[force])
		all.rows = append(all.rows, row)
	}
	return all, nil
}
