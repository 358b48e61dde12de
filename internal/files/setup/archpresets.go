package setup

import "snapscope/truss"

// beam is a printed bistable beam, pushed through a spring.
func beam() Setup {
	law := Law{Name: "beam", Source: guided, Values: ValuesOf(map[string]float64{
		"span": 0.1, "rise": 3e-3, "thickness": 5e-4, "width": 0.01, "modulus": 2e9, "density": 1200,
	})}
	unit := law.NewUnit()
	unit.Mount[GripColumn] = 1
	return arches(law, map[*Parameter]float64{K12: 60, Damping: 0.2, Rate: 0.01, DeltaEnd: 0.016}, unit)
}

// strips is the paper's experiment on two buckled strips of plastic, of which the thin one's fold comes first.
func strips() Setup {
	law := Law{Name: "strip", Source: clamped, Values: ValuesOf(map[string]float64{
		"span": 0.2, "thickness": 2e-4, "width": 0.02, "modulus": 4e9, "density": 1350,
		"squeeze": 0.004, "walls": 1, "tilt_left": 0.15,
	})}
	thick := law.NewUnit()
	thick.Own = ValuesOf(map[string]float64{"thickness": 6e-4, "tilt_left": 0.14})
	return arches(law, map[*Parameter]float64{K12: 0.02, Damping: 0.01, Rate: 1e-3, DeltaEnd: 0.004}, law.NewUnit(), thick)
}

// steelStrip has the dimensions of Wang et al. (2024), who saw it snap lopsidedly when slow and symmetrically when fast.
func steelStrip() Setup {
	law := Law{Name: "strip", Source: clamped, Values: ValuesOf(map[string]float64{
		"span": 0.108, "thickness": 5e-5, "width": 0.025, "modulus": 2e11, "density": 7850,
		"squeeze": 0.004, "walls": 1, "tilt_left": 0.2618, "tilt_right": 0.2618,
	})}
	return arches(law, map[*Parameter]float64{Damping: 0.002, Rate: 1e-3, DeltaEnd: 0.004}, law.NewUnit())
}

func arches(law Law, values map[*Parameter]float64, units ...UnitSpec) Setup {
	values[Delta0] = 0
	return Layer{SI: new(true), Values: values, Laws: []Law{law}, Units: units}.Over(trusses(truss.Paper()))
}
