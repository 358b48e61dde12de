package setupfile

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/lesson/script"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

const (
	domeRange = "delta0 = 0\ndelta_end = 3\n"
	domeLaw   = "[law.dome]\nforce = 'a*y*(y - 1.2)*(y - 2)'\nrange = [-0.5, 2.6]\na = 1\n"
	domeUnit  = "[[unit]]\nlaw = 'dome'\n"
	oneDome   = domeRange + domeLaw + domeUnit + "grip = 1\n"
)

func forceOf(law truss.ForceLaw, y float64) float64 { return law.Derivatives(y, 0).Y }

func agree(got, want float64) bool { return math.Abs(got-want) <= 1e-12*math.Abs(want) }

func TestVersion3OpensWhole(t *testing.T) {
	f, err := Load("testdata/version3.toml")
	if err != nil || f.Notices != nil {
		t.Fatal(err, f.Notices)
	}
	s := Resolve(setup.Layer{}, f)
	r := s.Rig()
	springs := []truss.Spring{{Between: [2]int{0, 2}, Weight: -0.01}}
	if !r.Series || r.K12 != 1.5 || r.Delta0 != -0.001 || r.DeltaEnd != 0.02 || !slices.Equal(r.Springs, springs) ||
		!s.SI || s.Damping != 0.04 || s.Rate != 0.002 || s.Criterion != truss.Zero || s.Potential != truss.Exact ||
		!slices.Equal(s.Drive(), truss.Drive{{To: 0.015, RateFactor: 1}, {RateFactor: 1, Hold: 0.5}}) {
		t.Errorf("%+v", r)
	}
	// At y = 1 mm a dome's force is F·0.5·0.7·1.5, and the well's 2k·y·(y − h)·(2y − h)/h².
	for i, want := range [][5]float64{
		{1.575, 0.002, 2, 0, 0}, {1.575, 0.002, 2, 0, 0}, {1.7325, 0.004, 1, 0, -0.5}, {0.675, 0.001, 1, 1, 0},
	} {
		u := r.Units[i]
		if got := [5]float64{forceOf(u.Law, 0.001), u.Mass, u.DampingFactor, u.Grip, u.Load}; !slices.EqualFunc(got[:], want[:], agree) {
			t.Errorf("unit %d has %v, want %v", i+1, got, want)
		}
	}
	well := r.Units[3]
	if *well.Middle != 0.0019 || well.Start != 1e-4 || well.Range != [2]float64{-0.002, 0.006} || r.Units[0].Middle != nil ||
		forceOf(r.LinkLaw, 2) != 4000 {
		t.Errorf("%+v", well)
	}
	stronger, banded := f.Steps[0].Setup(s).Rig(), f.Steps[1].Setup(s).Rig()
	if !agree(forceOf(stronger.Units[0].Law, 0.00105), 2.1) || !agree(forceOf(stronger.Units[2].Law, 0.00105), 1.7325) ||
		f.Steps[0].Slider.Name != "F.3" || forceOf(banded.LinkLaw, 2) != 2008 || !banded.Series {
		t.Errorf("%+v", f.Steps)
	}
	reopens(t, f, s)
}

func TestEditedRigsOpenExactly(t *testing.T) {
	lesson, err := Load("testdata/version3.toml")
	if err != nil {
		t.Fatal(err)
	}
	mixed := parse(t, "delta0 = 0.5\ndelta_end = 1.5\n"+domeLaw+domeUnit+"[[unit]]\nks = 3\nkt = 0.3\nalpha = -0.1")
	random := reference.Seeded(3)
	for _, f := range slices.Repeat([]File{lesson, mixed, parse(t, oneDome)}, 4) {
		s := Resolve(setup.Layer{}, f)
		for range 10 {
			s = edit(s, random)
			if random.Between(0, 1) < 0.1 {
				s = s.WithPreset(setup.Presets[int(random.Between(0, float64(len(setup.Presets))))])
			}
			saved := f.capture(s, setup.Map)
			f = parse(t, string(saved.encode()))
			s = s.Storable()
			sameSetup := func(a, b script.Step) bool { return a.Setup(s) == b.Setup(s) }
			if Resolve(setup.Layer{}, f) != s || !slices.EqualFunc(f.Steps, saved.Steps, sameSetup) {
				t.Fatalf("it opens as something else:\n%s", saved.encode())
			}
		}
	}
}

