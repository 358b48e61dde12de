package specimen

import (
	"slices"

	"gonum.org/v1/gonum/integrate"

	"snapscope/internal/numeric/spline"
	"snapscope/truss/forcelaw"
)

// wayBack returns the stroke that starts with some readings, over the travel of the loading one.
func (r *recording) wayBack(rest readings, loading spline.Points) Return {
	const notable = 0.05 // of the loop's bounding box, which is more than a load cell's error
	if len(rest.X) < forcelaw.MinPoints {
		return Return{}
	}
	tolerance := reversal * loading.Span()
	end := furthest(rest.X, 0, -1, tolerance)
	if rest.X[0]-rest.X[end] <= tolerance {
		return Return{}
	}
	back := rest.slice(0, end+1).Means()
	if len(back.X) < forcelaw.MinPoints {
		return Return{} // a jump to the start of the next run
	}
	from := max(back.X[0], loading.X[0])
	to := min(back.X[len(back.X)-1], loading.X[len(loading.X)-1])
	if to-from <= tolerance {
		return Return{}
	}
	back, loading = between(back, from, to), between(loading, from, to)
	area := integrate.Trapezoidal(loading.X, loading.Y) - integrate.Trapezoidal(back.X, back.Y)
	peak, _ := spline.DeepestFall(loading.Y)
	if height := loading.Y[peak] - slices.Min(loading.Y); area > notable*height*(to-from) && peak > 0 {
		r.remark("on the way back the force is lower by %s on average; the model leaves this hysteresis out",
			r.units[force].show(area/(to-from)))
	}
	return Return{Y: back.X, Force: back.Y, Hysteresis: area}
}

// between returns the line through some points, cut off at both ends.
func between(p spline.Points, from, to float64) spline.Points {
	first, found := slices.BinarySearch(p.X, from)
	if found {
		first++
	}
	end, _ := slices.BinarySearch(p.X, to)
	return spline.Points{
		X: slices.Concat([]float64{from}, p.X[first:end], []float64{to}),
		Y: slices.Concat([]float64{p.At(from)}, p.Y[first:end], []float64{p.At(to)}),
	}
}
