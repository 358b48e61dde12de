package figure

import (
	"fmt"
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

// preset asks for a preset under the exact potential, as the reference has it.
func preset(p setup.Preset, rate float64) background.Request {
	s := setup.Default(p)
	s.Potential, s.Rate = truss.Exact, rate
	return background.Request{Setup: s, Playhead: background.Opening}
}

// wanted returns the reference's answer for a request.
func wanted(t *testing.T, command string, r background.Request) []reference.Fields {
	t.Helper()
	s := r.Setup
	for _, c := range reference.Cases(t, command) {
		moving := command == "run" || command == "drive"
		if slices.Equal(c.Assembly.Units, s.Assembly().Units) && c.Assembly.K12 == s.K12 &&
			(!moving || c.Rate == s.Rate && c.Damping == s.Damping && slices.Equal(c.Drive, s.Drive())) {
			return c.Want
		}
	}
	t.Fatalf("the reference has no %s for %+v", command, s)
	return nil
}

func TestRasterTurnsWhereEachUnitCrossesZero(t *testing.T) {
	for _, r := range []background.Request{preset(setup.ThreeUnits, 6e-4), preset(setup.Domino, 1e-4)} {
		p, want := plot(t, r, Raster), wanted(t, "run", r)[0]
		cell := (p.X.Max - p.X.Min) / rasterColumns
		side := func(unit int, delta float64) string {
			if p.Field != nil {
				return classAt(p, delta, float64(unit+1))
			}
			return map[bool]string{true: "down", false: "up"}[interpolate(series(t, p, unitName(unit), 50), delta) < 0]
		}
		for unit := range r.Setup.Units() {
			zero := want.Number(fmt.Sprint("zero", unit+1))
			if before, after := side(unit, zero-2*cell), side(unit, zero+2*cell); before != "up" || after != "down" {
				t.Errorf("%s: unit %d is %s before %g, and %s after", r.Setup.Preset, unit+1, before, zero, after)
			}
		}
		contains(t, p.Title, want.Text("order")[:5])
	}
}

func TestSnapCurvesOfThreeUnits(t *testing.T) {
	r := preset(setup.ThreeUnits, 1e-4)
	p, want := plot(t, r, Snap), wanted(t, "run", r)[0]
	for unit := range 3 {
		got, _ := valueAt(p, "simulated "+unitName(unit), 1e-4)
		near(t, unitName(unit), got, want.Number(fmt.Sprint("min", unit+1)), 1e-6)
	}
	orders := wanted(t, "orders", r)
	if len(p.Bands) != len(orders) {
		t.Fatalf("the bands are %+v", p.Bands)
	}
	for i, band := range p.Bands {
		if band.Text != orders[i].Text("order") || i > 0 && band.Ink == p.Bands[i-1].Ink {
			t.Errorf("band %d is %+v", i, band)
		}
		if i > 0 {
			near(t, "the decade of "+band.Text, math.Log10(band.From), math.Log10(orders[i].Number("rate_from")), 1.0/24)
		}
	}
}

func TestMapOfThreeUnitsHasTheReferenceOrders(t *testing.T) {
	r := preset(setup.ThreeUnits, 1e-5)
	p := plot(t, r, Map)
	for _, interval := range wanted(t, "orders", r) {
		if got := classAt(p, r.Setup.K12, 1.5*interval.Number("rate_from")); got != interval.Text("order") {
			t.Errorf("%s, want %s", got, interval.Text("order"))
		}
	}
}

func TestRouteThresholdsAndGraphAreTheReference(t *testing.T) {
	r := preset(setup.ThreeUnits, 1e-5)
	s, want := solve(t, r, Route, Thresholds, Graph), wanted(t, "folds", r)[0]
	for unit := range 3 {
		fold := want.Number(fmt.Sprintf("sn%d_delta", unit+1))
		at := series(t, s.Plots(Route)[0], unitName(unit), 1)[0]
		near(t, "the route's fold", at.X, fold, 1e-8)
		near(t, "its row", at.Y, float64(unit+1), 0)
		near(t, "the threshold", interpolate(series(t, s.Plots(Thresholds)[0], unitName(unit), 50), r.Setup.K12), fold, 1e-6)
	}
	graph := s.Plots(Graph)[0]
	state := func(at chart.Point) string {
		return slices.MinFunc(graph.Labels, func(a, b chart.Label) int {
			return int(math.Copysign(1, math.Hypot(a.At.X-at.X, a.At.Y-at.Y)-math.Hypot(b.At.X-at.X, b.At.Y-at.Y)))
		}).Text
	}
	edges := func(name string) (all []string) {
		for ends := range slices.Chunk(plotted(graph, name), 2) {
			all = append(all, state(ends[0])+" "+state(ends[1]))
		}
		return all
	}
	var all []string
	for _, e := range wanted(t, "graph", r) {
		all = append(all, e.Text("from")+" "+e.Text("to"))
	}
	if got := slices.Sorted(slices.Values(append(edges("route"), edges("transition")...))); !slices.Equal(got, all) {
		t.Errorf("the edges are %q, want %q", got, all)
	}
	if got := strings.Join(edges("route"), ", "); got != "ddu ddd, duu ddu, uuu duu" {
		t.Errorf("the route is %s", got)
	}
}

// A slow release carries almost no motion, so between its snaps it has the quasi-static energy.
func TestEnergyStepsDownByEachSnap(t *testing.T) {
	s := solve(t, preset(setup.ThreeUnits, 1e-6), Descent)
	p := s.Plots(Descent)[0]
	slow, path := series(t, p, "quasi-static", 50), series(t, p, "path", 100)
	for _, c := range s.Statics.Exact.Sequence.Changes {
		near(t, "a step", interpolate(slow, c.Delta-2e-9)-interpolate(slow, c.Delta+2e-9), c.Drop, 1e-5)
		near(t, "the path", interpolate(path, c.Delta-2e-3), interpolate(slow, c.Delta-2e-3), 2e-4)
	}
	near(t, "the end", path[len(path)-1].Y, 0, 1e-5)
}

func TestUnitAtRestSitsAtTheBottomOfItsWell(t *testing.T) {
	r := preset(setup.ThreeUnits, 1e-6)
	r.Setup.K12, r.At = 0.01, 0.86 // unit 3 is still up, and pulled down by unit 2
	s := solve(t, r, Well, Truss)
	s.Unit = 2
	p := s.Plots(Well)[0]
	curve, ball := series(t, p, "energy", 100), series(t, p, "state", 1)[0]
	near(t, "the ball", interpolate(curve, ball.X), ball.Y, 1e-4)
	near(t, "the slope", (interpolate(curve, ball.X+0.01)-interpolate(curve, ball.X-0.01))/0.02, 0, 2e-3)
	near(t, "the mass", series(t, s.Plots(Truss)[0], "unit 3 mass", 1)[0].Y, ball.X, 0)
	contains(t, s.Plots(Truss)[0].Title, "ddu")
}

func TestPulsesLeaveTheReferenceStates(t *testing.T) {
	for _, c := range []struct {
		turn, rate float64
		says       string
	}{
		{0.87, 1e-2, "back before it falls, so the truss ends in A"}, {0.866, 3e-4, "only unit 1 snaps: the truss ends in B"},
		{0.92, 1e-2, "Unit 1 passes its fold, but the walls are back before it falls, while unit 2 snaps"},
		{0.92, 1e-3, "every unit falls, so the truss ends in D"},
	} {
		r := preset(setup.MemoryPreset, c.rate)
		r.Setup.Turn = c.turn
		s, want := solve(t, r, Drive, Memory, Truss), wanted(t, "drive", r)[0]
		state := StateName(truss.Signs(want.Text("state")))
		if got := classAt(s.Plots(Memory)[0], c.turn, c.rate); got != state || s.Quote("{state}") != state {
			t.Errorf("%+v: the map has %s, want %s", c, got, state)
		}
		contains(t, s.Remembers(), c.says)
		walls, turning := s.Plots(Drive)[0], (c.turn-0.5)/c.rate
		near(t, "the turn", interpolate(series(t, walls, "separation", 20), turning), c.turn, 1e-9)
		near(t, "the fold", series(t, walls, "fold unit 1", 2)[0].Y, 0.8463, 1e-4)
		s.Now.Playhead = 1
		rest := series(t, s.Plots(Truss)[0], "unit 2 mass", 1)[0].Y - restLevels[1]
		near(t, "the height at the end of the playback", rest, want.Number("rest2"), 2e-3)
	}
}

func TestEveryViewDrawsEveryAssembly(t *testing.T) {
	for _, units := range []int{1, 3, 6, 12} {
		r := preset(setup.ThreeUnits, 1e-2)
		r.Setup.Damping = 3
		for r.Setup.Units() != units {
			var err error
			if r.Setup.Units() > units {
				r.Setup, err = r.Setup.WithoutUnit(1)
			} else {
				r.Setup, err = r.Setup.WithUnitAfter(r.Setup.Units() / 2)
			}
			must(t, err)
		}
		views := []setup.View{setup.Explore, setup.Motion, setup.Branches, setup.Energy, setup.Map, setup.Delay, setup.Memory}
		for _, view := range views {
			names := slices.Concat(Of(view, r.Setup, false), Of(view, r.Setup, true))
			s := glance(t, r, names...)
			s.Unit, s.Playing = 99, true
			for _, name := range names {
				must(t, name.Fits(r.Setup))
				for _, p := range s.Plots(name) {
					near(t, fmt.Sprint(name, " of ", units), p.X.Fraction(p.X.At(0.5))+p.Y.Fraction(p.Y.At(0.5)), 1, 1e-9)
				}
			}
			if s.WhyStatic() == "" || s.Wells() == "" {
				t.Errorf("%d units get no sentence", units)
			}
		}
		contains(t, Energy.Fits(r.Setup).Error(), "for two trusses between walls, and the setup has", "plot descent")
	}
}

func TestSentencesExplainOrders(t *testing.T) {
	for r, want := range map[background.Request]string{
		preset(setup.ThreeUnits, 1e-5): "in the order of their folds",
		preset(setup.ThreeUnits, 1e-4): "unit 1 would go before unit 2",
		preset(setup.ThreeUnits, 5e-3): "unit 1 would go before unit 3",
		preset(setup.Domino, 1e-4):     "24 units would go in one avalanche. Here unit 1 leads it",
	} {
		contains(t, solve(t, r, Raster).Why(), want)
	}
	s := solve(t, preset(setup.ThreeUnits, 1e-4), Raster)
	if got := s.Quote("{order} {static_order} {snap3} {pathway} {snap4}"); got != "2>1>3 1>2>3 0.8722 none {snap4}" {
		t.Error(got)
	}
}

func TestLongOrdersAreShortened(t *testing.T) {
	for order, want := range map[string]string{
		"": "none", "3>1+2": "3>1+2", "1>2>3>4>5>6>24": "1>2>…>24", "100+101+102>103": "100+…>103",
	} {
		if got := ShortOrder(order, 8); got != want {
			t.Errorf("%s becomes %s, want %s", order, got, want)
		}
	}
	if a, b, c := unlike("1>2>3", "3>2>1", 3), unlike("1>2>3", "1+2>3", 3), unlike("2>1", "2>1", 2); a != 1 ||
		b != 1.0/6 || c != 0 {
		t.Errorf("orders are unlike by %g, %g and %g", a, b, c)
	}
}
