package figure

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/generated"
	"snapscope/truss"
)

func TestReferenceIsCurrent(t *testing.T) {
	table := generated.Header("Figure", "Shows", "Needs", "In the views", "Film")
	var pulsed []string
	for _, name := range All {
		e := entries[name]
		var needs string
		if e.needs != nil {
			needs = e.needs.words
		}
		var views []string
		for _, at := range e.views {
			views = append(views, capitalised(string(at.view)))
		}
		table += generated.Row(generated.Code(string(name)), strings.TrimSpace(capitalised(e.shows)+". "+e.details),
			needs, strings.Join(views, ", "), when(e.plays, "yes"))
		if e.pulses {
			pulsed = append(pulsed, string(name))
		}
	}
	generated.Check(t, "figures.md", generated.Parts{"figures": table, "pulsed": generated.Code(pulsed...)})
}

func isEmpty(p chart.Plot) bool {
	drawn := func(s chart.Series) bool { return !s.Guide && len(s.Points) > 0 }
	return !slices.ContainsFunc(p.Series, drawn) && p.Field == nil && len(p.Labels)+len(p.Bars) == 0
}

// Each figure gets only the results that its own entry lists.
func TestASetupHasAFigureOrIsToldOfAnother(t *testing.T) {
	fast := func(text string) background.Request {
		r := setupOf(t, text)
		r.Setup.Damping, r.Setup.Rate = 3, 1e-2
		return r
	}
	for label, r := range map[string]background.Request{
		"one truss":   fast("version = 2\n[[unit]]\nkt = 0.1\nalpha = -0.04\n"),
		"four units":  fast(fourUnits),
		"one beam":    fast(loaded(1, "y^3 - y")),
		"two domes":   fast(domes(2, 1)),
		"six washers": fast(loaded(6, "y^3 + y/2 + 0.2")),
	} {
		for _, name := range Names {
			e := entries[name]
			if err := name.Fits(r.Setup); err != nil {
				contains(t, err.Error(), e.needs.words, "plot "+string(e.instead))
				must(t, e.instead.Fits(r.Setup))
				continue
			}
			if (name == Map || name == Critical) && r.Setup.Units() > 1 {
				continue // thousands of releases, which other tests draw
			}
			if slices.ContainsFunc(glance(t, r, name).Plots(name), isEmpty) {
				t.Errorf("%s of %s is an empty frame", name, label)
			}
		}
	}
	contains(t, Energy.Fits(fast(domes(2, 1)).Setup).Error(), "for two trusses between walls, and the setup is a rig")
}

func TestThresholdsOfARigOfTwoAreItsFolds(t *testing.T) {
	r := setupOf(t, domes(2, 1))
	r.Setup.K12 = 1 // which is one of those that the figure tries
	s := solve(t, r, Thresholds)
	p := s.Plots(Thresholds)[0]
	for unit := range 2 {
		fold, _ := s.fold(unit)
		got, _ := valueAt(p, unitName(unit), 1)
		near(t, unitName(unit), got, fold, 1e-8)
	}
}

// A slider dims a figure's marks just if it changes a result that the entry lists.
func TestDimmingFollowsFromTheEntry(t *testing.T) {
	for _, name := range slices.DeleteFunc(slices.Clone(Names), func(n Name) bool { return n == Memory }) {
		s := solve(t, usual(truss.Paper()), name)
		solved := s.Now
		for _, p := range []*setup.Parameter{setup.Rate, setup.Damping, setup.K12, setup.K1t} {
			s.Now = solved
			p.Set(&s.Now.Setup, 1.1*p.Get(solved.Setup))
			f := entries[name].formFor(s.Now.Setup)
			var dim, bright int
			for _, plot := range s.Plots(name) {
				for _, series := range plot.Series {
					if series.Stale {
						dim++
					} else if !series.Current {
						bright++
					}
				}
			}
			all, none := s.stale(f.reads), !s.stale(f.reads|f.layers)
			if all && bright > 0 || none && dim > 0 {
				t.Errorf("%s, after %s has moved: %d series are dim and %d bright", name, p.Name, dim, bright)
			}
		}
	}
}

func TestViewsSeatTheFiguresThatSuitTheSetup(t *testing.T) {
	scattered := "version = 3\n[scatter]\nkt = '2%'\n"
	for text, want := range map[string]string{
		"version = 3":        "plane snap|truss history|branches3d branches thresholds|energy barriers|map critical|delay accuracy|drive memory",
		scattered:            "shares plane snap|truss history|branches3d branches thresholds|energy barriers|map critical|delay accuracy|shares drive memory",
		fourUnits:            "raster snap|truss history|graph thresholds|well descent|map|delay accuracy prefactor|drive memory",
		domes(1, 1):          "history snap|rig forces loop|branches|well descent|map|delay accuracy|drive loop",
		domes(6, 1):          "raster snap|rig loop|branches route|well descent|map|delay accuracy|drive loop",
		loaded(2, "y^3 - y"): "plane snap|rig forces|branches graph|well descent|map critical|delay accuracy|drive loop",
	} {
		var views []string
		for _, view := range setup.Views {
			views = append(views, strings.Join(setup.Names(Of(view, setupOf(t, text).Setup, false)), " "))
		}
		if got := strings.Join(views, "|"); got != want {
			t.Errorf("the views are\n%s, want\n%s", got, want)
		}
	}
}

func TestAxesTakeTheirUnitsFromTheirDimensions(t *testing.T) {
	r := setupOf(t, loaded(1, "y^3 - y")) // Δ is a load
	for name, want := range map[Name]string{
		Snap: "N/s N", Loop: "N m", Forces: "m N", Well: "m J", Drive: "s N", Map: "N·s/m N/s", Accuracy: "N/s -",
	} {
		if p := plot(t, r, name); cmp.Or(p.X.Unit, "-")+" "+cmp.Or(p.Y.Unit, "-") != want {
			t.Errorf("%s has %q and %q, want %s", name, p.X.Unit, p.Y.Unit, want)
		}
	}
}

func TestAFigureThatWaitsIsTitledByWhatItShows(t *testing.T) {
	s := Scene{Now: usual(truss.Paper())}
	contains(t, s.Plots(Drive)[0].Title, "Δ and each unit")
	contains(t, s.Plots(Graph)[0].Title, "The transition graph")
}

// After a change of setup, the statics come first and the other results one by one.
func TestResultsOfAnotherKindOfSetupCanBeDrawn(t *testing.T) {
	names := slices.DeleteFunc(slices.Clone(Names), func(n Name) bool { return n == Memory || n == Map || n == Critical })
	var scenes []*Scene
	for _, r := range []background.Request{usual(truss.Paper()), setupOf(t, domes(2, 1)), setupOf(t, loaded(2, "y^3 - y"))} {
		fitting := slices.DeleteFunc(slices.Clone(names), func(n Name) bool { return n.Fits(r.Setup) != nil })
		r.Needs = background.RunPart
		scenes = append(scenes, solve(t, r, fitting...))
	}
	for _, old := range scenes {
		for _, now := range scenes {
			s := *old
			s.Now = now.Now
			halfway := s
			halfway.Statics, halfway.Diagram, halfway.Window = now.Statics, now.Diagram, now.Window
			for _, name := range names {
				for _, p := range slices.Concat(s.Plots(name), halfway.Plots(name)) {
					if p.Title == "" {
						t.Errorf("%s has no title", name)
					}
				}
			}
		}
	}
}
