package figure

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

// domes returns n units in series, pulled at the end, with every length multiplied by a factor.
func domes(n int, length float64) string {
	text := fmt.Sprintf(`version = 3
links = "series"
k12 = 2
damping = 1
rate = %g
delta0 = 0
delta_end = %g
[law.dome]
force = "s*y*(y/l - 1.2)*(y/l - 2)"
range = [%g, %g]
s = 1
l = %g
`, 1e-2*length, 3*float64(n)*length, -0.5*length, 2.6*length, length)
	for unit := range n {
		text += fmt.Sprintf("[[unit]]\nlaw = 'dome'\ns = %g\n", 1+0.05*float64(unit))
	}
	return text + "grip = 1\n"
}

// loaded returns n units of a force side by side, each under the load Δ.
func loaded(n int, force string) string {
	text := fmt.Sprintf(`version = 3
si = true
k12 = 0.01
damping = 1
rate = 1e-2
delta0 = 0
delta_end = 1
[law.beam]
force = "%s"
range = [-1.6, 1.6]
start = -1
middle = 0
`, force)
	for unit := range n {
		text += fmt.Sprintf("[[unit]]\nlaw = 'beam'\nload = %g\n", 1+0.2*float64(unit))
	}
	return text
}

func TestRigsAreDrawnWithoutWallsOrTrusses(t *testing.T) {
	foreign := regexp.MustCompile(`(?i)wall|truss|height|quartic|NaN|Inf\b`)
	for name, text := range map[string]string{
		"one dome": domes(1, 1), "three domes": domes(3, 1), "nine domes": domes(9, 1),
		"one beam": loaded(1, "y^3 - y"), "two beams": loaded(2, "y^3 - y"), "nine beams": loaded(9, "y^3 - y"),
		"too strong to snap": loaded(2, "9*(y^3 - y)"),
	} {
		r := setupOf(t, text)
		for _, view := range setup.Views {
			if view == setup.Map && r.Setup.Units() > 1 || view == setup.Delay && r.Setup.Units() > 3 {
				continue // thousands of releases, for the same drawing as of trusses
			}
			names := Of(view, r.Setup, false)
			s := solve(t, r, names...)
			s.Playing = true
			s.Now.Playhead = 0.6
			f := s.Figure(names...)
			for _, p := range slices.Concat(f.Columns...) {
				near(t, name+": the middle of "+p.Title, p.X.Fraction(p.X.At(0.5))+p.Y.Fraction(p.Y.At(0.5)), 1, 1e-9)
			}
			if picture := f.Text(120, 30, monochrome) + r.Setup.Watched(); foreign.MatchString(picture) {
				t.Errorf("%s:\n%s", name, picture)
			}
		}
	}
}

func TestEachDomeRidesItsOwnCurve(t *testing.T) {
	r := setupOf(t, domes(3, 1))
	r.At = 4
	s := solve(t, r, Forces)
	for unit, p := range s.Plots(Forces) {
		force := func(y float64) float64 { return (1 + 0.05*float64(unit)) * y * (y - 1.2) * (y - 2) }
		dot := series(t, p, unitName(unit)+" now", 1)[0]
		near(t, "its y", dot.X, s.now(s.Run).Y[unit], 0)
		for _, at := range append(series(t, p, unitName(unit), 50), dot) {
			near(t, "the force", at.Y, force(at.X), 1e-12)
		}
		// The peak and the valley are at y = (3.2 ∓ √3.04)/3.
		falling := series(t, p, unitName(unit)+" falling", 20)
		near(t, "the peak", falling[0].X, 0.4855, 0.03)
		near(t, "the valley", falling[len(falling)-1].X, 1.6479, 0.03)
		contains(t, p.Title, []string{": snapped", ": snapped", ": not snapped"}[unit])
	}
}

func TestTheStackStretchesToScale(t *testing.T) {
	s := solve(t, setupOf(t, domes(3, 1)), Rig)
	start := s.Plots(Rig)[0]
	s.Now.Playhead = 1
	end, now := s.Plots(Rig)[0], s.now(s.Run)
	drop := func(name string) float64 { return series(t, start, name, 1)[0].Y - series(t, end, name, 1)[0].Y }
	scale := drop("grip") / now.Delta
	x := 0.0
	for unit, y := range now.Y {
		x += y
		near(t, "the drop of a mass", drop(unitName(unit)+" mass")/scale, x, 1e-9)
		before, after := plotted(start, unitName(unit)+" springs"), plotted(end, unitName(unit)+" springs")
		if tip := len(before) / 2; before[tip].Y <= before[0].Y || after[tip].Y >= after[0].Y {
			t.Errorf("dome %d does not turn over", unit+1)
		}
	}
	near(t, "the grip in the frame", end.Y.Fraction(series(t, end, "grip", 1)[0].Y), 0.05, 0.05)
}

func TestTheLoopsAreaIsTheEnergyLost(t *testing.T) {
	s := solve(t, setupOf(t, domes(2, 1)), Loop)
	now := s.Now.Setup
	report, err := s.Statics.Solver.Report(t.Context(), now.Damping, now.Rate, now.Drive(), sim.Options{})
	must(t, err)
	snaps := 0.0
	for i, at := range s.Loop.Points {
		if at.Jump {
			snaps += s.Loop.Points[i-1].Energy - at.Energy
		}
	}
	p := s.Plots(Loop)[0]
	contains(t, words(p), fmt.Sprintf("energy lost %.2g; very slow %.2g", report.Work.Value, snaps))
	var areas [3]float64
	for _, class := range p.Field.Cells {
		areas[class] += (p.X.Max - p.X.Min) * (p.Y.Max - p.Y.Min) / float64(len(p.Field.Cells))
	}
	near(t, "the slow loop's shade", areas[1]/snaps, 1, 0.1)
	near(t, "the whole shade", (areas[1]+areas[2])/report.Work.Value, 1, 0.1)
}

