package figure

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

func filmOf(s setup.Setup, names ...Name) Film {
	return Film{Scene: Scene{Now: background.Request{Setup: s, Playhead: background.Opening}}, Names: names}
}

// framesOf returns one in every so many frames of a film, which are not rasterised.
func framesOf(t *testing.T, f Film, every int) (frames []chart.Figure) {
	t.Helper()
	film, err := f.prepare(t.Context(), engine)
	must(t, err)
	for i := 0; i < film.Frames; i += every {
		frame, err := film.Frame(i)
		must(t, err)
		frames = append(frames, frame)
	}
	return frames
}

func timeOf(t *testing.T, frame chart.Figure) float64 {
	t.Helper()
	var delta, time float64
	_, err := fmt.Sscanf(frame.Title, "Δ = %f at time %f", &delta, &time)
	must(t, err)
	return time
}

func TestEveryFilmMovesWithinSteadyAxes(t *testing.T) {
	for _, preset := range []setup.Preset{setup.MemoryPreset, setup.ThreeUnits} {
		for _, name := range Names {
			s := setup.Default(preset)
			if !name.Plays() || name.Fits(s) != nil {
				continue
			}
			frames, moving := framesOf(t, filmOf(s, name), 10), 0
			for i, frame := range frames[1:] {
				before, now := slices.Concat(frames[i].Columns...), slices.Concat(frame.Columns...)
				steady := func(a, b chart.Plot) bool {
					return reflect.DeepEqual(a.X, b.X) && reflect.DeepEqual(a.Y, b.Y) && len(a.Notes) == len(b.Notes)
				}
				if !slices.EqualFunc(before, now, steady) || timeOf(t, frame) < timeOf(t, frames[i]) {
					t.Fatalf("%s of %s: the axes jump, or time runs back, at %s", name, preset, frame.Title)
				}
				if !slices.EqualFunc(before, now, looksAlike) {
					moving++
				}
			}
			if moving < len(frames)*3/4 {
				t.Errorf("%s of %s moves in %d of %d frames", name, preset, moving, len(frames))
			}
		}
	}
}

func TestFilmShowsEverySnapOfAWave(t *testing.T) {
	s := setup.Default(setup.Domino)
	for s.Units() < background.MaxUnits {
		s, _ = s.WithUnitAfter(1)
	}
	frames := framesOf(t, filmOf(s, Truss), 1)
	for unit := range s.Units() {
		var heights []float64
		for _, frame := range frames {
			p := frame.Columns[0][0]
			y := plotted(p, unitName(unit)+" mass")[0].Y
			if heights = append(heights, y); y < p.Y.Min || y > p.Y.Max {
				t.Fatalf("unit %d leaves the axes", unit+1)
			}
		}
		// It falls from about 0.35 to −0.4.
		falling := len(slices.DeleteFunc(slices.Clone(heights), func(y float64) bool { return math.Abs(y) > 0.2 }))
		if falling < 3 || heights[0] < 0 || heights[len(heights)-1] > 0 {
			t.Errorf("unit %d is on its way down in %d frames", unit+1, falling)
		}
	}
}

func TestFilmOfAViewKeepsItsTitleAndZoom(t *testing.T) {
	f := filmOf(usual(truss.Paper()).Setup, Plane, Thresholds)
	whole := framesOf(t, f, mostFrames)[0]
	f.Title, f.Zoom = "Slowly", []float64{2, 1}
	for _, frame := range framesOf(t, f, 100) {
		span := func(f chart.Figure) float64 { return f.Columns[0][0].X.Max - f.Columns[0][0].X.Min }
		if !strings.HasPrefix(frame.Title, "Slowly | Δ = ") || math.Abs(span(whole)/span(frame)-2) > 1e-9 ||
			!reflect.DeepEqual(frame.Columns[1][0].X, whole.Columns[1][0].X) || len(frame.Columns[1][0].Series) == 0 {
			t.Errorf("%q spans %g of %g", frame.Title, span(frame), span(whole))
		}
	}
}
