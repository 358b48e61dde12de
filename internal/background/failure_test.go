package background

import (
	"errors"
	"testing"

	"snapscope/theory"
	"snapscope/truss"
)

// Every release at a negative damping fails at once, as one over the step budget does in seconds.
func TestEachPartKeepsItsFailures(t *testing.T) {
	r := requestFor(paperAt(-0.2, 1e-4), CurvePart|MapPart|CriticalPart)
	engine := NewEngine()
	// The matched law would refuse that damping before any release does.
	_, err := engine.matches.get(matchKey{r.Setup.Structure, r.Setup.Damping}, func() (*theory.Matched, int, error) {
		statics, err := NewStatics(t.Context(), r.Setup.Structure, truss.Exact)
		if err != nil {
			return nil, 0, err
		}
		law, err := statics.Matched(t.Context(), 0.2)
		return law, 0, err
	})
	if err != nil {
		t.Fatal(err)
	}
	got, err := engine.Solve(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	crossing, _ := got.Curve.Crossing(truss.Min)
	_, cell := got.Map.At(50, 20)
	for part, err := range map[string]error{
		"curve": got.Curve.Points[3].Err, "crossing": crossing.Err, "map": cell, "critical": got.Critical.Rates[3].Err,
	} {
		if !errors.Is(err, truss.ErrParameter) {
			t.Errorf("the %s has the error %v", part, err)
		}
	}
}
