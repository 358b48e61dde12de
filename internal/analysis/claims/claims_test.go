package claims

import (
	"context"
	"errors"
	"strings"
	"testing"

	"snapscope/truss"
)

// The computed values follow from the reference tables: the thresholds, the releases, the
// critical rates and τ(0). The two exponents are the paper's own, which the fit must approach.
func TestVerdicts(t *testing.T) {
	want := map[string]struct {
		holds    bool
		computed string // how it starts
		note     string // a part of it
	}{
		"static_0.004":               {true, "A→B→D", ""},
		"static_0.007":               {false, "A→B→D", "up to K12 = 0.05186"},
		"static_0.010":               {false, "A→B→D", "up to K12 = 0.05186"},
		"static_mechanism":           {true, "3 regimes", "A→C→D up to K12 = 0.003545"},
		"dynamic_1e-4":               {true, "A→B→D", ""},
		"dynamic_1e-3":               {true, "A→D", ""},
		"dynamic_1e-2":               {true, "A→C→D", ""},
		"escape_underdamped":         {false, "3.41167", "0.23%"},
		"escape_overdamped":          {true, "2.33811", ""},
		"prefactor_min":              {false, "2.75 to 3.60", "Υ = 10"},
		"exponent_underdamped":       {true, "0.79", ""},
		"exponent_overdamped":        {true, "0.66", ""},
		"c1_c2_underdamped":          {true, "4.84 and 1.77", ""},
		"c1_c2_overdamped":           {true, "5.95 and 1.11", ""},
		"critical_falls_underdamped": {true, "1.34e-3 to 2.43e-4", ""},
		"critical_falls_overdamped":  {true, "2.92e-5 to", ""},
		"delay_underdamped":          {false, "-38%", "the delay to -5% and the critical rate to 1.53e-3"},
		"critical_underdamped":       {false, "2.39e-3 for 1.34e-3", "Υ·T0 = 1.8"},
		"delay_overdamped":           {true, "-1%", ""},
		"critical_overdamped":        {false, "3.62e-5 for 2.92e-5", "-10% for unit 1 and +1% for unit 2"},
	}
	verdicts, err := Check(t.Context(), truss.Quartic)
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range verdicts {
		w, listed := want[v.ID]
		says := strings.HasPrefix(v.Computed, w.computed) && strings.Contains(v.Note, w.note)
		if listed && (v.Holds != w.holds || !says) {
			t.Errorf("%+v, want %+v", v, w)
		}
		delete(want, v.ID)
	}
	for id := range want {
		t.Errorf("%s has no verdict", id)
	}
}

func TestExactPotentialMovesTheCusp(t *testing.T) {
	verdicts, err := Check(t.Context(), truss.Exact)
	if err != nil || !strings.Contains(verdicts[1].Note, "up to K12 = 0.05147") {
		t.Errorf("%+v, %v", verdicts, err)
	}
}

func TestFailureGivesNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if verdicts, err := Check(ctx, truss.Quartic); !errors.Is(err, context.Canceled) || verdicts != nil {
		t.Errorf("%+v, %v", verdicts, err)
	}
}
