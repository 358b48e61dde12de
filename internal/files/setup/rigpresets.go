package setup

import (
	"snapscope/internal/cache/frozen"
	"snapscope/truss"
)

func stack() Setup {
	dome := formulaLaw("dome", "strength*y*(y - 1.2)*(y - 2)", "strength", 1)
	dome.Range = [2]float64{-0.5, 2.6}
	unit := func(dampingFactor, grip float64, own map[string]float64) UnitSpec {
		u := UnitSpec{Law: dome.Name, Own: ValuesOf(own), Mount: UsualMount()}
		u.Mount[DampingColumn] = dampingFactor
		u.Mount[GripColumn] = grip
		return u
	}
	return Layer{
		Links:  Series,
		Values: map[*Parameter]float64{K12: 2, Damping: 1, Rate: 1e-3, Delta0: 0, DeltaEnd: 9},
		Laws:   []Law{dome},
		Units: []UnitSpec{
			unit(9, 0, nil),
			unit(3, 0, map[string]float64{"strength": 1.03}),
			unit(1, 1, map[string]float64{"strength": 1.12}),
		},
	}.Over(trusses(truss.Paper()))
}

// lattice is the chain of plates and magnets of Nadkarni et al. (2016), "Unidirectional transition waves in
// bistable lattices", at a rail distance of 22 cm. The coefficients are theirs (github.com/Daraio-lab/Neel-PRL,
// CC BY 4.0), for lengths in cm and forces in 10 N. The damping was recovered from their stored trajectories.
func lattice() Setup {
	plate := Law{Name: "plate", Range: [2]float64{-0.005, 0.062}, Middle: 0.03, HasMiddle: true}
	plate.Source = mustCompile(`10*if(y < 0.01091, 2*0.0593034*(100*y) - 3*0.018119*(100*y)^2,
		if(y < 0.0381635, -0.0664308 + 2*0.132853*(100*y) - 3*0.0521944*(100*y)^2 + 4*0.00531799*(100*y)^3,
		0.886911 - 2*0.271859*(100*y) + 3*0.0237451*(100*y)^2))`)

	// The repulsion at rest is taken off, as a fixed magnet beyond the last plate would.
	magnet := formulaLaw("magnet", "175.1805*((100*spacing)^-3.2744 - (100*(spacing + y))^-3.2744)", "spacing", 0.08)
	magnet.Range = [2]float64{-0.03, 0.03}

	units := make([]UnitSpec, 20)
	for i := range units {
		units[i] = UnitSpec{Law: plate.Name, Mount: UsualMount()}
		units[i].Mount[MassColumn] = 0.021
	}
	units[0].Mount[GripColumn] = 1
	return Layer{
		SI:     new(true),
		Values: map[*Parameter]float64{K12: 1, Damping: 0.4473, Rate: 0.01, Delta0: 0, DeltaEnd: 0.07},
		Laws:   []Law{plate, magnet}, LinkLaw: magnet.Name,
		Units: units,
		Legs:  new(frozen.Of(truss.Leg{To: 0.045, RateFactor: 1e4, Hold: 1})), // the first magnet is jerked and held
	}.Over(trusses(truss.Paper()))
}

// formulaLaw returns a law of one parameter.
func formulaLaw(name, force, key string, value float64) Law {
	return Law{Name: name, Source: mustCompile(force, key), Values: Values{}.With(key, value)}
}

func mustCompile(force string, parameters ...string) *Formula {
	f, err := NewFormula(ForceFormula, force, parameters)
	if err != nil {
		panic("setup: the formula of a preset, " + err.Error())
	}
	return f
}
