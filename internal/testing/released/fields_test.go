package released

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// calls lists every way to get records, for the record of a new release. FILE stands for a CSV file
// to write, and testdata/ for the release's own folder.
func calls() (all []string) {
	add := func(commands []string, setups ...string) {
		for _, call := range commands {
			for _, options := range setups {
				call := strings.TrimSpace(call + " " + options)
				all = append(all, call+" --format csv", call+" --format json")
			}
		}
	}
	const pair, network = "--config testdata/pulse.toml", "--config testdata/legs.toml"
	add([]string{
		"run", "folds", "orders --from 1e-3", "graph", "drive --turn 0.9",
		"run --vary rate=1e-3:1e-2:2", "folds --vary k12=0:0.01:2", "drive --vary turn=0.8:0.9:2",
		"run --vary k1t=100:200:2", "folds --vary k1t=100:200:2", // no state A
	}, "", pair, "--preset three-units", network)
	add([]string{
		"critical", "branches", "regimes", "critical --vary damping=1:2:2", "critical --vary k1t=100:200:2",
		"design --want order=2>1 --free rate", "design --want zero1=0.9 --want zero1=0.9 --free rate,damping",
		"fit testdata/snaps.csv --free k12,damping", "drive --write B",
	}, "", pair)
	add([]string{
		"run", "folds", "orders --from 1e-2", "graph", "branches", "drive --turn 0.015", "run --vary mass.2=1e-3:2e-3:2",
	}, "--preset stack", "--config testdata/rig.toml")
	add([]string{"run", "drive", "curve", "odds --samples 4"}, "--config testdata/lesson.toml")
	add([]string{
		"reproduce", "odds --scatter 2% --samples 20", "odds --scatter 2% --samples 4 --vary rate=1e-3:1e-2:2",
		"odds --scatter 2% --samples 4 --preset memory", "design --want order=2>1 --free rate --scatter 0.1%",
		"curve testdata/dome.csv", "curve --preset stack", "folds --curve testdata/dome.csv",
	}, "")
	return append(all,
		"run --rate 1e-2 --trajectory FILE", "run --trajectory FILE "+network, "drive --trajectory FILE "+pair,
		"plot snap -o FILE", "plot branches3d -o FILE", "plot raster -o FILE "+network,
		"run --trajectory FILE --preset stack", "plot curve testdata/dome.csv -o FILE", "plot loop -o FILE --preset stack")
}

// arguments splits a recorded call, and points its files into the release's folder.
func (r release) arguments(call string) []string {
	args := strings.Fields(call)
	for i, arg := range args {
		if name, found := strings.CutPrefix(arg, "testdata/"); found {
			args[i] = r.path(name)
		}
	}
	return args
}

// meaning returns a call with its files' contents in place of their names.
func (r release) meaning(t *testing.T, call string) string {
	t.Helper()
	args := strings.Fields(call)
	for i, arg := range args {
		if name, found := strings.CutPrefix(arg, "testdata/"); found {
			args[i] = strings.Join(r.promised(t, name), "\n")
		}
	}
	return strings.Join(args, " ")
}

// answers holds the output of each call. Most calls stand in every release, and need to run only once.
var answers = map[string]string{}

func once(call string, run func() string) string {
	if _, known := answers[call]; !known {
		answers[call] = run()
	}
	return answers[call]
}

// columns returns the fields of a call's first record. Those of JSON carry the type of their value.
func (r release) columns(t *testing.T, call string) (names []string) {
	t.Helper()
	args := r.arguments(call)
	file := filepath.Join(t.TempDir(), "out.csv")
	at := slices.Index(args, "FILE")
	if at >= 0 {
		args[at] = file
	}
	text := once(r.meaning(t, call), func() string {
		printed := snapscope(t, args...)
		if at < 0 {
			return printed
		}
		data, err := os.ReadFile(file)
		must(t, err)
		return string(data)
	})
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
	if testing.Short() {
		t.Skip("it is long")
	}
	eachRelease(t, func(t *testing.T, r release) {
		for _, line := range r.promised(t, "fields.txt") {
			call, old, _ := strings.Cut(line, " => ")
			if now := r.columns(t, call); len(now) == 0 || !extends(now, strings.Split(old, ",")) {
				t.Errorf("%s\n gave %s\ngives %s", call, old, strings.Join(now, ","))
			}
		}
	})
}

// records returns a call's JSON records.
func records(t *testing.T, args ...string) (all []map[string]any) {
	t.Helper()
	args = append(args, "--format", "json")
	for _, line := range lines(once(strings.Join(args, " "), func() string { return snapscope(t, args...) })) {
		var r map[string]any
		must(t, json.Unmarshal([]byte(line), &r))
		all = append(all, r)
	}
	return all
}

// input matches the fields of a record that repeat its setup.
var input = regexp.MustCompile(`^(k12|k\d+[st]|alpha\d+|delta0|damping|rate|turn|hold|potential|criterion)$`)

// A script picks a claim by its id, and relies on what a preset stands for.
func TestClaimsAndPresets(t *testing.T) { keeps(t, "values.txt", claimsAndPresets(t)) }

func claimsAndPresets(t *testing.T) (facts []string) {
	for _, claim := range records(t, "reproduce") {
		facts = append(facts, fmt.Sprint("claim ", claim["id"]))
	}
	calls := []string{"run", "drive --preset=memory"}
	for _, preset := range completions(t, "run", "--preset", "") {
		calls = append(calls, "run --preset="+preset)
	}
	for _, call := range calls {
		for name, value := range records(t, strings.Fields(call)...)[0] {
			if input.MatchString(name) {
				facts = append(facts, fmt.Sprintf("%s has %s %v", call, name, value))
			}
		}
	}
	return facts
}
