package setupfile

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"snapscope/internal/files/setup"
	"snapscope/internal/lesson/script"
	"snapscope/internal/testing/reference"
	"snapscope/truss"
)

func load(t *testing.T, content string) (File, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "setup.toml")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(path)
}

func TestVersion1OpensWhole(t *testing.T) {
	f, err := Load("testdata/version1.toml")
	if err != nil {
		t.Fatal(err)
	}
	want := setup.Setup{
		Release: setup.FromPair(truss.Release{
			Structure: truss.Structure{K12: 0.004, K2s: 15, K1t: 0.11, K2t: 1.5, Alpha1: -0.05, Alpha2: -0.02, Delta0: 0.55},
			Damping:   0.25, Rate: 1e-3,
		}),
		Potential: truss.Exact, Criterion: truss.Zero, Preset: setup.Overdamped, Scale: truss.Scale{L0: 0.1, M: 0.02, K1s: 200},
	}
	if got := Resolve(setup.Layer{}, f); got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	steps := []script.Step{
		{Title: "Slow", Text: "The pathway is {pathway}.", Slider: setup.Rate,
			Layer: setup.Layer{Values: map[*setup.Parameter]float64{setup.Rate: 1e-5}}},
		{Title: "Another truss", Layer: setup.Layer{View: setup.Branches, Preset: setup.ThreePathways, Potential: truss.Quartic}},
	}
	if f.View != setup.Delay || f.Theme != setup.Light || !*f.ASCII || !reflect.DeepEqual(f.Steps, steps) {
		t.Errorf("%+v", f)
	}
}

