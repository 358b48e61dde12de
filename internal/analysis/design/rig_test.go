package design

import (
	"fmt"
	"math"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/files/table"
	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

// domes returns two in series, with their lengths, masses and times measured in other units.
func domes(length, mass, time float64) setup.Setup {
	stiffness := mass / (time * time)
	text := fmt.Sprintf(`links = "series"
		k12 = %g
		damping = %g
		rate = %g
		delta0 = 0
		delta_end = %g
		[law.dome]
		force = "strength*y*(y/size - 1.2)*(y/size - 2)"
		range = [%g, %g]
		strength = %g
		size = %g
		[[unit]]
		law = "dome"
		mass = %[9]g
		damping_factor = 4
		[[unit]]
		law = "dome"
		mass = %[9]g
		strength = %g
		grip = 1`, 2*stiffness, mass/time, 1e-2*length/time, 7*length, -0.5*length, 2.6*length, stiffness, length, mass,
		1.1*stiffness)
	return setupfile.Resolve(setup.Layer{}, must(setupfile.Parse(text)))
}

func TestARigIsDesignedAlikeInAnyUnits(t *testing.T) {
	t.Parallel()
	var ratios, margins []float64
	for _, start := range []setup.Setup{domes(1, 1, 1), domes(1e-6, 1e-9, 1e-4), domes(1e3, 1e5, 60)} {
		missed := must(ParseWish("order=2>1", start)).measure(t.Context(), start)
		margins = append(margins, missed.residuals[1])
		if margins[0] == 0 || math.Abs(missed.residuals[1]-margins[0]) > 1e-3 {
			t.Errorf("the start misses by %v", margins)
		}
		d := designed(t, start, "strength.1", "order=2>1")
		strength := must(start.Choose("strength.1"))
		ratios = append(ratios, strength.Get(d.Setup)/strength.Get(start))
		outcome := released(t, d.Setup)
		if outcome.Order(truss.Zero).String() != "2>1" || math.Abs(ratios[len(ratios)-1]/ratios[0]-1) > 0.005 {
			t.Errorf("the strength changes by the factors %v", ratios)
		}
	}
}

func TestAStackIsWrittenByStrokesInAnyUnits(t *testing.T) {
	t.Parallel()
	for _, s := range []setup.Setup{domes(1, 1, 1), domes(1e-6, 1e-9, 1e-4)} {
		for _, state := range []truss.Signs{"du", "ud"} {
			w := must(Write(t.Context(), s, state, Options{}))
			if w.State != state || !w.Pulses[0].IsStroke() || w.Setup.CheckDrive() != nil {
				t.Fatalf("%s: %+v", state, w.Pulses)
			}
			for _, shift := range []float64{-w.TurnSlack, w.TurnSlack} {
				if got := driven(t, w.Setup, 0, shift, 1); got != state || w.TurnSlack != s.DeltaEnd()/1000 {
					t.Errorf("%s becomes %s if the first stroke slips by %g", state, got, shift)
				}
			}
		}
	}
}

func TestTimedSnapsGiveTheMassAndTheDampingOfARig(t *testing.T) {
	t.Parallel()
	r := reference.Seeded(6)
	for _, truth := range []setup.Setup{domes(0.01, 0.02, 0.05), domes(0.01, 0.02, 0.05).Driven()} {
		var rows []table.Row
		for i, factor := range []float64{5, 15, 40} {
			rate := factor * truth.Rate
			stroke := truss.Drive{{To: truth.DeltaEnd(), RateFactor: 1}}
			solver := must(sim.NewRig(t.Context(), truth.Rig()))
			report := must(solver.Report(t.Context(), truth.Damping, rate, stroke, sim.Options{}))
			row := table.Row{Line: i + 2, Conditions: []setup.Setting{{Parameter: setup.Rate, Value: rate}}, Timed: true}
			row.Sigma = 1e-4
			for unit, time := range report.Times {
				m := table.Measurement{Unit: unit, Criterion: truss.Zero, Delta: time.Value}
				row.Measurements = append(row.Measurements, m)
			}
			rows = append(rows, row)
		}
		start := truth
		start.Damping *= 3
		must(start.Choose("mass.2")).Set(&start, 0.005)
		f := fit(t, start, "mass.2,damping", noisy(r, rows, 1e-4))
		for _, e := range f.Estimates {
			if errorsOff(e, truth) > 3 || e.Error > 0.05*e.Value || f.Quantity != Time || f.RMS > 2e-4 {
				t.Errorf("%s = %g ± %g, with an rms of %g", e.Parameter.Name, e.Value, e.Error, f.RMS)
			}
		}
	}
}
