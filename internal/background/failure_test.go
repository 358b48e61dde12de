package background

import (
	"errors"
	"testing"

	"snapscope/truss"
)

// Every release at a negative damping fails at once, as one over the step budget does in seconds.
func TestEachPartKeepsItsFailures(t *testing.T) {
	r := requestFor(paperAt(-0.2, 1e-4), CurvePart|MapPart|CriticalPart)
	// The matched law would refuse that damping before any release does, so the statics are another's.
	j := job{engine: NewEngine(), request: request(0), publish: func(Snapshot) {}}
	if err := j.run(t.Context()); err != nil {
		t.Fatal(err)
	}
	j.request = r
	if err := errors.Join(j.fillCurve(t.Context()), j.fillMap(t.Context()), j.fillCritical(t.Context())); err != nil {
		t.Fatal(err)
	}
	got := j.Snapshot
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
