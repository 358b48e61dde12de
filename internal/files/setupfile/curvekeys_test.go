package setupfile

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
)

// version4.csv holds 10·y·(y − 3)², which peaks with 40 at y = 1.
func TestVersion4OpensWhole(t *testing.T) {
	f, err := Load("testdata/version4.toml")
	if err != nil {
		t.Fatal(err)
	}
	s := Resolve(setup.Layer{}, f)
	m, _ := s.Laws()[0].Measurement()
	if force := m.Curve.Force(0.001); !s.SI || math.Abs(force-0.04*9.80665) > 1e-9 || m.Curve.Range() != [2]float64{0, 0.0035} {
		t.Errorf("SI %v, %g N at 1 mm, over %v", s.SI, force, m.Curve.Range())
	}
	if got := fmt.Sprint(maps.Collect(s.Laws()[1].Values.All())); got != "map[crop:0.002 units:1.5]" {
		t.Errorf("the formula has %s", got)
	}
	// Points that are converted and cropped need no new format.
	saved := string(f.capture(s, setup.Map).encode())
	if Resolve(setup.Layer{}, parse(t, saved)) != s || !strings.HasPrefix(saved, "version = 3") {
		t.Errorf("it is saved as\n%s", saved)
	}
}

// labFolder returns a folder with the bare record data/run1.csv, and the same with units as data/dome.csv.
func labFolder(t *testing.T) string {
	folder := t.TempDir()
	rows, err := os.ReadFile("testdata/version4.csv")
	if err != nil {
		t.Fatal(err)
	}
	writeIn(t, folder, "data/run1.csv", string(rows))
	writeIn(t, folder, "data/dome.csv", "mm,N\n"+string(rows))
	return folder
}

func writeIn(t *testing.T, folder, name, content string) string {
	path := filepath.Join(folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

const oneTable = "delta0 = 0\ndelta_end = 5\n[[unit]]\nlaw = 'a'\ngrip = 1\n[law.a]\ntable = "

func TestTheKeysOfATable(t *testing.T) {
	folder := labFolder(t)
	for keys, want := range map[string]string{
		`"data\run1.csv"`: "",
		`'data\dome.csv'`: "",
		`"data\dome.csv"`: "single quotes",
		`"run1.csv"`:      "starts at the folder of the setup file",

		"'data/run1.csv'\nunits = mm, gf\ncrop = [0, .0035]":   "outside the crop: rows 16-17",
		"'data/run1.csv'\nunits = ['N', 'mm']":                 `"N" is no unit that converts to m`,
		"'data/dome.csv'\ncrop = [1, 3]":                       "the travel runs from 0 to 0.004",
		"'data/dome.csv'\ncrop = [3, 1]":                       "two rising lengths",
		"'data/dome.csv'\n[law.b]\ntable = 'data/run1.csv'":    "run1.csv: its numbers were taken in m and N, since dome.csv",
		"{ y = [0, 1], force = [0, 1] }\nunits = ['mm', 'gf']": "apply to a file",
	} {
		f, err := Load(writeIn(t, folder, "rig.toml", oneTable+keys))
		if said := fmt.Sprint(err, f.Notices); !strings.Contains(said, want) || want == "" && err != nil {
			t.Errorf("%s: %s, want %q", keys, said, want)
		}
	}
}

func TestATableIsFoundFromALinkedFolder(t *testing.T) {
	rig := writeIn(t, labFolder(t), "rigs/rig.toml", oneTable+"'../data/dome.csv'")
	elsewhere := t.TempDir()
	for link, target := range map[string]string{"folder": filepath.Dir(rig), "file.toml": rig} {
		if err := os.Symlink(target, filepath.Join(elsewhere, link)); err != nil {
			t.Skip(err)
		}
	}
	for _, name := range []string{"folder/rig.toml", "file.toml"} {
		if _, err := Load(filepath.Join(elsewhere, name)); err != nil {
			t.Error(err)
		}
	}
}
