package chart

import (
	"slices"
	"testing"
)

func TestShortLogAxesGiveTheirScale(t *testing.T) {
	for _, c := range []struct {
		min, max float64
		rows     int
		want     []string
	}{
		{2e-4, 0.4, 10, []string{"1e-3", "1e-1"}},
		{2e-4, 1e-2, 22, []string{"3e-4", "1e-3", "3e-3"}},
	} {
		var got []string
		for _, tick := range rowTicks(Axis{Min: c.min, Max: c.max, Log: true}, c.rows, false) {
			got = append(got, tick.text)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%g to %g in %d rows has the ticks %q, want %q", c.min, c.max, c.rows, got, c.want)
		}
	}
}
