package reference

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

// ArchCase is a row of arches.jsonl, read without the product's own reader of setup files.
type ArchCase struct {
	Line  int
	Setup string // the file's text
	Want  Fields

	Series                               bool
	K12, Damping, Rate, Delta0, DeltaEnd float64
	Ends                                 string
	Units                                []map[string]float64 // each unit's keys, with those of its law
}

// ArchCases returns the rows for a command.
func ArchCases(t testing.TB, command string) (cases []ArchCase) {
	t.Helper()
	data, err := os.ReadFile(Path("arches.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range bytes.Split(bytes.TrimSpace(data), []byte("\n")) {
		var row struct {
			Command, Setup string
			Want           Fields
		}
		if err := json.Unmarshal(line, &row); err != nil {
			t.Fatal(err)
		}
		if row.Command == command {
			c := ArchCase{Line: i + 1, Setup: row.Setup, Want: row.Want}
			c.parse(t)
			cases = append(cases, c)
		}
	}
	if len(cases) == 0 {
		t.Fatalf("arches.jsonl has no row for %s", command)
	}
	return cases
}

func (c *ArchCase) parse(t testing.TB) {
	var file struct {
		Links                      string
		K12, Damping, Rate, Delta0 float64
		DeltaEnd                   float64 `toml:"delta_end"`
		Law                        map[string]map[string]toml.Primitive
		Unit                       []map[string]toml.Primitive
	}
	meta, err := toml.Decode(c.Setup, &file)
	if err != nil {
		t.Fatal(err)
	}
	c.Series, c.K12, c.Damping, c.Rate = file.Links == "series", file.K12, file.Damping, file.Rate
	c.Delta0, c.DeltaEnd = file.Delta0, file.DeltaEnd
	for _, unit := range file.Unit {
		var name string
		if err := meta.PrimitiveDecode(unit["law"], &name); err != nil {
			t.Fatal(err)
		}
		keys := maps.Clone(file.Law[name])
		maps.Copy(keys, unit)
		if err := meta.PrimitiveDecode(keys["arch"], &c.Ends); err != nil {
			t.Fatal(err)
		}
		numbers := map[string]float64{}
		for key, value := range keys {
			var x float64
			if meta.PrimitiveDecode(value, &x) == nil {
				numbers[key] = x
			}
		}
		c.Units = append(c.Units, numbers)
	}
}

// Tolerance returns by how much a field may differ from the wanted number.
func (c ArchCase) Tolerance(field string) float64 {
	want := math.Abs(c.Want.Number(field))
	switch {
	case strings.HasSuffix(field, "_force"):
		return 0.002 * c.Want.Number("peak_force")
	case strings.HasSuffix(field, "_y"):
		return 0.005 * c.Want.Number("valley_y")
	case field == "peak_strain":
		return 0.05 * want
	case strings.HasPrefix(field, "sn"):
		return 5e-4 * (c.DeltaEnd - c.Delta0)
	case strings.HasPrefix(field, "zero"):
		return 2e-3 * (c.DeltaEnd - c.Delta0)
	}
	return 0.005 + 0.05*want // of an asymmetry
}

// Check compares a number with a wanted field. NaN stands for one that is empty.
func (c ArchCase) Check(t testing.TB, field string, got float64) {
	t.Helper()
	want := c.Want.Number(field)
	if math.IsNaN(want) != math.IsNaN(got) || math.Abs(got-want) > c.Tolerance(field) {
		t.Errorf("line %d: %s is %g, want %g", c.Line, field, got, want)
	}
}
