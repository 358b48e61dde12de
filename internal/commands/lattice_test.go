package commands

import (
	"fmt"
	"math"
	"testing"
)

// railPlates gives the force ψ′ of Nadkarni et al.'s plates at each rail distance, and their damping. U is in cm.
// The coefficients and the speeds are from github.com/Daraio-lab/Neel-PRL, under CC BY 4.0.
var railPlates = map[float64]struct {
	seams   [2]float64
	pieces  [3][4]float64 // c1 to c4 of ψ = Σ cᵢ·uⁱ
	damping float64
}{
	21.5: {[2]float64{1.75, 5.229}, [3][4]float64{
		{0, 0.0256743, -0.00489034}, {-0.204049, 0.160139, -0.040711, 0.00291668}, {4.92206, -0.979682, 0.0624519},
	}, 0.4767},
	22.5: {[2]float64{1.104, 2.61696}, [3][4]float64{
		{0, 0.0402355, -0.0121484}, {-0.416266, 0.48557, -0.208458, 0.0280114}, {0.409241, -0.213546, 0.0272003},
	}, 0.5355},
}

// latticeAt returns the preset with the plates of a rail distance. Its own are those of 22 cm.
func latticeAt(rail float64) string {
	p, other := railPlates[rail]
	if !other {
		return "preset = \"lattice\"\n"
	}
	var forces [3]string
	for i, c := range p.pieces {
		forces[i] = fmt.Sprintf("(%g) + 2*(%g)*(100*y) + 3*(%g)*(100*y)^2 + 4*(%g)*(100*y)^3", c[0], c[1], c[2], c[3])
	}
	return fmt.Sprintf("preset = \"lattice\"\ndamping = %g\n[law.plate]\nrange = [-0.005, 0.07]\nmiddle = 0.03\n"+
		"force = \"10*if(100*y < %g, %s, if(100*y < %g, %s, %s))\"\n",
		p.damping, p.seams[0], forces[0], p.seams[1], forces[1], forces[2])
}

func TestTheLatticeHasItsAuthorsSpeeds(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	if r := table(t, "drive --preset lattice")[0]; !near(0.08*r.number("front_speed"), 1.858, 0.002) {
		t.Errorf("the preset's wave passes %s units a second", r["front_speed"])
	}
	for _, c := range []struct {
		rail, spacing, push, speed float64 // cm, and m/s
		flags                      string
	}{
		{21.5, 6, 3.5, 2.9298, ""}, {21.5, 8, 4.5, 2.4157, "--damping 0.4837"},
		{22, 6, 3.5, 2.6994, ""}, {22, 8, 4.5, 1.8580, ""},
		{22.5, 6, 3.5, 2.6341, ""}, {22.5, 7, 3.5, 2.0126, ""}, {22.5, 8, 3.5, 1.3943, ""},
	} {
		files(t, map[string]string{"lattice.toml": latticeAt(c.rail) +
			fmt.Sprintf("[[leg]]\nto = %g\nrate_factor = 1e4\nhold = 1.5\n", c.push/100)})
		r := table(t, fmt.Sprintf("drive --config lattice.toml --set spacing=%g %s", c.spacing/100, c.flags))[0]
		speed := r.number("front_speed") * c.spacing / 100
		t.Logf("rail %g, spacing %g: %.4f m/s", c.rail, c.spacing, speed)
		if !(math.Abs(speed/c.speed-1) <= 0.01) {
			t.Errorf("rail %g, spacing %g: %g m/s, want %g", c.rail, c.spacing, speed, c.speed)
		}
	}
}