func TestSavedFilesOpenExactly(t *testing.T) {
	f, err := Load("testdata/version1.toml")
	if err != nil {
		t.Fatal(err)
	}
	f.Steps[0].Title = `"Quotes", a \ and Υ → 雪`
	random := reference.Seeded(1)
	for range 100 {
		s := Resolve(setup.Layer{}, f)
		s.Release = setup.FromPair(truss.Release{
			Structure: random.AnyStructure(), Damping: random.LogBetween(1e-30, 1000), Rate: random.LogBetween(1e-9, 1),
		})
		saved := f.capture(s, setup.Map)
		if !strings.HasPrefix(string(saved.encode()), "version = 1\n") {
			t.Fatalf("needs nothing new:\n%s", saved.encode())
		}
		opened, err := Parse(string(saved.encode()))
		if err != nil || Resolve(setup.Layer{}, opened) != s || !reflect.DeepEqual(opened, saved) {
			t.Fatalf("%v\n%s", err, saved.encode())
		}
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	const clean = "version = 1\npreset = \"overdamped\"\nalpha1 = -0.05\nrate = 0.001\n"
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(clean)
		return encoded
	}
	want, _ := Parse(clean)
	for name, content := range map[string]string{
		"byte-order mark":      "\ufeff" + clean,
		"UTF-16 LE":            utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE":            utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 with no mark":  utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"Windows-1252 comment": "# d\xe9j\xe0 \x96 vu\n" + clean,
		"CRLF":                 strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                   strings.ReplaceAll(clean, "\n", "\r"),
		"in a fence":           "```toml\n" + clean + "```\n",
		"upper case":           strings.ToUpper(clean),
		"no version":           strings.TrimPrefix(clean, "version = 1\n"),
		"quoted number":        strings.Replace(clean, "0.001", `" 1E-3 "`, 1),
		"bare point":           strings.Replace(clean, "0.001", ".001 # fast", 1),
		"decimal comma":        strings.NewReplacer("0.001\n", "0,001", "0.05", "0,05").Replace(clean),
		"pasted minus":         strings.Replace(clean, "-0.05", "−0.05", 1),
		"bare word":            strings.ReplaceAll(clean, `"`, ""),
		"curly quotes":         strings.Replace(clean, `"overdamped"`, "“overdamped”", 1),
		"no-break spaces":      strings.ReplaceAll(clean, " ", "\u00a0"),
	} {
		got, err := load(t, content)
		if guessed := name == "UTF-16 with no mark" || name == "Windows-1252 comment"; guessed != (got.Notices != nil) {
			t.Errorf("%s: notices %v", name, got.Notices)
		}
		got.Notices = nil
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestBadFilesNameTheCause(t *testing.T) {
	const scale = "[physical]\nl0 = 1\nm = 1\nk1s = 1\n"
	for content, want := range map[string]string{
		"k12 = 0\n\ndampnig = 1":                       `line 3: unknown key "dampnig"; the nearest known key here is damping`,
		"rate = 1,000":                                 `line 1: rate: "1,000" is ambiguous`,
		"view = \"\x83\\\"":                            "not UTF-8",
		scale + "alpha1 = -0.1":                        "move it above the first table",
		"rate = 2":                                     "2 is out of range; rate accepts 1e-9 to 1",
		"rate = nan":                                   "not a number",
		"rate = [1, 2]":                                "is a list",
		"rate =\nk12 = 0":                              `line 1: rate: "" is not a number`,
		"[rate]":                                       "takes one value",
		"damping = 1\nUpsilon = 2":                     "line 2: upsilon repeats damping on line 1",
		"rate = 1\nrate = 1":                           "line 2",
		"future = 1\nversion = 5":                      "it reads versions 1 to 4",
		"preset = \"x\"":                               "choose from paper, overdamped, three-pathways",
		"damping = 1\n" + scale + "c = 1":              "line 6: c: physical.c and damping give the same quantity",
		"k2s = 1\n" + scale + "k2s = 1":                "physical.k2s and k2s",
		scale + "speed = 5":                            "5 m/s makes rate = 5, outside 1e-9 to 1",
		scale + "sped = 5":                             `line 5: unknown key "sped"; the nearest known key here is speed`,
		"[physical]\nl0 = 1\nk1s = 1":                  "lacks m",
		"[physical]\nl0 = 0":                           "l0: 0 is out of range",
		"[[step]]\ntitle = 'a'\n[[step]]\ntitel = 'b'": `line 4: unknown key "titel"`,
		"[[step]]\nrate = 1":                           "needs a title or a text",
		"[step]\ntitle = 'a'":                          "[[step]]",
		"\x89PNG\x00\x00":                              "not a text file",
		strings.Repeat("#\n", 1<<21+1):                 "limit of 4 MB",
		"a = " + strings.Repeat("[", 1<<19):            "line 1",
	} {
		if _, err := load(t, content); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%.60q: %.200v, want %q", content, err, want)
		}
	}
}

func TestFlagBeatsFileBeatsPreset(t *testing.T) {
	file, _ := Parse("preset = 'three-pathways'\nk12 = 0.5\nrate = 0.5")
	flags := setup.Layer{Preset: setup.Overdamped}
	flags.Set(setup.Rate, 0.25)
	if s := Resolve(flags, file); s.Rate != 0.25 || s.K12 != 0.5 || s.Damping != 10 {
		t.Errorf("%+v", s)
	}
}

func TestStepTextIsPlain(t *testing.T) {
	f, err := Parse(`[[step]]` + "\n" + `title = "a\u001b[31mb\u202e\u009b"` + "\n" + `text = "c\r\nd\u0007"`)
	if err != nil || f.Steps[0].Title != "a?[31mb??" || f.Steps[0].Text != "c\nd?" {
		t.Errorf("%+v, %v", f.Steps, err)
	}
}

func FuzzParseFile(f *testing.F) {
	for _, path := range []string{"testdata/version1.toml", "testdata/version2.toml", "testdata/version3.toml"} {
		sample, _ := os.ReadFile(path)
		f.Add(string(sample))
	}
	f.Add("links = ring\nspring = []\nleg = []\nhold = 1\nunit = [{kt = 1, alpha = -0.1, count = 3}]")
	f.Add("preset = 'memory'\n[[spring]]\nbetween = 2-1\n[[leg]]\nto = 0,9\n[[step]]\ntext = 'a'\nturn = 1")
	f.Add(oneDome + "[[step]]\ntext = 'a'\na.1 = 2\n[[step.unit]]\nkt = 1\nalpha = -0.1")
	f.Add("preset = 'stack'\nsi = true\nmass.2 = 3\nturn = 0\nspring = [{between = [1, 3], weight = -1}]")
	f.Add("rate = ,1\nstep = [{title = 'a'}]")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Parse(text)
		if err != nil {
			return
		}
		s := Resolve(setup.Layer{}, file)
		if err := errors.Join(s.Rig().Validate(), s.Rig().ValidateDrive(s.Drive()), Check(setup.Layer{}, file)); err != nil {
			t.Fatal(err)
		}
		reopens(t, file, s)
		if again, err := Parse(string(file.encode())); err != nil || Resolve(setup.Layer{}, again) != Resolve(setup.Layer{}, file) {
			t.Fatalf("%v\n%s", err, file.encode())
		}
	})
}
