package figure

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
)

// surveyStretches divide a run for a first look at it, into about a sixth of a second each.
const surveyStretches = 60

// Film is figures side by side, through which the playhead runs from start to end.
type Film struct {
	// Scene gives the request and how to show it. The film solves for itself, so the results may be
	// stale or missing.
	Scene Scene
	Names []Name    // those without a playhead stand still
	Title string    // may be empty
	Zoom  []float64 // a factor for each of Names, about its focus at the scene's playhead; nil for none
	Page  chart.Page
	// Progress, unless nil, is told what share of the frames is drawn. Any goroutine may call it.
	Progress func(share float64)
	// Undrawn, unless nil, is told what the film cannot draw or has no room for, or "".
	Undrawn func(sentence string)
}

// Filmable returns an error, which names the figures that would serve, unless one of these has a playhead.
func Filmable(s setup.Setup, names ...Name) error {
	if slices.ContainsFunc(names, Name.Plays) {
		return nil
	}
	playing := slices.DeleteFunc(slices.Clone(Names), func(n Name) bool { return !n.Plays() || n.Fits(s) != nil })
	return fmt.Errorf("a film needs a playhead, and there is none in %s; these have one: %s",
		strings.Join(setup.Names(names), " or "), strings.Join(setup.Names(playing), ", "))
}

// Write writes a looping GIF. It takes seconds, stops when ctx ends, and writes nothing until all
// is drawn. It changes nothing that it is given, so it can run beside an explorer on the same engine.
func (f Film) Write(ctx context.Context, engine *background.Engine, w io.Writer) error {
	film, err := f.prepare(ctx, engine)
	if err != nil {
		return err
	}
	if f.Undrawn != nil {
		undrawn, err := film.Undrawn()
		if err != nil {
			return err
		}
		f.Undrawn(undrawn)
	}
	return film.Export(ctx, w)
}

func (f Film) prepare(ctx context.Context, engine *background.Engine) (chart.Film, error) {
	if err := Filmable(f.Scene.Now.Setup, f.Names...); err != nil {
		return chart.Film{}, err
	}
	if err := f.solve(ctx, engine); err != nil {
		return chart.Film{}, err
	}
	lead := f.Names[slices.IndexFunc(f.Names, Name.Plays)]
	run := f.Scene.Run
	if lead.Needs(f.Scene.Now.Setup)&background.DrivePart != 0 {
		run = f.Scene.Drive
	}
	axes, idle, err := f.survey(ctx, engine)
	if err != nil {
		return chart.Film{}, err
	}
	playheads := pace(run, f.Scene.Window.Frames, f.start(), idle)
	clock := newClock(f.Scene.Now.Setup, run)
	f.steady(axes, playheads)
	var drawn atomic.Int64
	return chart.Film{Page: f.Page, Frames: len(playheads), Frame: func(i int) (chart.Figure, error) {
		if f.Progress != nil {
			f.Progress(min(float64(drawn.Add(1))/float64(len(playheads)), 1))
		}
		figure, err := f.at(ctx, engine, playheads[i])
		for x, column := range figure.Columns {
			for y := range column {
				column[y].X, column[y].Y = axes[x][y].X, axes[x][y].Y
			}
		}
		figure.Title = f.Title + when(f.Title != "", " | ") + clock(run.At(playheads[i]))
		figure.Caption += " The film slows down for the snaps."
		return figure, err
	}}, nil
}

// solve completes the scene for all the figures.
func (f *Film) solve(ctx context.Context, engine *background.Engine) (err error) {
	s := &f.Scene
	s.Now.Needs = 0
	s.Now.At = 0
	s.Now.Live = false
	s.Now.Setup = f.Names[0].For(s.Now.Setup) // a loop beside a release shows that release
	for _, name := range f.Names {
		s.Now.Needs |= name.Needs(s.Now.Setup)
	}
	first := s.Now
	first.Playhead = max(first.Playhead, background.Opening) // a terrain from before would swamp the axes
	s.Snapshot, err = engine.Solve(ctx, first)
	s.Now.Playhead = max(s.Now.Playhead, f.start())
	s.Settled = true
	s.Playing = true
	return err
}

