package figure

import (
	"math"
	"testing"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

func TestTheCrossingIsInTheMiddleAndLabelledThere(t *testing.T) {
	for _, release := range []truss.Release{truss.Paper(), truss.Overdamped()} {
		p := plot(t, usual(release), Snap)
		cross, labelled := series(t, p, "critical rate", 1)[0], false
		near(t, "the crossing's height in the frame", p.Y.Fraction(cross.Y), 0.5, 0.15)
		for _, label := range p.Labels {
			labelled = labelled || label.At == cross
		}
		if !labelled {
			t.Errorf("no label of %v is at %v", p.Labels, cross)
		}
	}
}

func TestASwingingPathStaysInTheFrame(t *testing.T) {
	r := preset(setup.Coupling, 1e-7)
	r.Setup.K12, r.Setup.Damping = 3e-4, 0.05
	p := plot(t, r, Plane)
	off := func(a chart.Axis, value float64) bool { return math.Abs(a.Fraction(value)-0.5) > 0.5 }
	for _, at := range series(t, p, "path", 50) {
		if at.Y < 0 && (off(p.X, at.X) || off(p.Y, at.Y)) {
			t.Fatalf("%v is outside %v by %v", at, p.X, p.Y)
		}
	}
}

func TestManyNarrowBandsAreJoined(t *testing.T) {
	p := plot(t, preset(setup.Domino, 1e-4), Snap)
	contains(t, words(p), "1>2>3>", "many orders")
	for i, band := range p.Bands[1:] {
		near(t, "the start of a band", band.From, p.Bands[i].To, 0)
	}
}

func TestCaptionsNameThePulseWhereItMatters(t *testing.T) {
	s := solve(t, preset(setup.MemoryPreset, 1e-2), Drive, Route)
	contains(t, s.Figure(Drive).Caption, "turn=0.92, hold=0")
	if got := s.Figure(Route).Caption; got != Caption(s.Now.Setup) {
		t.Error(got)
	}
}
