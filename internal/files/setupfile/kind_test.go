package setupfile

import (
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
	"snapscope/truss/forcelaw"
)

// cone is all that a new kind of unit takes: a conical washer with Almen and László's (1936) shape of force.
type cone string

var coneKind = setup.Kind{
	Key: "cone", Version: latestVersion, Drawing: setup.Chevron, SI: true,
	Words: func(_ setup.Structure, words setup.Words) setup.Words {
		words.Middle = "flat"
		return words
	},
	Parse: func(text string) (setup.Source, error) { return setup.Choose("cone", text, []cone{"plain"}) },
}

var coneKeys = []setup.Key{
	{Parameter: setup.Parameter{Name: "thickness", Min: 1e-6, Max: 1, Dimension: measure.Length}},
	{
		Parameter: setup.Parameter{Name: "rise", Max: 1, Dimension: measure.Length}, Exact: true,
		Default: func(value func(string) float64) float64 { return 2 * value("thickness") },
	},
	{Parameter: setup.Parameter{Name: "poisson", Max: 0.5}, Exact: true, Default: setup.Constant(0)},
}

func (cone) Kind() *setup.Kind { return &coneKind }
func (c cone) String() string  { return string(c) }
func (cone) Keys() []setup.Key { return coneKeys }

func (cone) Bind(_ setup.Law, value func(string) float64, _ truss.Potential) truss.RigUnit {
	shape, _ := forcelaw.ParseForce("y*((h - y)*(h - y/2) + t^2)/(1 - nu^2)")
	law, _ := shape.Law(map[string]float64{"h": value("rise"), "t": value("thickness"), "nu": value("poisson")}, 0)
	return truss.RigUnit{Law: law, Range: [2]float64{0, 2 * value("rise")}}
}

func TestANewKindOfUnitNeedsNothingElse(t *testing.T) {
	known := setup.Kinds
	setup.Kinds = append(slices.Clip(known), &coneKind)
	defer func() { setup.Kinds = known }()

	const law = domeRange + "[law.a]\ncone = 'plain'\nthickness = 0.001\n[[unit]]\nlaw = 'a'\n"
	f := parse(t, "scatter = '1%'\n"+law+"[[unit]]\nlaw = 'a'\nthickness = 0.002")
	s := Resolve(setup.Layer{}, f)
	rise, _ := s.Choose("rise.2")
	if in := rise.In(s); rise.Get(s) != 0.004 || s.Rig().Units[0].Range[1] != 0.004 || in.Suffix != "m" || in.Max != 1 {
		t.Errorf("the rise is %g, as %+v", rise.Get(s), in)
	}
	if s.Words().Middle != "flat" || s.Drawing(1) != setup.Chevron || len(s.Variations()) != 2 {
		t.Errorf("%+v, %v", s.Words(), s.Variations())
	}
	if poisson, _ := s.Choose("poisson"); poisson.In(s).Slider.From != 0 || poisson.In(s).Slider.To != 0.5 {
		t.Errorf("a slider leaves its limits: %+v", poisson.In(s).Slider)
	}
	reopens(t, f, s)

	for text, want := range map[string]string{
		strings.Replace(law, "thickness", "rise", 1): "line 3: the law a lacks thickness",
		strings.Replace(law, "plain", "odd", 1):      `line 4: cone: "odd" is not a known cone`,
		law + "thickness = 2":                        "line 8: thickness: 2 is out of range",
	} {
		if _, err := Parse(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
	open(t, domeRange+"[law.dome]\nforce = 'cone*y'\nrange = [0, 1]\ncone = 2\n"+domeUnit) // an older law keeps its names
}
