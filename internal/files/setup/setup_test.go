package setup_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/truss"
)

const (
	domeRange = "delta0 = 0\ndelta_end = 3\n"
	domeLaw   = "[law.dome]\nforce = 'a*y*(y - 1.2)*(y - 2)'\nrange = [-0.5, 2.6]\na = 1\n"
	domeUnit  = "[[unit]]\nlaw = 'dome'\n"
	oneDome   = domeRange + domeLaw + domeUnit + "grip = 1\n"
	oneUnit   = "[[unit]]\nkt = 0.1\nalpha = -0.04\n"
)

func agree(got, want float64) bool { return math.Abs(got-want) <= 1e-12*math.Abs(want) }

// open returns the setup that a file's text describes.
func open(t *testing.T, text string) setup.Setup {
	t.Helper()
	f, err := setupfile.Parse(text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return setupfile.Resolve(setup.Layer{}, f)
}

func parameter(t *testing.T, name string) *setup.Parameter {
	t.Helper()
	p, err := setup.Structure{}.Choose(name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTheTableFitsTheAssembly(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "k12 k2s k1t k2t alpha1 alpha2 delta0 damping rate turn hold",
		oneUnit:                  "k12 k1t alpha1 delta0 damping rate turn hold",
		"preset = 'three-units'": "k12 k2s k3s k1t k2t k3t alpha1 alpha2 alpha3 delta0 damping rate turn hold",
	} {
		var names []string
		for _, p := range open(t, text).Parameters() {
			names = append(names, p.Name)
			if parameter(t, strings.ToUpper(p.Name)) != p {
				t.Errorf("there are two of %s", p.Name)
			}
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
	for _, name := range []string{"k1s", "k0t", "k01t", "alpha1001", "alpha", "k99999999999999999999s"} {
		if p, ok := setup.Lookup(name); ok {
			t.Errorf("%s is taken for %s", name, p.Name)
		}
	}
}

func TestTwoUnitTablesAreThePapersTruss(t *testing.T) {
	const two = oneUnit + "[[unit]]\nks = 20\nkt = 2\nalpha = -0.01\n"
	if s := open(t, two); s != setup.Default(setup.Paper) {
		t.Errorf("%+v", s.Assembly())
	}
	for _, text := range []string{
		"links = 'ring'\n" + two,
		"k12 = 0.001\n[[spring]]\nbetween = [2, 1]\nweight = 1.5\n[[spring]]\nbetween = [1, 2]\nweight = 0.5",
	} {
		if pair, ok := open(t, text).Pair(); !ok || pair != truss.Paper().Structure {
			t.Errorf("%q: %+v", text, pair)
		}
	}
}

func TestKeysIgnoreWhatDoesNotMatter(t *testing.T) {
	base := setup.Default(setup.ThreeUnits)
	for _, p := range base.Parameters() {
		s := base
		p.Set(&s, p.Max)
		statics, release := slices.Contains(base.Structure.Parameters(), p), p != setup.Turn && p != setup.Hold
		if s == base || (s.Structure != base.Structure) != statics || (s.Release != base.Release) != release {
			t.Errorf("%s changes the wrong keys", p.Name)
		}
		p.Set(&s, p.Get(base))
		if s != base {
			t.Errorf("%s does not come back", p.Name)
		}
	}
}

func TestAPointOfASweepAllocatesNothing(t *testing.T) {
	grid, base := setup.Grid{{Parameter: setup.K12, To: 1, N: 2}}, setup.Default(setup.Paper)
	allocations := testing.AllocsPerRun(10, func() {
		if pair, _ := grid.At(base, 1).Pair(); pair.K12 != 1 || setup.K2s.Get(base) != 20 {
			t.Fail()
		}
	})
	if allocations > 0 {
		t.Errorf("%g allocations", allocations)
	}
}

func TestUnitsComeAndGo(t *testing.T) {
	s := open(t, "preset = 'three-units'\nspring = [{between = [1, 3], weight = 2}, {between = [2, 3]}]")
	more, err := s.WithUnitAfter(1)
	want := []truss.Spring{
		{Between: [2]int{0, 3}, Weight: 2}, {Between: [2]int{1, 3}, Weight: 1}, {Between: [2]int{1, 2}, Weight: 1},
	}
	if err != nil || more.Unit(2) != (truss.Unit{Ks: 5, Kt: 0.48, Alpha: -0.03}) ||
		more.Unit(3) != s.Unit(2) || !slices.Equal(more.Springs(), want) {
		t.Errorf("%+v, %v", more.Assembly(), err)
	}
	if back, err := more.WithoutUnit(2); err != nil || back != s {
		t.Errorf("%+v, %v", back.Assembly(), err)
	}
	for text, try := range map[string]func(setup.Setup) (setup.Setup, error){
		oneUnit:                  func(s setup.Setup) (setup.Setup, error) { return s.WithoutUnit(0) },
		oneUnit + "count = 1000": func(s setup.Setup) (setup.Setup, error) { return s.WithUnitAfter(0) },
		oneUnit + "count = 101":  func(s setup.Setup) (setup.Setup, error) { return s.WithLinks(setup.All) },
		"rate = 1e-9":            func(s setup.Setup) (setup.Setup, error) { return s.WithoutUnit(0) },
		"":                       func(s setup.Setup) (setup.Setup, error) { return s.WithLegs(truss.Drive{{To: 2, RateFactor: 1}}) },
	} {
		if got, err := try(open(t, text)); err == nil || got != open(t, text) {
			t.Errorf("%q: the edit is not refused", text)
		}
	}
}

func TestRemovingUnit1KeepsTheRig(t *testing.T) {
	s := open(t, "preset = 'three-units'\nturn = 0.9\nhold = 7\n[physical]\nl0 = 0.1\nm = 0.02\nk1s = 200")
	less, err := s.WithoutUnit(0)
	if err != nil || less.Unit(0).Ks != 1 {
		t.Fatal(less.Assembly(), err)
	}
	for _, names := range [][2]string{
		{"k12", "k12"}, {"k3s", "k2s"}, {"k2t", "k1t"}, {"damping", "damping"}, {"rate", "rate"}, {"hold", "hold"},
	} {
		old, now := parameter(t, names[0]), parameter(t, names[1])
		was, is := old.Get(s)*old.SI(s.Scale), now.Get(less)*now.SI(less.Scale)
		if math.Abs(is/was-1) > 1e-13 {
			t.Errorf("%s was %g %s, and is %g", old.Name, was, old.Unit, is)
		}
	}
}

func TestAddedUnitsDifferAndAStackKeepsItsGrip(t *testing.T) {
	for _, preset := range []setup.Preset{setup.Paper, setup.Stack} {
		s := setup.Default(preset)
		for s.Units() < 8 {
			s, _ = s.WithUnitAfter(s.Units() - 1)
		}
		forces := map[float64]bool{}
		for i, u := range s.Rig().Units {
			forces[u.Law.Derivatives(0.3, 0.8).Y] = true
			if gripped := preset == setup.Stack && i == 7; gripped != (u.Grip == 1) {
				t.Errorf("%s: unit %d has the grip %g", preset, i+1, u.Grip)
			}
		}
		if len(forces) != 8 || preset == setup.Stack && s.DeltaEnd() != 24 {
			t.Errorf("%s: %d different units, up to %g", preset, len(forces), s.DeltaEnd())
		}
		for s.Units() > setup.Default(preset).Units() {
			s, _ = s.WithoutUnit(s.Units() - 1)
		}
		if s != setup.Default(preset) {
			t.Errorf("%s does not come back", preset)
		}
	}
}

func TestWhatEachSetupShows(t *testing.T) {
	const trusses = "[[unit]]\nkt = 0.1\nalpha = -0.04\ncount = "
	for text, want := range map[string][]setup.Feature{
		"":                 {setup.Walls, setup.PlainTrusses, setup.Plane, setup.PairDiagram, setup.WholePath, setup.Joints},
		"'mass.2' = 2":     {setup.Walls, setup.Plane, setup.PairDiagram, setup.WholePath, setup.Joints},
		"spring = []":      {setup.Walls, setup.PlainTrusses, setup.Plane, setup.PairDiagram, setup.WholePath},
		trusses + "1":      {setup.Walls, setup.PlainTrusses, setup.WholePath},
		trusses + "9":      {setup.Walls, setup.PlainTrusses, setup.Joints},
		"load.1 = 2":       {setup.Plane, setup.WholePath, setup.Joints, setup.Loads},
		"delta_end = 1.2":  {setup.Plane, setup.WholePath, setup.Joints},
		"links = 'series'": {setup.Plane, setup.WholePath},
		"spring = [{between=[1,2], weight = -1}]": {setup.Plane, setup.WholePath, setup.Joints},
		"preset = 'stack'":                        {setup.WholePath, setup.Joints, setup.Grips},
	} {
		s := open(t, text)
		for f := range setup.Loads + 1 {
			if shows := slices.Contains(want, f); s.Shows(f) != shows || (s.Needs(f) == nil) != shows {
				t.Errorf("%q, feature %d: %v", text, f, s.Needs(f))
			}
		}
		if _, library := s.Rig().Assembly(); library != s.Shows(setup.Walls) {
			t.Errorf("%q: the library differs on whether these are trusses between walls", text)
		}
	}
}

// A rig whose lengths are L times, masses M times and times T times another's has the same choices.
func TestChoicesDoNotDependOnTheUnits(t *testing.T) {
	rig := func(length, mass, time float64) setup.Setup {
		return open(t, strings.NewReplacer("$L", numeral.Format(length), "$M", numeral.Format(mass), "$F", numeral.Format(mass*length/time/time)).Replace(
			"links = 'series'\ndelta0 = 0\ndelta_end = "+numeral.Format(6*length)+
				"\n[law.dome]\nforce = '$F*(y/$L)*(y/$L - 1.2)*(y/$L - 2)'\nrange = [0, "+numeral.Format(2.5*length)+"]\n"+
				domeUnit+"mass = $M\n"+domeUnit+"mass = $M\ngrip = 1"))
	}
	usual := rig(1, 1, 1)
	slowest, fastest := usual.RateSpan()
	for _, units := range [][3]float64{{1e-6, 1e-9, 1e-4}, {1e3, 1e5, 10}} {
		length, mass, time := units[0], units[1], units[2]
		s := rig(length, mass, time)
		for p, unit := range map[*setup.Parameter]float64{setup.K12: mass / time / time, setup.Damping: mass / time, setup.Rate: length / time} {
			got, want := p.In(s).Slider, p.In(usual).Slider
			if !agree(p.Get(s), p.Get(usual)*unit) || !agree(got.From, want.From*unit) || !agree(got.To, want.To*unit) {
				t.Errorf("in %v, %s is %g on %v; it was %g on %v", units, p.Name, p.Get(s), got, p.Get(usual), want)
			}
		}
		if from, to := s.RateSpan(); !agree(from, slowest*length/time) || !agree(to, fastest*length/time) {
			t.Errorf("in %v the rates span %g to %g", units, from, to)
		}
	}
}

func TestTheDefaultPulseGoesOutward(t *testing.T) {
	for text, want := range map[string]float64{"": setup.DefaultTurn, "delta0 = 0.985": 1.035, "preset = 'stack'": 9} {
		if got := open(t, text).Driven().Turn; got != want {
			t.Errorf("%q turns at %g, want %g", text, got, want)
		}
	}
}

func TestTheControlHasAUnitOnlyIfThatIsKnown(t *testing.T) {
	const dome = "si = true\n" + domeRange + domeLaw + domeUnit
	for text, want := range map[string][3]string{
		dome:               {"", "", ""}, // Δ may be a voltage
		dome + "grip = 1":  {"m", "m/s", "N"},
		dome + "load = 1":  {"N", "N/s", "m"},
		"si = true":        {"m", "m/s", "N"},
		"preset = 'stack'": {"", "", ""},
	} {
		s := open(t, text)
		m := s.Measures()
		if got := [3]string{setup.Delta0.In(s).Suffix, setup.Rate.In(s).Suffix, m.Unit(measure.Reaction)}; got != want {
			t.Errorf("%q: %q, want %q", text, got, want)
		}
	}
	if p, _, err := open(t, dome).Parser("speed_m_s"); p != setup.Rate {
		t.Errorf("a speed cannot be stated in m/s: %v", err)
	}
}

// Setups are the keys of caches, so every difference between two laws must tell them apart.
func TestLawsThatDifferAreNotEqual(t *testing.T) {
	text := strings.Replace(oneDome, "a = 1", "a = 1\nmiddle = 1\nstart = 0.1", 1)
	s := open(t, text)
	for old, other := range map[string]string{
		"middle = 1": "middle = 1.1", "start = 0.1": "start = 0.2", "2.6": "2.7", "1.2": "1.3", "force": "energy",
	} {
		if open(t, strings.Replace(text, old, other, 1)) == s {
			t.Errorf("%s makes no difference", other)
		}
	}
	if open(t, text) != s {
		t.Error("one text gives two setups")
	}
}

func TestABareScatterLeavesAWholeExponentAlone(t *testing.T) {
	for force, want := range map[string]string{"(y - 1)^n - a*y": "a.1", "abs(y - 1)^n - a*y": "a.1 n.1"} {
		s := open(t, "scatter = '2%'\n"+domeRange+"[law.dome]\nforce = '"+force+"'\nrange = [0, 2]\na = 1\nn = 3\n"+domeUnit)
		var names []string
		for _, v := range s.Variations() {
			names = append(names, v.Parameter.Name)
		}
		if got := strings.Join(names, " "); got != want || strings.Contains(s.Unscattered(), " n,") != (want == "a.1") {
			t.Errorf("%s scatters %s, and says %q", force, got, s.Unscattered())
		}
	}
}

// A mount key that the two sides judged differently would be ignored by the paper's diagram.
func TestTheSetupAndTheLibraryAgreeOnWhatMakesARig(t *testing.T) {
	for _, p := range setup.MountOf(0) {
		s := setup.Default(setup.Paper)
		p.Set(&s, 2)
		if _, walls := s.Rig().Assembly(); s.Shows(setup.Walls) != walls || s.Shows(setup.PlainTrusses) {
			t.Errorf("with %s = 2 the library has walls: %v, and the setup: %v", p.Name, walls, s.Shows(setup.Walls))
		}
	}
}
