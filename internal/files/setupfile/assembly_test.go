package setupfile

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

const oneUnit = "[[unit]]\nkt = 0.1\nalpha = -0.04\n"

func parse(t *testing.T, text string) File {
	t.Helper()
	f, err := Parse(text)
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, text)
	}
	return f
}

func open(t *testing.T, text string) setup.Setup {
	t.Helper()
	return Resolve(setup.Layer{}, parse(t, text))
}

func parameter(t *testing.T, name string) *setup.Parameter {
	t.Helper()
	p, err := setup.Structure{}.Choose(name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// reopens saves s over a file, and checks that all of it comes back.
func reopens(t *testing.T, over File, s setup.Setup) File {
	t.Helper()
	saved := over.capture(s, setup.Map)
	opened := parse(t, string(saved.encode()))
	opened.Notices = saved.Notices
	if Resolve(setup.Layer{}, opened) != s.Storable() || !reflect.DeepEqual(opened, saved) {
		t.Fatalf("it opens as something else:\n%.2000s", saved.encode())
	}
	return opened
}

func TestVersion2OpensWhole(t *testing.T) {
	f, err := Load("testdata/version2.toml")
	if err != nil {
		t.Fatal(err)
	}
	s := Resolve(setup.Layer{}, f)
	// The units are 200 N/m, 2 N·m, 0.01 s and 10 m/s.
	want := truss.Assembly{
		Units: []truss.Unit{
			{Ks: 1, Kt: 0.1, Alpha: -0.04}, {Ks: 5, Kt: 0.5, Alpha: -0.03},
			{Ks: 5, Kt: 0.6, Alpha: -0.03}, {Ks: 5, Kt: 0.5, Alpha: -0.025},
		},
		Springs: []truss.Spring{{Between: [2]int{0, 1}, Weight: 1}, {Between: [2]int{3, 0}, Weight: 0.5}},
		K12:     0.004, Delta0: 0.5,
	}
	drive := truss.Drive{{To: 0.853, RateFactor: 0.01, Hold: 40}, {To: 0.5, RateFactor: 3, Hold: 50}}
	if !reflect.DeepEqual(s.Assembly(), want) || !slices.Equal(s.Drive(), drive) || s.Rate != 1e-3 || s.Damping != 1 {
		t.Errorf("%+v\n%+v at rate %g", s.Assembly(), s.Drive(), s.Rate)
	}
	pulse, single := f.Steps[0].Setup(s), f.Steps[1].Setup(s)
	if !slices.Equal(pulse.Drive(), truss.Pulse(0.5, 0.9, 10)) || pulse.Unit(3).Ks != 6 || len(pulse.Springs()) != 6 {
		t.Errorf("%+v, %+v", pulse.Assembly(), pulse.Drive())
	}
	if single.Units() != 1 || single.Unit(0).Kt != 0.15 || single.Springs() != nil {
		t.Errorf("%+v", single.Assembly())
	}
}

func TestK12sIsTheCouplingOnlyUnderPhysical(t *testing.T) {
	s := open(t, "preset = 'domino'\nk12s = 3\n[physical]\nl0 = 1\nm = 1\nk1s = 10\nk12s = 2")
	if s.Unit(11).Ks != 3 || s.K12 != 0.2 {
		t.Errorf("%+v", s.Assembly())
	}
}

// edit makes a random change of any kind. One that is refused changes nothing.
func edit(s setup.Setup, random reference.Random) setup.Setup {
	pick := func(n int) int { return int(random.Between(0, float64(n))) }
	switch pick(10) {
	case 0, 1:
		s, _ = s.WithUnitAfter(pick(s.Units()))
	case 2, 3:
		s, _ = s.WithoutUnit(pick(s.Units()))
	case 4:
		s, _ = s.WithLinks(setup.AllLinks[pick(len(setup.AllLinks))])
	case 5:
		legs := make(truss.Drive, pick(3))
		for i := range legs {
			legs[i] = truss.Leg{To: random.Between(0.3, 1.5), RateFactor: random.LogBetween(0.1, 9), Hold: float64(pick(2))}
		}
		s, _ = s.WithLegs(legs)
	default:
		p := s.Parameters()[pick(len(s.Parameters()))]
		limits := p.In(s)
		next := s
		p.Set(&next, random.Between(max(limits.Min, -10), min(limits.Max, 10)))
		if next.CheckUnits() == nil {
			s = next
		}
	}
	return s
}

func TestEditedSetupsOpenExactly(t *testing.T) {
	lesson, err := Load("testdata/version2.toml")
	if err != nil {
		t.Fatal(err)
	}
	files := []File{lesson, parse(t, "preset = 'memory'\n[[step]]\ntext = 'a'\nhold = 1\n[[step.spring]]\nbetween = "+
		"[1, 2]")}
	for _, preset := range setup.Presets {
		files = append(files, File{Layer: setup.Layer{Preset: preset}})
	}
	random := reference.Seeded(2)
	for _, f := range slices.Repeat(files, 3) {
		s := Resolve(setup.Layer{}, f)
		for range 12 {
			s = edit(s, random)
			if err := s.Rig().Validate(); err != nil {
				t.Fatal(err)
			}
			if _, err := s.WithLegs(s.Drive()); err != nil && s.Shows(setup.Walls) {
				t.Fatal(err)
			}
			f = reopens(t, f, s)
		}
	}
}

func TestTheLargestSetupOpens(t *testing.T) {
	random := reference.Seeded(3)
	var text strings.Builder
	for range truss.MaxUnits {
		fmt.Fprintf(&text, "[[unit]]\nkt = %v\nalpha = %v\n", random.Between(0.1, 1), random.Between(-0.5, -0.1))
	}
	for i := range truss.MaxSprings {
		fmt.Fprintf(&text, "[[spring]]\nbetween = [%d, 1000]\nweight = %v\n", 1+i%999, random.Between(0, 1))
	}
	for range truss.MaxLegs {
		fmt.Fprintf(&text, "[[leg]]\nto = %v\nrate_factor = %[1]v\nhold = %[1]v\n", random.Between(0.3, 1.5))
	}
	// Every number needs repair.
	f, err := load(t, strings.ReplaceAll(text.String(), ".", ","))
	if err != nil {
		t.Fatal(err)
	}
	if s := Resolve(setup.Layer{}, f); s.Units() != 1000 || len(s.Springs()) != 5000 || s.Legs() != 10_000 {
		t.Errorf("%s, %d springs and %d legs", s.Size(), len(s.Springs()), s.Legs())
	}
}

func TestNewTablesAsPeopleTypeThem(t *testing.T) {
	const clean = "links = \"ring\"\n" + oneUnit + "count = 3\n" +
		"[[spring]]\nbetween = [1, 3]\nweight = 0.5\n[[leg]]\nto = 0.9\n"
	want := open(t, clean)
	variants := []string{strings.ToUpper(clean)}
	for _, change := range [][2]string{
		{".", ","}, {" ", "\u00a0"}, {"-", "−"}, {"0.", "."}, {`"`, ""}, {"= 3", `= "3"`}, {"= 3", "= 3.0"},
		{"[1, 3]", "1, 3"}, {"[1, 3]", "1,3"}, {"[1, 3]", "1-3"}, {"[1, 3]", "[1; 3]"}, {"[1, 3]", "(1, 3) # ends"},
		{"[1, 3]", `["1", "3"]`}, {"[1, 3]", "[“1”, “3”]"}, {"[1, 3]", `"1 3"`}, {"[1, 3]", "[1.0, 3.0,]"},
		{"[1, 3]", "[\n1,\n3\n]"}, {"[[leg]]", "[[ Leg ]]"},
	} {
		variants = append(variants, strings.ReplaceAll(clean, change[0], change[1]))
	}
	for _, text := range variants {
		if got := open(t, text); got != want {
			t.Errorf("%q: %+v", text, got.Assembly())
		}
	}
	f := parse(t, "rate = ,1\n[[step]]\ntext = '''a\nk12 = 0,5\n'''")
	if got := f.Steps[0].Text; !strings.Contains(got, "k12 = 0,5") {
		t.Errorf("a repair changed prose to %q", got)
	}
}

func TestBadAssembliesNameThePlaceAndCause(t *testing.T) {
	const scale, spring = "[physical]\nl0 = 1\nm = 1\nk1s = 2\n", "[[spring]]\nbetween = [1, 2]\n"
	for _, c := range [][2]string{
		{"[[spring]]\nbetween = [1, 3]", "line 2: between: there is no unit 3; the assembly has 2 units"},
		{"[[spring]]\nbetween = [0, 1]", "line 2: between: there is no unit 0"},
		{"[[spring]]\nbetween = [1.5, 2]", "line 2: between: there is no unit 1.5"},
		{"[[spring]]\nbetween = [2, 2]", "line 2: between: the spring joins unit 2 to itself"},
		{"[[spring]]\nbetween = [1, 2, 1]", "line 2: between takes two units"},
		{spring + "[[spring]]\nweight = 1", "line 3: spring 2 lacks between"},
		{spring + "weight = -1001", "line 3: weight: -1001 is out of range; weight accepts -1000 to 1000"},
		{strings.Repeat(spring, 5001), "line 10001: too many springs; an assembly has at most 5000"},
		{oneUnit + "[[unit]]\nkt = 1", "line 4: unit 2 lacks alpha"},
		{"[[unit]]\nalpha = -0.1", "line 1: unit 1 lacks kt"},
		{oneUnit + "ks = 2", "line 4: ks of unit 1 must be 1"},
		{scale + oneUnit + "ks = 1", "line 8: ks of unit 1 differs from k1s = 2 N/m"},
		{scale + oneUnit + "kt_relative = 1", "line 8: kt and kt_relative give the same quantity"},
		{oneUnit + "count = 1e18", "line 4: count: 1e18 is out of range; count accepts whole numbers from 1 to 1000"},
		{oneUnit + oneUnit + "count = 1000", "line 7: this makes 1001 units; an assembly has at most 1000"},
		{"\nlinks = 'all'\n" + oneUnit + "count = 1000", "line 2: joining all of 1000 units takes 499500 springs"},
		{oneUnit + "rate = 1", "line 4: rate is not a key of this table; move it"},
		{oneUnit + "alfa = 1", `line 4: unknown key "alfa"; the nearest known key here is alpha`},
		{"[unit]\nkt = 1", "line 1: each unit must start with [[unit]]"},
		{"\nk3s = 1", "line 2: k3s belongs to unit 3, and the assembly has 2 units"},
		{scale + "k3s = 1", "line 5: k3s belongs to unit 3"},
		{"[[step]]\ntext = 'a'\nalpha3 = -0.1", "line 3: alpha3 belongs to unit 3"},
		{"[[step]]\ntext = 'a'\nslider = 'k3t'", "line 3: k3t belongs to unit 3"},
		{"[[step]]\ntext = 'a'\n[[step]]\ntext = 'b'\n[[step.leg]]\nto = 2", "line 6: to: 2 is out of range"},
		{"[[leg]]\nto = 0.2", "line 2: to: 0.2 is out of range; to accepts 0.3 to 1.5"},
		{"[[leg]]\nhold = 1", "line 1: leg 1 lacks to"},
		{"[[leg]]\nto = 1\nrate_factor = 0", "line 3: rate_factor: 0 is out of range"},
		{"[[leg]]\nto_m = 1", "line 2: to_m: SI units need a [physical] table"},
		{"turn = 1\n[[leg]]\nto = 1", "line 2: turn and [[leg]] both describe the drive"},
		{strings.Repeat("[[leg]]\nto = 1\n", 10_001), "line 20001: too many legs; a drive has at most 10000"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Parse(c[0])
		runtime.ReadMemStats(&after)
		if err == nil || !strings.HasPrefix(err.Error(), c[1]) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.60q: %v, want %q", c[0], err, c[1])
		}
		if used := after.TotalAlloc - before.TotalAlloc; len(c[0]) < 1000 && used > 4<<20 {
			t.Errorf("%q takes %d bytes", c[0], used)
		}
	}
}

func TestTheLastWordOnTheDriveWins(t *testing.T) {
	file := parse(t, "preset = 'memory'\n[[leg]]\nto = 1\nrate_factor = 200")
	s := Resolve(setup.Layer{}, file)
	if s.Turn != 0 || len(s.Drive()) != 1 || s.Driven() != s {
		t.Errorf("turn %g with %v", s.Turn, s.Drive())
	}
	if err := s.CheckDrive(); !strings.HasPrefix(fmt.Sprint(err), "leg 1: rate_factor 200 takes the rate from 0.01 to 2") {
		t.Error(err)
	}
	var flags setup.Layer
	flags.Set(setup.Hold, 5)
	if err := Check(flags, file); !errors.Is(err, setup.ErrHoldWithLegs) {
		t.Error(err)
	}
	flags.Set(setup.Turn, 0.9)
	if got := Resolve(flags, file).Drive(); Check(flags, file) != nil || !slices.Equal(got, truss.Pulse(0.5, 0.9, 5)) {
		t.Error(got)
	}
	s = setup.Default(setup.Paper)
	if !errors.Is(s.CheckDrive(), setup.ErrNoDrive) || s.Drive() != nil || s.Driven().CheckDrive() != nil {
		t.Error(s.Drive())
	}
}

func TestCommandSaysWhatFlagsCan(t *testing.T) {
	for text, want := range map[string]string{
		"preset = 'coupling'": "snapscope --preset=coupling",
		"preset = 'three-units'\nk3s = 30\nk2s = 4\nlinks = 'ring'\nturn = 0.9": "snapscope --preset=three-units " +
			"--links=ring --k2s=4 --set=k3s=30 --turn=0.9",
		oneUnit:                       "",
		"[[leg]]\nto = 1":             "",
		"spring = []":                 "",
		"preset = 'memory'\nleg = []": "",
	} {
		file := parse(t, text)
		s := Resolve(setup.Layer{}, file)
		if got, ok := Command(s, setup.Explore); got != want || ok != (want != "") {
			t.Errorf("%q: %q, want %q", text, got, want)
		}
		s.K12 = 0.5
		if got, ok := file.Command("a.toml", s, setup.Explore); !ok || !strings.Contains(got, " --k12=0.5") {
			t.Errorf("%q with its file: %q", text, got)
		}
	}
}
