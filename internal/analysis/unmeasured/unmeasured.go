// Package unmeasured tells when a result rests on a measured curve beyond its data, where the curve
// merely goes on straight.
package unmeasured

import (
	"context"
	"fmt"
	"math"

	"snapscope/bifurcation"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// Watch follows the states of a rig, and keeps the one that lies furthest from its data.
type Watch struct {
	rig      truss.Rig
	measures measure.System
	x        []float64

	furthest float64 // as a share of the curve's range
	element  int     // the index of its unit, or link
	y        float64
	curve    *forcelaw.Curve
}

// link stands for any spring or grip.
const link = -1

// NewWatch returns nil for a setup that has no measured law.
func NewWatch(s setup.Setup) *Watch {
	for _, law := range s.Laws() {
		if _, measured := law.Measurement(); measured {
			return &Watch{rig: s.Rig(), measures: s.Measures(), x: make([]float64, s.Units())}
		}
	}
	return nil
}

// Visit takes a state into account.
func (w *Watch) Visit(delta float64, y []float64) {
	for i, u := range w.rig.Units {
		w.x[i] = y[i]
		if w.rig.Series && i > 0 {
			w.x[i] += w.x[i-1]
		}
		w.check(i, u.Law, y[i])
		if u.Grip != 0 {
			w.check(link, w.rig.LinkLaw, w.x[i]-delta)
		}
	}
	for _, s := range w.rig.Springs {
		w.check(link, w.rig.LinkLaw, w.x[s.Between[1]]-w.x[s.Between[0]])
	}
}

func (w *Watch) check(element int, law truss.ForceLaw, y float64) {
	curve, measured := law.(*forcelaw.Curve)
	if !measured {
		return
	}
	// The curve is no surer at the ends of its data than over the length that it is smoothed by, and a
	// record that starts at rest is not left by resting.
	const least = 0.01 // of the range
	ends := curve.Range()
	width := ends[1] - ends[0]
	beyond := max(ends[0]-y, y-ends[1]) / width
	if beyond > max(w.furthest, least, curve.Smoothing()/width) {
		w.furthest = beyond
		w.element = element
		w.y = y
		w.curve = curve
	}
}

// Leaver names the element that has left its measured range furthest, if any has.
func (w *Watch) Leaver() (name string, left bool) {
	if w.element == link {
		return "a link", true
	}
	return fmt.Sprint("unit ", w.element+1), w.curve != nil
}

// Notice says where that is, or nothing.
func (w *Watch) Notice() string {
	name, left := w.Leaver()
	if !left {
		return ""
	}
	ends := w.curve.Range()
	if math.Abs(ends[0]) < 2e-3*ends[1] { // a record from 0 starts with the mean of its first rows
		ends[0] = 0
	}
	length := func(y float64) string { return w.measures.With(numeral.Short(y), measure.Length) }
	return fmt.Sprintf("%s leaves the measured range, %s to %s, for y = %s; there its curve only goes on straight",
		name, numeral.Short(ends[0]), length(ends[1]), length(w.y))
}

// Slowly returns the notice for a quasi-static drive through some turns.
func Slowly(ctx context.Context, s setup.Setup, turns ...float64) string {
	w := NewWatch(s)
	if w == nil {
		return ""
	}
	path, _ := bifurcation.SlowDrive(ctx, w.rig, turns...) // the result that it serves reports any error
	for _, point := range path {
		w.Visit(point.Delta, point.Y)
	}
	return w.Notice()
}

// Moving returns the notice for the setup's drive if driven is set, and else for its release, up to the last snap.
func Moving(ctx context.Context, s setup.Setup, driven bool) string {
	w := NewWatch(s)
	if w == nil {
		return ""
	}
	solver, err := sim.NewRig(ctx, w.rig)
	if err != nil {
		return "" // as above
	}
	snapped := make([]bool, s.Units())
	left := len(snapped)
	o := sim.Options{Unchecked: true, Trace: func(f sim.Frame) {
		if left == 0 && !driven {
			return
		}
		w.Visit(f.Delta, f.Y)
		for i, sign := range solver.Signs(f.Y) {
			if sign == 'd' && !snapped[i] {
				snapped[i] = true
				left--
			}
		}
	}}
	if driven {
		_, _ = solver.Drive(ctx, s.Damping, s.Rate, s.Drive(), o)
	} else {
		_, _ = solver.By(s.Criterion).Snaps(ctx, s.Damping, s.Rate, o)
	}
	return w.Notice()
}