// start leaves the approach of trusses out unless the film shows them. It would swamp the axes of the others.
func (f *Film) start() background.Playhead {
	if slices.Contains(f.Names, Truss) || slices.Contains(f.Names, Rig) || !f.Scene.Window.Approach {
		return 0
	}
	return background.Opening
}

// at returns the figures at a playhead, with their own axes.
func (f *Film) at(ctx context.Context, engine *background.Engine, playhead background.Playhead) (chart.Figure, error) {
	s := f.Scene
	s.Now.Playhead = playhead
	if s.Now.Needs&background.TerrainPart != 0 { // the one part that depends on it
		r := s.Now
		r.Needs = background.TerrainPart | background.PlayedPart(r.Setup)
		snapshot, err := engine.Solve(ctx, r)
		if err != nil {
			return chart.Figure{}, err
		}
		s.Terrain = snapshot.Terrain
	}
	return s.Figure(f.Names...), ctx.Err()
}

// survey tells in which stretches of the run nothing moves. It also returns the plots at the scene's
// playhead, with axes that hold all that it has seen.
func (f Film) survey(ctx context.Context, engine *background.Engine) (axes [][]chart.Plot, idle []bool, err error) {
	f.Scene.Now.Basins = false // they are costly, and move no axis
	start := f.start()
	shown, err := f.at(ctx, engine, f.Scene.Now.Playhead)
	if err != nil {
		return nil, nil, err
	}
	var before []chart.Plot
	for i := range surveyStretches + 1 {
		frame, err := f.at(ctx, engine, start+(1-start)*background.Playhead(i)/surveyStretches)
		if err != nil {
			return nil, nil, err
		}
		widen(shown.Columns, frame)
		plots := slices.Concat(frame.Columns...)
		if i > 0 {
			idle = append(idle, slices.EqualFunc(before, plots, looksAlike))
		}
		before = plots
	}
	return shown.Columns, idle, nil
}

// steady widens axes for the peaks of ringing that a survey misses, and zooms them. They then serve every frame.
func (f Film) steady(axes [][]chart.Plot, playheads []background.Playhead) {
	for _, playhead := range playheads {
		f.Scene.Now.Playhead = playhead
		widen(axes, f.Scene.Figure(f.Names...))
	}
	for x, factor := range f.Zoom {
		for y, p := range axes[x] {
			axes[x][y] = p.Zoomed(factor)
		}
	}
}

func widen(axes [][]chart.Plot, frame chart.Figure) {
	hold := func(a *chart.Axis, b chart.Axis) { a.Min, a.Max = min(a.Min, b.Min), max(a.Max, b.Max) }
	for x, column := range frame.Columns {
		for y, p := range column {
			hold(&axes[x][y].X, p.X)
			hold(&axes[x][y].Y, p.Y)
		}
	}
}

// newClock returns a function that labels a moment of a run. Its numbers keep their places, so they do not shake.
func newClock(s setup.Setup, run *background.Run) func(background.Sample) string {
	const figures = 4 // of the time, or as many as whole units need
	end := cmp.Or(run.At(1).T, 1)
	decimals := max(figures-1-int(math.Floor(math.Log10(end))), 0)
	return func(now background.Sample) string {
		delta := deltaWithUnit(s, now.Delta)
		if s.Shows(setup.Walls) { // a slow fall of trusses would pass within the fourth decimal
			delta = fmt.Sprintf("%.5f", now.Delta)
		}
		return fmt.Sprintf("Δ = %s at time %s", delta, s.Measures().With(fmt.Sprintf("%.*f", decimals, now.T), measure.Time))
	}
}