func TestOnlyWhatIsNewNeedsFormat3(t *testing.T) {
	for name, value := range map[string]float64{"mass.2": 1, "damping_factor.1": 1, "grip.1": 0, "delta_end": 1.5} {
		s := setup.Default(setup.Paper)
		before := File{}.capture(s, setup.Map).encode()
		parameter(t, name).Set(&s, value+0.25)
		if saved := reopens(t, File{}, s); saved.version() != 3 {
			t.Errorf("%s is saved in format %d", name, saved.version())
		}
		s.Potential = truss.Quartic
		parameter(t, name).Set(&s, value)
		if after := (File{}).capture(s, setup.Map).encode(); string(after) != string(before) {
			t.Errorf("with %s back at its default:\n%s", name, after)
		}
	}
}

func TestNamesOfARig(t *testing.T) {
	f, err := Load("testdata/version3.toml")
	if err != nil {
		t.Fatal(err)
	}
	s := Resolve(setup.Layer{}, f)
	for name, want := range map[string]float64{
		"F": 3, "f": 3, "dome.F": 3, "F.1": 3, "f.3": 3.3, "dome.h": 0.002, "well.h": 0.004, "h.4": 0.004, "stiff": 2000,
		"MASS.3": 0.004, "damping_factor.2": 2, "grip.4": 1, "load.3": -0.5, "delta_end": 0.02,
	} {
		p, err := s.Choose(name)
		if err != nil || p.Get(s) != want || !slices.Contains(s.Parameters(), p) {
			t.Errorf("%s: %v, %v", name, p, err)
		}
	}
	for name, want := range map[string]string{
		"h": "write dome.h or well.h", "F.4": "unit 4 has no parameter F", "F.5": "the assembly has 4 units",
		"mass": "write mass.1", "G": "choose from k12, F, dome.h, k, well.h, stiff, delta0, delta_end",
	} {
		if _, err := s.Choose(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", name, err, want)
		}
	}
	if err := s.Has(setup.K1t); err == nil || !strings.Contains(err.Error(), "unit 1 has the law dome") {
		t.Error(err)
	}
}

func TestWhatIsAssumedIsSaid(t *testing.T) {
	const physical = "[physical]\nl0 = 0.1\nm = 0.02\nk1s = 200\n"
	for text, want := range map[string]string{
		"":                   "",
		"preset = 'stack'":   "",
		physical:             "from the preset paper: k12s = 0.4 N/m, c = 0.4 N·s/m, speed = 1e-3 m/s",
		physical + "k1t = 1": "k2s = 4000 N/m, k2t = 4 N·m, k12s = 0.4 N/m",
		physical + "k12s = 1\nc = 1\nspeed = 0.01":    "",
		"k12 = 1\nlinks = 'series'":                   "from the preset paper: damping = 0.2, rate = 1e-4",
		"si = true\nrate = 1\n" + oneDome:             "own scales: k12 = 0.51 N/m, damping = 1 N·s/m",
		"rate = 1\n" + domeRange + domeLaw + domeUnit: "own scales: damping = 1",
	} {
		if got := Assumed(setup.Layer{}, parse(t, text)); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: %q, want %q", text, got, want)
		}
	}
}

func TestAPulseMayTurnAtZero(t *testing.T) {
	s := open(t, "turn = 0\n"+strings.Replace(oneDome, "delta0 = 0", "delta0 = -1", 1))
	if !slices.Equal(s.Drive(), truss.Pulse(-1, 0, 0)) || s.CheckDrive() != nil {
		t.Error(s.Drive(), s.CheckDrive())
	}
	reopens(t, File{}, s)
}

