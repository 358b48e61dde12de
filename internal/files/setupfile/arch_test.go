package setupfile

import (
	"strings"
	"testing"

	"snapscope/internal/files/setup"
)

func valueOf(t *testing.T, s setup.Setup, name string) float64 {
	t.Helper()
	p, err := s.Choose(name)
	if err != nil {
		t.Fatal(err)
	}
	return p.Get(s)
}

func TestArchesOpenWhole(t *testing.T) {
	f, err := Load("testdata/version4_arches.toml")
	if err != nil {
		t.Fatal(err)
	}
	s := Resolve(setup.Layer{}, f)
	for name, want := range map[string]float64{
		"k12": 60, "rate": 0.01, "delta_end": 0.016, "span": 0.1, "modulus.2": 2e9, "density": 1200, "at": 0.5,
		"flaw.1": 5e-6, "flaw.2": 6e-6, "mass.1": 0, "mass.2": 1, "mass.3": 0.002, "arch": 5e7,
	} {
		if got := valueOf(t, s, name); got != want {
			t.Errorf("%s is %g, want %g", name, got, want)
		}
	}
	if !s.SI || s.Rig().Units[2].Range != [2]float64{-0.001, 0.007} {
		t.Errorf("si is %v, and the dome's range %v", s.SI, s.Rig().Units[2].Range)
	}
	var scattered []string
	for _, v := range s.Variations() {
		if v.Acts(s) {
			scattered = append(scattered, v.Parameter.Name)
		}
		if want := strings.HasPrefix(v.Parameter.Name, "thickness"); (v.Amount == 2e-5) != want {
			t.Errorf("%s scatters by %+v", v.Parameter.Name, v)
		}
	}
	if got := strings.Join(scattered, " "); got != "modulus.1 rise.1 thickness.1 modulus.2 rise.2 thickness.2 arch.3" {
		t.Errorf("what scatters is %s", got)
	}
	if version := reopens(t, f, s).version(); version != 4 {
		t.Errorf("it is saved as version %d", version)
	}
}

func TestTheUsualFlawFollowsTheThickness(t *testing.T) {
	s := setup.Default(setup.Beam)
	thickness, _ := s.Choose("thickness")
	thickness.Set(&s, 7e-4)
	opened := Resolve(setup.Layer{}, reopens(t, File{}, s))
	thickness.Set(&opened, 4e-4)
	if flaw := valueOf(t, opened, "flaw.1"); flaw != 4e-6 {
		t.Errorf("after saving, the flaw is %g", flaw)
	}
	if command, _ := Command(s, setup.Motion); command != "snapscope --preset=beam --set=thickness=7e-4" {
		t.Errorf("the command is %q", command)
	}
}

func TestAGuidedArchKeepsItsTiltsEqual(t *testing.T) {
	s := setup.Default(setup.Beam)
	for _, name := range []string{"tilt_left", "tilt_right.1"} {
		p, _ := s.Choose(name)
		p.Set(&s, p.Get(s)+0.01)
		if err := s.CheckUnits(); err != nil {
			t.Error(err)
		}
	}
}

func TestAStepKeepsTheMassOfAnArchOfItsPreset(t *testing.T) {
	f := parse(t, "[[step]]\ntext = 'a'\npreset = 'beam'\n[[step.unit]]\nlaw = 'beam'\nmass = 1\n[[step.unit]]\nlaw = 'beam'")
	s := parse(t, string(f.encode())).Steps[0].Setup(setup.Default(setup.Paper))
	if first, second := valueOf(t, s, "mass.1"), valueOf(t, s, "mass.2"); first != 1 || second != 0 {
		t.Errorf("the masses are %g and %g", first, second)
	}
}
