package chart

import "testing"

func TestTicksOfAShortPlotAreEven(t *testing.T) {
	for rows := 3; rows <= 12; rows++ {
		for top := 0.55; top < 1.5; top += 0.05 {
			ticks := rowTicks(Axis{Min: -0.7, Max: top}, rows, false)
			for i := 2; i < len(ticks); i++ {
				lower := rowOf(ticks[i-2].at, rows) - rowOf(ticks[i-1].at, rows)
				upper := rowOf(ticks[i-1].at, rows) - rowOf(ticks[i].at, rows)
				if 4*max(lower, upper) > 5*min(lower, upper) {
					t.Errorf("in %d rows, %v lie %d and %d apart", rows, ticks, lower, upper)
				}
			}
		}
	}
}
