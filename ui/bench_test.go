package ui_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"snapscope/internal/background"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/reference"
	"snapscope/ui"
)

func report(b *testing.B, name string, times []time.Duration) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1e3, name+"-median-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1e3, name+"-p95-ms")
	b.ReportMetric(0, "ns/op")
}

func (e *explorer) awaitParts(parts background.Part) {
	e.until("the first frame", func() bool {
		stale, settled := e.model.Progress()
		return stale&parts == 0 || settled
	})
}

// timeKey presses a key, and returns the times to a frame with the given parts
// current and to the complete frame.
func (e *explorer) timeKey(key string, parts background.Part) (first, complete time.Duration) {
	pressed := time.Now()
	e.tap(key)
	e.awaitParts(parts)
	first = time.Since(pressed)
	e.settle()
	return first, time.Since(pressed)
}

// graded returns a chain whose units grow stiffer and less tilted, as those of three-units do.
func graded(tb testing.TB, units int, links setup.Links) setup.Setup {
	text := fmt.Sprintf("version = 2\npreset = 'three-units'\nlinks = '%s'\n", links)
	for i := range units {
		x := float64(i) / float64(max(units-1, 1))
		ks := math.Pow(40, x)
		text += fmt.Sprintf("[[unit]]\nks = %g\nkt = %g\nalpha = %g\n", ks, ks/10, -0.04+0.03*x)
	}
	var o ui.Options
	withFile(tb, text)(&o)
	return o.Setup
}

func starting(s setup.Setup) func(*ui.Options) { return func(o *ui.Options) { o.Setup = s } }

// BenchmarkSlider steps one slider from positions drawn evenly over all three tracks.
func BenchmarkSlider(b *testing.B) {
	for _, s := range []setup.Setup{setup.Default(setup.Paper), setup.Default(setup.ThreeUnits),
		graded(b, 8, setup.Chain)} {
		b.Run(fmt.Sprint("units=", s.Units()), func(b *testing.B) { stepSliders(b, s) })
	}
	b.Run("stack", func(b *testing.B) { stepSliders(b, setup.Default(setup.Stack)) })
	b.Run("strips", func(b *testing.B) { stepSliders(b, setup.Default(setup.Strips)) })
}

func stepSliders(b *testing.B, s setup.Setup) {
	random, sliders := reference.Seeded(1), []*setup.Parameter{setup.K12, setup.Damping, setup.Rate}
	var paths, curves []time.Duration
	for i := 0; b.Loop(); i++ {
		for _, p := range sliders {
			p.Set(&s, p.In(s).Slider.Value(random.Between(0, 0.97)))
		}
		e := open(b, 120, 36, starting(s))
		for range i % len(sliders) {
			e.tap("down")
		}
		path, curve := e.timeKey("right", background.StaticsPart|background.RunPart)
		paths, curves = append(paths, path), append(curves, curve)
	}
	report(b, "path", paths)
	report(b, "curves", curves)
}

// idle handles messages for a time, as between two keys, and returns by how much it overran.
func (e *explorer) idle(d time.Duration) (late time.Duration) {
	for due, over := time.Now().Add(d), time.After(d); ; {
		select {
		case msg := <-e.messages:
			e.send(msg)
		case <-over:
			return time.Since(due)
		}
	}
}

// keyRepeat is the time between the repeats of a held key.
const keyRepeat = 33 * time.Millisecond

// BenchmarkKeysWhileStreaming holds an arrow key on 64 units, in each view. It times each key from when it is
// due until the next frame.
func BenchmarkKeysWhileStreaming(b *testing.B) {
	for i, view := range setup.Views {
		b.Run(string(view), func(b *testing.B) {
			e := launch(b, 120, 36, starting(graded(b, background.MaxUnits, setup.Chain)))
			e.tap(keymap().View.Keys()[i])
			var times []time.Duration
			for n := 0; b.Loop(); n++ {
				late := e.idle(keyRepeat)
				due, before := time.Now().Add(-late), e.model.View().Content
				e.tap([]string{"L", "H"}[n/100%2])
				e.until("the next frame", func() bool { return e.model.View().Content != before })
				times = append(times, time.Since(due))
			}
			report(b, "key", times)
		})
	}
}

// holdKey moves K12 in a session as a held key does, until ctx ends.
func holdKey(ctx context.Context, session *background.Session, r background.Request) {
	for ctx.Err() == nil {
		r.Setup.K12 *= 1.0001
		session.Submit(r)
		time.Sleep(keyRepeat)
	}
}

// dearFormula is about the most work that a visitor may type: a ripple that no rule can integrate.
const dearFormula = "strength*y*(y - 1.2)*(y - 2) + 1e-9*sin(1e6*y)*sin(delta^2*y)"

// BenchmarkBesideHeavyVisitors steps a slider of two units, while others on the same engine hold a key on
// the map of the largest, most coupled and least damped assembly, or on the loop of the dearest stack.
func BenchmarkBesideHeavyVisitors(b *testing.B) {
	trusses := graded(b, background.MaxUnits, setup.All)
	trusses.Damping = 0
	stack, err := setup.Default(setup.Stack).WithFormula("dome", dearFormula)
	for err == nil && stack.Units() < background.MaxUnits {
		stack, err = stack.WithUnitAfter(stack.Units() - 1)
	}
	if err != nil {
		b.Fatal(err)
	}
	onMap := background.Request{Setup: trusses, Needs: figure.Map.Needs(trusses)}
	onLoop := background.Request{Setup: stack, Needs: figure.Loop.Needs(stack) | figure.Map.Needs(stack)}
	for _, others := range []int{0, 1, 8} {
		b.Run(fmt.Sprint("others=", others), func(b *testing.B) { stepBeside(b, others, onMap) })
	}
	b.Run("formulas=8", func(b *testing.B) { stepBeside(b, 8, onLoop) })
}

func stepBeside(b *testing.B, others int, heavy background.Request) {
	engine := background.NewEngine()
	e := open(b, 120, 36, func(o *ui.Options) { o.Engine = engine })
	for range others {
		heavy.Setup.K12 *= 1.1
		go holdKey(b.Context(), engine.Start(b.Context()), heavy)
	}
	var paths, curves []time.Duration
	for n := 1; b.Loop(); n++ {
		e.idle(4 * keyRepeat)
		e.tap(fmt.Sprintf("enter %.6f", 0.002+1e-6*float64(n)))
		path, curve := e.timeKey("enter", background.StaticsPart|background.RunPart)
		paths = append(paths, path)
		curves = append(curves, curve)
	}
	report(b, "path", paths)
	report(b, "curves", curves)
}

func BenchmarkMap(b *testing.B) {
	for key, part := range map[string]background.Part{"5": background.MapPart, "7": background.MemoryPart} {
		b.Run("view="+key, func(b *testing.B) {
			var firsts, wholes []time.Duration
			for b.Loop() {
				first, whole := open(b, 120, 36).timeKey(key, part)
				firsts, wholes = append(firsts, first), append(wholes, whole)
			}
			report(b, "first", firsts)
			report(b, "complete", wholes)
		})
	}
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
