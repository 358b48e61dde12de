package main

import (
	"slices"
	"testing"
	"time"

	"snapscope/internal/reference"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/ui"
)

func report(b *testing.B, name string, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1e3, name+"-median-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1e3, name+"-p95-ms")
	b.ReportMetric(0, "ns/op")
}

// timeKey presses a key, and returns the times to a frame with the given parts
// current and to the complete frame.
func (e *explorer) timeKey(key string, parts solver.Part) (first, complete time.Duration) {
	pressed := time.Now()
	e.tap(key)
	e.until("the first frame", func() bool {
		stale, settled := e.model.Progress()
		return stale&parts == 0 || settled
	})
	first = time.Since(pressed)
	e.settle()
	return first, time.Since(pressed)
}

// BenchmarkSlider steps one slider from positions drawn evenly over all three tracks.
func BenchmarkSlider(b *testing.B) {
	random, sliders := reference.Seeded(1), []*setup.Parameter{setup.K12, setup.Damping, setup.Rate}
	var paths, curves []time.Duration
	for i := 0; b.Loop(); i++ {
		e := open(b, 120, 36, func(o *ui.Options) {
			for _, p := range sliders {
				p.Set(&o.Setup, p.Slider.Value(random.Between(0, 0.97)))
			}
		})
		for range i % len(sliders) {
			e.tap("down")
		}
		path, curve := e.timeKey("right", solver.StaticsPart|solver.RunPart)
		paths, curves = append(paths, path), append(curves, curve)
	}
	report(b, "path", paths)
	report(b, "curves", curves)
}

func BenchmarkMap(b *testing.B) {
	var firsts, wholes []time.Duration
	for b.Loop() {
		first, whole := open(b, 120, 36).timeKey("5", solver.MapPart)
		firsts, wholes = append(firsts, first), append(wholes, whole)
	}
	report(b, "first", firsts)
	report(b, "complete", wholes)
}

func BenchmarkFrame(b *testing.B) {
	for i, view := range setup.Views {
		b.Run(string(view), func(b *testing.B) {
			e := open(b, 120, 36).press(keymap().View.Keys()[i])
			for b.Loop() {
				e.model.View()
			}
		})
	}
}
