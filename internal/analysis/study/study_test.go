package study

import (
	"slices"
	"testing"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

func names(r Record) (all []string) {
	for _, f := range r {
		all = append(all, f.Name)
	}
	return all
}

// A sweep writes its header once, so a point that fails must have the fields of one that does not.
func TestFailureKeepsTheFields(t *testing.T) {
	cache := statics.NewCache()
	for _, preset := range []setup.Preset{setup.Paper, setup.ThreeUnits} {
		at := setup.Default(preset).Driven()
		at.Rate, at.Scale = 1e-2, truss.Scale{L0: 0.1, M: 0.02, K1s: 200}
		late := at
		late.Delta0 = 0.95
		for _, s := range Studies {
			result, err := s.Compute(t.Context(), cache, at, sim.Options{})
			if (err == nil) != (s.Check(at) == nil) {
				t.Errorf("%s of %s: %v", s.Name, preset, err)
			}
			nothing, err := s.Compute(t.Context(), cache, late, sim.Options{})
			good, bad := s.Record(at, result), s.Record(late, nothing)
			if err == nil || !slices.Equal(names(good), names(bad)) {
				t.Errorf("%s of %s: %v, with %v for %v", s.Name, preset, err, names(bad), names(good))
			}
			if unique := slices.Compact(slices.Sorted(slices.Values(names(good)))); len(unique) != len(good) {
				t.Errorf("%s of %s repeats a name: %v", s.Name, preset, names(good))
			}
			for _, f := range bad {
				if f.Exists && f.Spec != nil && f.Name != "speed_m_s" && f.Name != "duration_s" {
					t.Errorf("%s of %s has %s after a failure", s.Name, preset, f.Name)
				}
			}
		}
	}
}

func TestGivingFindsAFieldByName(t *testing.T) {
	for name, want := range map[string]*Study{
		"static_order": Folds, "sn3_a": Folds, "order": Run, "min3": Run, "rate_simulated": Critical, "state": Drive,
		"min4": nil, "pathway": nil, "k12": nil, "zero1_m": nil,
		"zero0": nil, "zero01": nil, "zero+1": nil, "zero": nil, "zero#": nil, "sn1": nil, "sn1_a_a": nil,
	} {
		if got, _, ok := Giving(name, setup.Default(setup.ThreeUnits)); got != want || ok != (want != nil) {
			t.Errorf("%s comes from %v, want %v", name, got, want)
		}
	}
}