func TestAWrongFormulaLeavesTheLastGoodOne(t *testing.T) {
	s := setup.Default(setup.Stack)
	for text, want := range map[string]string{"2y": "a * is missing", "q*y": "q", "strength*y": "no well"} {
		if got, err := s.WithFormula("dome", text); got != s || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", text, err, want)
		}
	}
	typed, err := s.WithFormula("dome", "strength*y*(y − 1)*(y − 2)")
	if err != nil || !agree(forceOf(typed.Rig().Units[2].Law, 3), 6*1.12) {
		t.Fatal(err)
	}
	if _, ok := Command(typed, setup.Explore); ok {
		t.Error("no flag gives a formula")
	}
	reopens(t, File{}, typed)
}

func TestTheCommandForARig(t *testing.T) {
	flags := setup.Layer{Preset: setup.Stack}
	typed := []setup.Assignment{{Name: "strength", Text: "2"}, {Name: "strength.2", Text: "3"}, {Name: "k12", Text: "40"}}
	if err := flags.Assign(setup.Default(setup.Stack), typed...); err != nil {
		t.Fatal(err)
	}
	const want = "snapscope --preset=stack --k12=40 --set=strength=2 --set=strength.2=3"
	if got, _ := Command(Resolve(flags, File{}), setup.Stack.View()); got != want {
		t.Error(got)
	}
}

func TestBadRigsNameThePlaceAndCause(t *testing.T) {
	edited := func(old, replacement string) string { return strings.Replace(oneDome, old, replacement, 1) }
	for text, want := range map[string]string{
		edited("a*y", "2y"):                             "line 4: force: column 2",
		edited("a*y", "b*y"):                            "line 4: force: column 1",
		edited("force", "energy = 'y'\nforce"):          "line 5: energy and force both give the law",
		edited("force = ", "#"):                         "line 3: the law dome lacks force",
		edited("range = ", "#"):                         "line 8: unit 1: its law dome lacks range",
		edited("[-0.5, 2.6]", "[2, 1]"):                 "line 5: range takes two rising numbers",
		edited("[-0.5, 2.6]", "[0, inf]"):               "line 5: range: \"+Inf\" is not a number",
		edited("a = 1", "a = nan"):                      "line 6: a: \"NaN\" is not a number",
		edited("a = 1", "a = 1\nmass = 2"):              "line 7: mass is a built-in name",
		edited("a = 1", "a = 1\npi = 3"):                "line 7: pi is a built-in name",
		edited("a = 1", "a = 1\n'=x' = 3"):              "cannot name a parameter",
		edited("range", "rnge"):                         "the nearest key is range",
		edited("= 'dome'", "= 'dom'"):                   "line 8: law: there is no law \"dom\"; the nearest is dome",
		edited("law = 'dome'", "a = 2"):                 "line 7: unit 1 lacks law",
		edited("[law.dome]", "[law]"):                   "line 4: a law starts with its name",
		edited("delta_end = 3", ""):                     "delta_end is missing",
		edited("delta_end = 3", "delta_end = 0"):        "line 2: delta0 = 0 must be below delta_end = 0",
		oneDome + "mass = 0":                            "line 10: mass: 0 is out of range",
		oneDome + "aa = 2":                              "line 10: unknown key \"aa\"; the nearest known key here is a",
		oneDome + "[[leg]]\nto = 4":                     "line 11: to: 4 is out of range; to accepts 0 to 3",
		"turn = -1\n" + oneDome:                         "line 1: turn: -1 is out of range; turn accepts 0 to 3",
		"link_law = 'band'\n" + oneDome:                 "line 1: there is no law \"band\"",
		"potential = 'quartic'\n" + oneDome:             "line 1: a rig has no quartic form",
		"k1t = 1\n" + oneDome:                           "line 1: k1t belongs to a truss",
		"a.2 = 1\n" + oneDome:                           "line 1: a.2 belongs to unit 2",
		"si = true\n[physical]\nl0 = 1\nm = 1\nk1s = 1": "line 1: si says",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n%v\nwant %q", text, err, want)
		}
	}
}

