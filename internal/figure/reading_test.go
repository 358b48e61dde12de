package figure

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/truss"
)

// These tests read the pictures as a viewer does.

var monochrome = chart.Theme{Profile: colorprofile.NoTTY}

// panel returns a figure as it stands in one half of an 80×24 explorer.
func panel(s *Scene, name Name) string {
	f := s.Figure(name)
	f.Caption = ""
	return f.Text(40, 17, monochrome)
}

func setupOf(t *testing.T, text string) background.Request {
	t.Helper()
	file, err := setupfile.Parse(text)
	must(t, err)
	return background.Request{Setup: setupfile.Resolve(setup.Layer{}, file), Playhead: background.Opening}
}

const fourUnits = `version = 2
k12 = 0.002
damping = 2
rate = 1e-3
unit = [{ks = 1, kt = 0.1, alpha = -0.04}, {ks = 3, kt = 0.3, alpha = -0.03},
	{ks = 10, kt = 1, alpha = -0.02}, {ks = 40, kt = 4, alpha = -0.01}]
`

func TestEachStateStandsBesideItsShape(t *testing.T) {
	f := solve(t, usual(truss.Paper()), Plane).Figure(Plane)
	lines := strings.Split(f.Text(40, 20, chart.Theme{Profile: colorprofile.NoTTY, ASCII: true}), "\n")
	for state, want := range map[string]string{"A": `/\/\`, "B": `\//\`, "C": `/\\/`, "D": `\/\/`} {
		row := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, state+"|") })
		if row < 0 {
			t.Fatalf("%s has no shape:\n%s", state, strings.Join(lines, "\n"))
		}
		x := strings.Index(lines[row], state+"|") + 2
		if got := lines[row][x:x+2] + lines[row+1][x:x+2]; got != want {
			t.Errorf("%s is drawn as %s, want %s", state, got, want)
		}
	}
}

func TestTheTrussIsMarkedAndInItsFrame(t *testing.T) {
	s := solve(t, preset(setup.MemoryPreset, 1e-2), Truss)
	for _, s.Now.Playhead = range []background.Playhead{0, 0.5, 1} {
		p := s.Plots(Truss)[0]
		for unit := range 2 {
			for _, at := range series(t, p, unitName(unit)+" springs", 10) {
				near(t, "the height of "+unitName(unit)+" in the frame", p.Y.Fraction(at.Y), 0.5, 0.5)
			}
		}
		contains(t, strings.SplitN(panel(s, Truss), "\n", 2)[1], "Y1", "Y2", "Δ")
	}
}

func TestOneEarlyFallAmongManyUnitsShows(t *testing.T) {
	r := preset(setup.Domino, 1e-4)
	r.Setup.K12 = 1e-3
	for r.Setup.Units() < 64 {
		var err error
		r.Setup, err = r.Setup.WithUnitAfter(5)
		must(t, err)
	}
	text := panel(solve(t, r, Raster), Raster)
	contains(t, text, ".. up", "## down")
	var fallen []int
	for line := range strings.Lines(text) {
		if strings.Contains(line, "#│") {
			fallen = append(fallen, strings.Count(line, "#"))
		}
	}
	if last := len(fallen) - 1; last < 5 || fallen[last] < fallen[last-1]+10 {
		t.Errorf("unit 1 does not stand out:\n%s", text)
	}
}

func TestOnlyTheChosenUnitIsSingledOut(t *testing.T) {
	s := solve(t, preset(setup.Domino, 1e-4), Raster)
	s.Unit = 7
	f := s.Plots(Raster)[0].Field
	for unit, k := range f.Cells[(f.Columns-1)*f.Rows:] {
		if f.Classes[k-1].Singled != (unit == s.Unit) {
			t.Errorf("unit %d ends as %+v", unit+1, f.Classes[k-1])
		}
	}
}

