package figure

import (
	"fmt"
	"strings"
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

func sceneWith(t *testing.T, s setup.Setup, names ...Name) *Scene {
	t.Helper()
	r := background.Request{Setup: s, Needs: background.RunPart}
	for _, n := range names {
		r.Needs |= n.Needs(s)
	}
	snapshot, err := background.NewEngine().Solve(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return &Scene{Snapshot: snapshot, Now: r, Settled: true}
}

func TestSentencesNameAnErrorOfTheQuarticPotential(t *testing.T) {
	s := setup.Default(setup.Paper)
	s.Release = setup.FromPair(truss.Release{
		Structure: truss.Structure{K12: 1e-4, K2s: 1, K1t: 0.05, K2t: 0.1135, Alpha1: -0.3, Alpha2: -0.01, Delta0: 0.5},
		Damping:   1, Rate: 1e-9,
	})
	for _, s.Potential = range setup.Potentials {
		scene := sceneWith(t, s)
		for _, text := range []string{scene.Why(), scene.WhyStatic()} {
			if named := strings.Contains(text, "quartic") && strings.Contains(text, "A→C→D"); named != (s.Potential == truss.Quartic) {
				t.Errorf("under the %s potential: %s", s.Potential, text)
			}
		}
	}
}

func TestAFoldHasOneValueOnTheScreen(t *testing.T) {
	for _, preset := range []setup.Preset{setup.Paper, setup.Domino} {
		scene := sceneWith(t, setup.Default(preset), History, Descent)
		shown, _ := scene.Statics.Form(0)
		exact, _ := scene.Statics.Exact.Form(0)
		text := fmt.Sprint(scene.Why(), scene.WhyStatic(), scene.energyLeft(), scene.Plots(History)[0].Title)
		if !strings.Contains(text, fmt.Sprintf("%.4f", shown.Delta)) || strings.Contains(text, fmt.Sprintf("%.4f", exact.Delta)) {
			t.Errorf("%s, with the folds %.4f and %.4f: %s", preset, shown.Delta, exact.Delta, text)
		}
	}
}