func TestWhatHasNoEffectOrADoubleOneIsNoticed(t *testing.T) {
	for text, want := range map[string]string{
		strings.Replace(oneDome, "a = 1", "a = 1\nmidle = 1", 1):     "line 7: the formula of dome does not use midle",
		oneDome + "[law.band]\nforce = 'y'":                          "line 10: no unit and no link has the law band",
		"[[spring]]\nbetween = [1, 2]\n[[spring]]\nbetween = [2, 1]": "line 3: units 1 and 2 are joined on line 1 already",
	} {
		if got := parse(t, text).Notices; len(got) != 1 || !strings.HasPrefix(got[0].String(), want) {
			t.Errorf("%v, want %q", got, want)
		}
	}
}

func TestRigsAsPeopleTypeThem(t *testing.T) {
	clean, err := os.ReadFile("testdata/stack.toml")
	if err != nil {
		t.Fatal(err)
	}
	want := open(t, string(clean))
	for _, habit := range [][]string{
		{"[-0.5, 2.6]", "[−0,5; 2,6]"}, {"[-0.5, 2.6]", "[-.5, 2.6]"}, {"[-0.5, 2.6]", "(-0.5,2.6)"},
		{"[-0.5, 2.6]", `["-0.5", "2.6"]`}, {`"`, ""}, {`law = "dome"`, "LAW = “Dome”"}, {"strength = 1.03", "Strength = 1,03"},
	} {
		if got := open(t, strings.ReplaceAll(string(clean), habit[0], habit[1])); got != want {
			t.Errorf("%s gives another rig", habit[1])
		}
	}
}

func TestADriveThatTheRangeHasLeftStillOpens(t *testing.T) {
	for _, text := range []string{"turn = 3\n" + oneDome, oneDome + "[[leg]]\nto = 3"} {
		s := open(t, text)
		setup.DeltaEnd.Set(&s, 2)
		if s.CheckDrive() == nil {
			t.Error("a leg outside the range is accepted")
		}
		if again := open(t, string(File{}.capture(s, setup.Map).encode())); again.Drive()[0].To != 2 {
			t.Error(again.Drive())
		}
	}
}

func TestWhatIsAssumedOrMovedIsSaid(t *testing.T) {
	if said := Assumed(setup.Layer{}, parse(t, "si = true\n"+oneDome)); !strings.Contains(said, "1 kg") {
		t.Errorf("of a rig in SI units without masses: %q", said)
	}
	s := setup.Default(setup.Stack).Driven()
	if said := s.Moved(); said != "" {
		t.Errorf("of a drive within the range: %q", said)
	}
	setup.DeltaEnd.Set(&s, 5)
	if s.Moved() == "" {
		t.Error("nothing is said of a turn that is saved lower")
	}
}

func TestSavingKeepsAMiddleOfZero(t *testing.T) {
	s := open(t, strings.Replace(oneDome, "a = 1", "a = 1\nmiddle = 0", 1))
	if middle := Resolve(setup.Layer{}, reopens(t, File{}, s)).Rig().Units[0].Middle; middle == nil || *middle != 0 {
		t.Errorf("the middle is %v", middle)
	}
}

func TestWhatWouldNotOpenIsNotSaved(t *testing.T) {
	for want, step := range map[string]script.Step{
		"does not open":           {Text: strings.Repeat("a", maxFileSize)},
		"needs a title or a text": {},
	} {
		if text, err := (File{Steps: []script.Step{step}}).Saved(setup.Default(setup.Paper), setup.Map); text != nil || err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

// The presets are written in Go, and these files are what the releases read them from.
func TestRigPresetsAreTheirFiles(t *testing.T) {
	for _, preset := range []setup.Preset{setup.Stack, setup.Lattice} {
		f, err := Load("testdata/" + string(preset) + ".toml")
		want := Resolve(setup.Layer{}, f)
		want.Preset = preset
		if err != nil || setup.Default(preset) != want {
			t.Errorf("%s differs from its file: %v", preset, err)
		}
	}
}