func TestNoTwoStatesOfAMapLookAlike(t *testing.T) {
	p := plot(t, setupOf(t, fourUnits), Memory)
	classes := p.Field.Classes
	if len(classes) < 9 {
		t.Fatalf("only %v", classes)
	}
	for i, class := range classes {
		alike := func(c chart.Class) bool { return c.Ink == class.Ink || c.Pattern == class.Pattern }
		if slices.ContainsFunc(classes[:i], alike) || !slices.Contains(p.Field.Key, class) {
			t.Errorf("%v repeats a look, or is not in the key %v", class, p.Field.Key)
		}
	}
}

func TestAFastLegHasItsShareOfTheTimeAxis(t *testing.T) {
	const legs = "leg = [{to = 0.86, rate_factor = 0.1}, {to = 0.5}, {to = 0.9, rate_factor = 500}, {to = 0.5, rate_factor = 500}]"
	f := solve(t, setupOf(t, fourUnits+legs), Drive).Figure(Drive)
	walls := f.Columns[0][0]
	top := slices.MaxFunc(plotted(walls, "separation"), func(a, b chart.Point) int { return cmp.Compare(a.Y, b.Y) })
	near(t, "the time of the second turn", top.X, 3600+360+0.8, 1e-6)
	near(t, "its place", walls.X.Fraction(top.X), 0.75, 1e-6)
	contains(t, f.Caption, "at rate 1e-4, 1e-3, ")
	if strings.Contains(f.Caption, "rate=") {
		t.Error(f.Caption)
	}
}

func TestSnapCurvesOfFlatTrussesStayInView(t *testing.T) {
	release := truss.Paper()
	release.Delta0 = 0.985
	release.K1t = 0.005
	release.K2t = 0.1
	release.Rate = 1e-6
	p := plot(t, usual(release), Snap)
	near(t, "unit 1 in the frame", p.Y.Fraction(interpolate(plotted(p, "simulated unit 1"), p.X.At(0.7))), 0.5, 0.5)
}

func TestNeighbouringBandsHaveDifferentNames(t *testing.T) {
	var b banding
	for i, order := range []string{"1>2>3>4>5>6>7>8", "1>2>3>4>6>5>7>8", "1>2>3>4>7>6>5>8", "2>1>3>4>5>6>7>8"} {
		b.add(float64(i+1), order, chart.Band{Text: ShortOrder(order, labelledOrder)})
	}
	b.mergeAlike()
	if len(b.bands) != 2 || b.bands[0].Text != "3 orders" || b.bands[0].To != b.bands[1].From {
		t.Errorf("the bands are %+v", b.bands)
	}
}

// With l0 = 0.1 m and √(m/k1s) = 0.01 s, a rate of 1 is 10 m/s. The critical rate is 1.34e-3.
func TestSnapHasSIAxes(t *testing.T) {
	r := usual(truss.Paper())
	r.Setup.Scale = truss.Scale{L0: 0.1, M: 0.01, K1s: 100}
	s := solve(t, r, Snap)
	contains(t, panel(s, Snap), "speed (m/s)", "mm│", "85┤", "critical 0.0134 m/s", "1e-1")
	var out bytes.Buffer
	must(t, s.Figure(Snap).Export(&out, chart.CSV))
	contains(t, out.String(), "x,y,z,x_si,y_si", "simulated unit 1,1,0.001,0.87388", ",,0.01,0.087388")
}

func TestALoneUnitsMapShowsWhatDelaysIt(t *testing.T) {
	r := usual(truss.Paper())
	var err error
	r.Setup, err = r.Setup.WithoutUnit(1)
	must(t, err)
	p := plot(t, r, Map)
	if got := classAt(p, 0.011, 1e-3) + " " + classAt(p, 50, 1e-4); got != "inertia damping" {
		t.Error(got)
	}
}

func TestBothSlopesAreLabelledInASmallWindow(t *testing.T) {
	r := request(truss.Overdamped(), truss.Quartic, truss.Zero)
	s := solve(t, r, Delay)
	f := s.Figure(Delay)
	f.Caption = ""
	for height := 11; height <= 18; height++ {
		contains(t, f.Text(40, height, monochrome), s.Quote("slope {slope1}"), s.Quote("slope {slope2}"))
	}
}
