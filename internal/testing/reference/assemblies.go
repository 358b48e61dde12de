package reference

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/BurntSushi/toml"

	"snapscope/truss"
)

// Case is a row of assemblies.jsonl, read without the product's own reader of setup files.
type Case struct {
	Line          int
	Assembly      truss.Assembly
	Potential     truss.Potential
	Criterion     truss.Criterion
	Damping, Rate float64
	Drive         truss.Drive
	Want          []Fields // one record, or several
}

// Fields is a wanted record.
type Fields map[string]json.RawMessage

// Text returns a field that holds a string, or "" if it is null.
func (f Fields) Text(name string) (text string) {
	_ = json.Unmarshal(f[name], &text) // anything else compares unequal
	return text
}

// Number returns a field that holds a number, or NaN.
func (f Fields) Number(name string) float64 {
	x := math.NaN()
	_ = json.Unmarshal(f[name], &x) // NaN is within no tolerance
	return x
}

// Cases returns the rows for a command.
func Cases(t testing.TB, command string) (cases []Case) {
	t.Helper()
	data, err := os.ReadFile(Path("assemblies.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range bytes.Split(bytes.TrimSpace(data), []byte("\n")) {
		var row struct {
			Command, Setup string
			Want           json.RawMessage
		}
		if err := json.Unmarshal(line, &row); err != nil {
			t.Fatal(err)
		}
		if row.Command != command {
			continue
		}
		c := parseCase(t, row.Setup)
		c.Line = i + 1
		if row.Want[0] == '{' {
			row.Want = []byte("[" + string(row.Want) + "]")
		}
		if err := json.Unmarshal(row.Want, &c.Want); err != nil {
			t.Fatal(err)
		}
		cases = append(cases, c)
	}
	if len(cases) == 0 {
		t.Fatalf("no rows for %s", command)
	}
	return cases
}

func parseCase(t testing.TB, text string) Case {
	file := struct {
		K12, Damping, Rate, Delta0, Turn, Hold float64
		Potential                              truss.Potential
		Criterion                              truss.Criterion
		Links                                  string
		Spring                                 []truss.Spring
		Unit                                   []struct {
			truss.Unit
			Count int
		}
		Leg []struct {
			To, Hold float64
			Factor   *float64 `toml:"rate_factor"`
		}
	}{K12: 0.002, Damping: 0.2, Rate: 1e-4, Delta0: 0.5, Potential: truss.Quartic, Criterion: truss.Min, Links: "chain"}
	if _, err := toml.Decode(text, &file); err != nil {
		t.Fatal(err)
	}
	a := truss.Assembly{K12: file.K12, Delta0: file.Delta0}
	for _, u := range file.Unit {
		for range max(u.Count, 1) {
			a.Units = append(a.Units, u.Unit)
		}
	}
	for _, s := range file.Spring {
		a.Springs = append(a.Springs, truss.Spring{Between: [2]int{s.Between[0] - 1, s.Between[1] - 1}, Weight: s.Weight})
	}
	if a.Springs == nil {
		links := map[string]func(int) []truss.Spring{"chain": truss.Chain, "ring": truss.Ring, "all": truss.AllPairs}
		a.Springs = links[file.Links](len(a.Units))
	}
	c := Case{Assembly: a, Potential: file.Potential, Criterion: file.Criterion, Damping: file.Damping, Rate: file.Rate}
	if file.Turn > 0 {
		c.Drive = truss.Pulse(file.Delta0, file.Turn, file.Hold)
	}
	for _, l := range file.Leg {
		leg := truss.Leg{To: l.To, RateFactor: 1, Hold: l.Hold}
		if l.Factor != nil {
			leg.RateFactor = *l.Factor
		}
		c.Drive = append(c.Drive, leg)
	}
	return c
}
