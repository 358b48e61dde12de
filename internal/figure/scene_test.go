package figure

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

var engine = background.NewEngine()

// request is the one place where these tests build a setup.
func request(r truss.Release, p truss.Potential, c truss.Criterion) background.Request {
	s := setup.Default(setup.Paper)
	s.Release, s.Potential, s.Criterion = setup.FromPair(r), p, c
	return background.Request{Setup: s, Playhead: background.Opening}
}

func usual(r truss.Release) background.Request { return request(r, truss.Quartic, truss.Min) }

func paperAt(damping, rate float64) truss.Release {
	return truss.Release{Structure: truss.Paper().Structure, Damping: damping, Rate: rate}
}

// asking returns a request with all that some figures need.
func asking(r background.Request, names ...Name) background.Request {
	for _, name := range names {
		r.Setup = name.For(r.Setup)
	}
	for _, name := range names {
		r.Needs |= name.Needs(r.Setup)
	}
	return r
}

// solve returns the finished scene for some figures.
func solve(t *testing.T, r background.Request, names ...Name) *Scene {
	t.Helper()
	r = asking(r, names...)
	snapshot, err := engine.Solve(t.Context(), r)
	must(t, err)
	return &Scene{Snapshot: snapshot, Now: r, Settled: true, Azimuth: DefaultAzimuth}
}

// glance is [solve], but takes the first picture of a map of pulses, whose thousands of drives fill no other axes.
func glance(t *testing.T, r background.Request, names ...Name) *Scene {
	t.Helper()
	if !slices.Contains(names, Memory) {
		return solve(t, r, names...)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r = asking(r, names...)
	session := engine.Start(ctx)
	session.Submit(r)
	for snapshot := range session.Updates() {
		must(t, snapshot.Err)
		if !snapshot.AnyStale(r.Needs, r) {
			return &Scene{Snapshot: snapshot, Now: r, Azimuth: DefaultAzimuth}
		}
	}
	t.Fatal("the session has ended")
	return nil
}

func plot(t *testing.T, r background.Request, name Name) chart.Plot {
	t.Helper()
	return solve(t, r, name).Plots(name)[0]
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// plotted returns the points of the series with a name, less the gaps.
func plotted(p chart.Plot, name string) (points []chart.Point) {
	for _, s := range p.Series {
		if s.Name == name {
			points = append(points, s.Points...)
		}
	}
	return slices.DeleteFunc(points, func(at chart.Point) bool { return math.IsNaN(at.X) })
}

// series is [plotted] for a series that must have at least some points.
func series(t *testing.T, p chart.Plot, name string, least int) []chart.Point {
	t.Helper()
	points := plotted(p, name)
	if len(points) < least {
		t.Fatalf("%s: %q has %d points, want at least %d", p.Title, name, len(points), least)
	}
	return points
}

// valueAt returns the Y that a series plots at x, if it has a point there.
func valueAt(p chart.Plot, name string, x float64) (float64, bool) {
	for _, at := range plotted(p, name) {
		if math.Abs(at.X-x) <= 1e-9*x {
			return at.Y, true
		}
	}
	return 0, false
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g within %.1g", what, got, want, tolerance)
	}
}

// words returns all the text inside and below a plot's axes.
func words(p chart.Plot) string {
	all := slices.Clone(p.Notes)
	for _, label := range p.Labels {
		all = append(all, label.Text)
	}
	for _, band := range p.Bands {
		all = append(all, band.Text)
	}
	return strings.Join(all, " | ")
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q lacks %q", text, part)
		}
	}
}

// classAt returns the name of the region of a plot's field that holds a point.
func classAt(p chart.Plot, x, y float64) string {
	f := p.Field
	column, row := int(f.X.Fraction(x)*float64(f.Columns)), int(f.Y.Fraction(y)*float64(f.Rows))
	if k := f.Cells[column*f.Rows+row]; k > 0 {
		return f.Classes[k-1].Name
	}
	return ""
}

func releaseOf(row reference.Row) truss.Release {
	return truss.Release{Structure: row.Structure(), Damping: row.Number("damping"), Rate: row.Number("rate")}
}

// foldsOf returns the reference's row for a structure.
func foldsOf(t *testing.T, s truss.Structure, p truss.Potential) reference.Row {
	t.Helper()
	for _, row := range reference.Table(t, "folds.csv") {
		if row.Structure() == s && row.Text("potential") == string(p) {
			return row
		}
	}
	t.Fatalf("folds.csv lacks %+v, %s", s, p)
	return reference.Row{}
}
