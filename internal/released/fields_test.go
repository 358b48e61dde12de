package released

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// calls lists every way to get records. FILE stands for a CSV file to write.
func calls() []string {
	var all []string
	for _, call := range []string{
		"run", "folds", "critical", "branches", "regimes",
		"run --vary rate=1e-3:1e-2:2", "folds --vary k12=0:0.01:2", "critical --vary damping=1:2:2",
		"run --vary k1t=100:200:2", "folds --vary k1t=100:200:2", "critical --vary k1t=100:200:2", // no state A
	} {
		for _, options := range []string{"", " --config testdata/saved.toml"} {
			all = append(all, call+options+" --format csv", call+options+" --format json")
		}
	}
	return append(all, "reproduce --format csv", "reproduce --format json",
		"run --rate 1e-2 --trajectory FILE", "run --rate 1e-2 --config testdata/saved.toml --trajectory FILE",
		"plot snap -o FILE", "plot branches3d -o FILE", "plot history --config testdata/saved.toml -o FILE")
}

// columns returns the fields of a call's first record. Those of JSON carry the type of their value.
func columns(t *testing.T, call string) (names []string) {
	t.Helper()
	args, file := strings.Fields(call), filepath.Join(t.TempDir(), "out.csv")
	at := slices.Index(args, "FILE")
	if at >= 0 {
		args[at] = file
	}
	text := output(t, binary, args...)
	if at >= 0 {
		data, err := os.ReadFile(file)
		must(t, err)
		text = string(data)
	}
	if !strings.HasSuffix(call, "json") {
		rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		if err != nil || len(rows) < 2 {
			t.Fatalf("%s: no table (%v):\n%s", call, err, text)
		}
		return rows[0]
	}
	decoder := json.NewDecoder(strings.NewReader(lines(text)[0]))
	_, err := decoder.Token()
	must(t, err)
	for decoder.More() {
		name, err := decoder.Token()
		must(t, err)
		var value any
		must(t, decoder.Decode(&value))
		names = append(names, fmt.Sprintf("%s:%T", name, value))
	}
	return names
}

// extends reports whether now starts with the old fields in their order, and ends in error if they did.
func extends(now, old []string) bool {
	if last := old[len(old)-1]; last == "error" || strings.HasPrefix(last, "error:") {
		return now[len(now)-1] == last && extends(now[:len(now)-1], old[:len(old)-1])
	}
	return len(now) >= len(old) && slices.Equal(now[:len(old)], old)
}

func TestFields(t *testing.T) {
	now := map[string][]string{}
	var facts []string
	for _, call := range calls() {
		now[call] = columns(t, call)
		facts = append(facts, call+" => "+strings.Join(now[call], ","))
	}
	for _, line := range promised(t, "fields.txt", facts) {
		call, old, _ := strings.Cut(line, " => ")
		if len(now[call]) == 0 || !extends(now[call], strings.Split(old, ",")) {
			t.Errorf("%s\n gave %s\ngives %s", call, old, strings.Join(now[call], ","))
		}
	}
}

// records returns a call's JSON records.
func records(t *testing.T, args ...string) (all []map[string]any) {
	t.Helper()
	for _, line := range lines(output(t, binary, append(args, "--format", "json")...)) {
		var r map[string]any
		must(t, json.Unmarshal([]byte(line), &r))
		all = append(all, r)
	}
	return all
}

// A script picks a claim by its id, and relies on what a preset stands for.
func TestClaimsAndPresets(t *testing.T) {
	var facts []string
	for _, claim := range records(t, "reproduce") {
		facts = append(facts, fmt.Sprint("claim ", claim["id"]))
	}
	inputs := strings.Fields("k12 k2s k1t k2t alpha1 alpha2 delta0 damping rate potential criterion")
	for _, flags := range []string{"", "--preset=paper", "--preset=overdamped", "--preset=three-pathways"} {
		args := strings.Fields("run " + flags)
		r := records(t, args...)[0]
		for _, name := range inputs {
			facts = append(facts, fmt.Sprintf("%s has %s %v", strings.Join(args, " "), name, r[name]))
		}
	}
	keeps(t, "values.txt", facts)
}