func TestALoneUnitShowsItsSCurve(t *testing.T) {
	p := plot(t, setupOf(t, loaded(1, "y^3 - y")), Branches)
	for name, unstable := range map[string]bool{"followed": false, "unstable": true} {
		for _, at := range series(t, p, name, 10) {
			near(t, "the load at "+name, at.X, at.Y*at.Y*at.Y-at.Y, 1e-7)
			if y := math.Abs(at.Y); y > 0.65 && unstable || y < 0.57 && !unstable { // the folds are at ±1/√3
				t.Errorf("%v is drawn as %s", at, name)
			}
		}
	}
	near(t, "the snap", series(t, p, "jump rising", 2)[0].X, 2/math.Sqrt(27), 1e-8)

	r := usual(truss.Paper())
	var err error
	r.Setup, err = r.Setup.WithoutUnit(1)
	must(t, err)
	p = plot(t, r, Of(setup.Branches, r.Setup, false)[0])
	for _, at := range slices.Concat(series(t, p, "followed", 20), series(t, p, "unstable", 10)) {
		near(t, "the force on a lone truss", r.Setup.Unit(0).Derivatives(at.Y, at.X).Y, 0, 1e-7)
	}
}

func TestPicturesDoNotDependOnTheUnitOfLength(t *testing.T) {
	names := []Name{Rig, Forces, Loop, Plane, Branches, Well, Descent, History, Drive}
	plots := func(length float64) []chart.Plot {
		r := setupOf(t, domes(2, length))
		r.At = 2.5 * length
		return slices.Concat(solve(t, r, names...).Figure(names...).Columns...)
	}
	small := plots(1e-6)
	for i, p := range plots(1) {
		q := small[i]
		for k, line := range p.Series {
			if len(line.Points) == 0 || math.IsNaN(line.Points[0].X) {
				continue
			}
			a, b := line.Points[0], q.Series[k].Points[0]
			near(t, p.Title+", "+line.Name, p.X.Fraction(a.X), q.X.Fraction(b.X), 0.01)
			near(t, p.Title+", "+line.Name, p.Y.Fraction(a.Y), q.Y.Fraction(b.Y), 0.01)
		}
	}
}

func TestTheGraphOfARigGoesBothWays(t *testing.T) {
	p := plot(t, setupOf(t, domes(1, 1)), Graph)
	out, back := series(t, p, "transition rising", 2), series(t, p, "transition falling", 2)
	if out[0].Y <= out[1].Y || back[0].Y >= back[1].Y || out[0].X == back[0].X {
		t.Errorf("the arrows are %v and %v", out, back)
	}
}

func TestARigInSIUnitsIsLabelledSo(t *testing.T) {
	names := []Name{History, Forces, Loop, Drive}
	f := solve(t, setupOf(t, loaded(1, "y^3 - y")), names...).Figure(names...)
	contains(t, f.Text(240, 30, monochrome), "Δ (N)", "force (N)", "y (m)", "time (s)", "minus the travel", " J;")
	contains(t, f.Caption, "damping=1 N·s/m", "rate=1e-2 N/s", "turn=1 N")
}

func TestAHardStopDoesNotFlattenTheForceCurve(t *testing.T) {
	p := plot(t, setupOf(t, loaded(1, "y^3 - y + delta*y/9 + 1e4*max(y - 1.3, 0)")), Forces)
	const peakToValley = 0.77 // 4/√27
	near(t, "their share of the frame", peakToValley/(p.Y.Max-p.Y.Min), 0.5, 0.25)
}

func TestSentencesOfARigInSIUnitsGiveThem(t *testing.T) {
	quantity := regexp.MustCompile(`(?:Δ =|snaps|follows|energy of) [\d.e-]*\d( [NJ]\b)?`)
	for _, force := range []string{"y^3 - y", "y^3 + 0.1*y + 0.2", "9*(y^3 - y)"} { // a fold, none, and one out of reach
		for units := 1; units <= 3; units++ {
			r := setupOf(t, loaded(units, force))
			s := sceneWith(t, r.Setup, History, Accuracy)
			text := strings.Join([]string{s.Why(), s.WhyStatic(), s.Wells(), s.LawErrors()}, "\n")
			found := quantity.FindAllStringSubmatch(text, -1)
			if len(found) == 0 || slices.ContainsFunc(found, func(match []string) bool { return match[1] == "" }) {
				t.Errorf("%d units of %s:\n%s", units, force, text)
			}
		}
	}
}

func TestAFoldWithoutALawIsNotCalledNoFold(t *testing.T) {
	for force, want := range map[string]string{
		"if(y < -0.5, y + 1, if(y < 0.5, -y, y - 1))": "a kink", "y^3 + 0.1*y + 0.2": "has no fold",
	} {
		for _, name := range []Name{Accuracy, Map} {
			contains(t, panel(solve(t, setupOf(t, loaded(1, force)), name), name), want)
		}
	}
}

func TestAllUnitsThatSnapBackAreCounted(t *testing.T) {
	s := solve(t, setupOf(t, strings.Replace(domes(8, 1), "k12 = 2", "k12 = 0.3", 1)), Drive)
	back := strings.Count(string(s.Drive.Memory.State), "u")
	if back < 2 || back == 8 {
		t.Fatalf("the stroke leaves %s", s.Drive.Memory.State)
	}
	contains(t, s.Remembers(), fmt.Sprint(back, " units snap on the way out and again"))
}
