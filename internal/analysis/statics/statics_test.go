package statics

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"snapscope/bifurcation"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/testing/reference"
	"snapscope/theory"
	"snapscope/truss"
)

func parsed(t *testing.T, text string) setup.Setup {
	t.Helper()
	file, err := setupfile.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return setupfile.Resolve(setup.Layer{}, file)
}

// withSpring returns the setup of an assembly whose first two units alone are joined.
func withSpring(t *testing.T, a truss.Assembly, p truss.Potential) setup.Setup {
	t.Helper()
	var text strings.Builder
	fmt.Fprintf(&text, "k12 = %g\ndelta0 = %g\npotential = %q\n", a.K12, a.Delta0, p)
	for _, u := range a.Units {
		fmt.Fprintf(&text, "[[unit]]\nks = %g\nkt = %g\nalpha = %g\n", u.Ks, u.Kt, u.Alpha)
	}
	return parsed(t, text.String()+"[[spring]]\nbetween = [1, 2]\n")
}

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b))
}

// firstTwo returns an order less its third unit.
func firstTwo(order truss.Order) (rest truss.Order) {
	for _, group := range order {
		if group = slices.DeleteFunc(slices.Clone(group), func(unit int) bool { return unit == 2 }); len(group) > 0 {
			rest = append(rest, group)
		}
	}
	return rest
}

// pairGraph returns the changes of the first two units, each once.
func pairGraph(t *testing.T, s setup.Setup) (edges []bifurcation.Transition) {
	t.Helper()
	all, err := bifurcation.Transitions(t.Context(), s.Assembly(), s.Potential)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range all {
		e = bifurcation.Transition{From: e.From[:2], To: e.To[:2], Delta: e.Delta}
		if e.From != e.To && !slices.ContainsFunc(edges, sameEdge(e)) {
			edges = append(edges, e)
		}
	}
	return edges
}

func sameEdge(a bifurcation.Transition) func(bifurcation.Transition) bool {
	return func(b bifurcation.Transition) bool {
		return a.From == b.From && a.To == b.To && near(a.Delta, b.Delta, 1e-8)
	}
}

func TestAnUnconnectedThirdUnitChangesNothing(t *testing.T) {
	const damping, rate = 0.5, 1e-6
	random := reference.Seeded(18)
	dragged := 0
	for i := range 120 {
		a := random.Structure().Assembly()
		if i%2 == 1 { // nearly perfect units under a weak spring, one of which is often dragged
			a.K12 = random.LogBetween(3e-4, 1e-2)
			a.Units[0] = truss.Unit{Ks: 1, Kt: random.Between(0.04, 0.08), Alpha: -random.LogBetween(1e-3, 5e-3)}
			a.Units[1] = truss.Unit{Ks: random.Between(1, 3), Kt: 0.06, Alpha: -random.LogBetween(1e-3, 5e-3)}
		}
		potential := setup.Potentials[i/2%2]
		pair := withSpring(t, a, potential)
		a.Units = append(a.Units, truss.Unit{Ks: 1, Kt: random.Between(0.05, 0.12), Alpha: -0.05})
		three := withSpring(t, a, potential)

		var solved [2]*Statics
		var matched [2]*theory.Matched
		for k, s := range []setup.Setup{pair, three} {
			var err error
			if solved[k], err = (Cache{}).Statics(t.Context(), KeyOf(s), nil); err != nil {
				t.Fatalf("%+v: %v", a, err)
			}
			if matched[k], err = solved[k].Matched(t.Context(), damping); err != nil {
				t.Fatalf("%+v: %v", a, err)
			}
		}
		dragged += len(solved[0].Dragged())
		if got, want := solved[0].Order.String(), firstTwo(solved[1].Order).String(); got != want {
			t.Errorf("%+v: the order is %s, and %s among three", a, got, want)
		}
		for unit := range 2 {
			var values [2][]float64
			for k := range values {
				if form, folds := solved[k].Form(unit); folds {
					values[k] = []float64{form.Delta, form.A, form.B, form.Delay(theory.Uniform, damping, rate, truss.Min)}
				}
				if delay, ok := matched[k].Delay(unit, rate, truss.Zero); ok {
					values[k] = append(values[k], delay)
				}
			}
			if !slices.EqualFunc(values[0], values[1], func(x, y float64) bool { return near(x, y, 1e-9) }) {
				t.Errorf("%+v: unit %d has the fold and laws %v, and %v among three", a, unit+1, values[0], values[1])
			}
		}
		edges, among := pairGraph(t, pair), pairGraph(t, three)
		lost := func(e bifurcation.Transition) bool { return !slices.ContainsFunc(among, sameEdge(e)) }
		if len(edges) != len(among) || slices.ContainsFunc(edges, lost) {
			t.Errorf("%+v: the graph is %v, and %v among three", a, edges, among)
		}
	}
	if dragged < 5 {
		t.Errorf("only %d units were dragged", dragged)
	}
}

// The whole diagram finds its folds by another method: arclength continuation and Newton on det 𝒦.
func TestTheFirstFoldIsTheDiagramsEndOfA(t *testing.T) {
	random := reference.Seeded(19)
	for i := range 60 {
		key := KeyOf(withSpring(t, random.Structure().Assembly(), setup.Potentials[i%2]))
		folds, err := Cache{}.Folds(t.Context(), key, nil)
		if err != nil {
			t.Fatal(err)
		}
		d, err := Cache{}.Diagram(key)
		if err != nil {
			t.Fatal(err)
		}
		end, _ := d.Threshold(truss.A)
		want := theory.Reduce(d.Model(), end)
		for _, form := range folds.Forms {
			if form != nil && near(form.Delta, end.Delta, 1e-9) && !(near(form.A, want.A, 1e-6) && near(form.B, want.B, 1e-6)) {
				t.Errorf("%+v: the form is %+v, and the diagram's %+v", d.Structure, *form, want)
			}
		}
		first := slices.IndexFunc(folds.Sequence.Changes, func(c bifurcation.Change) bool { return c.Fold })
		if got := folds.Sequence.Changes[first].Delta; !near(got, end.Delta, 1e-9) {
			t.Errorf("%+v: the first fold is at %g, and A ends at %g", d.Structure, got, end.Delta)
		}
	}
}
