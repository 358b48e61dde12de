package released

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/testing/console"
)

// TestRecord adds the checked-out commit to the releases. It never touches a folder that exists.
func TestRecord(t *testing.T) {
	if !*record {
		t.Skip("-record is not given")
	}
	r := release(strings.TrimSpace(output(t, "git", "rev-parse", "--short=7", "HEAD")))
	must(t, os.Mkdir(r.path(""), 0o777))
	write := func(name, text string) { must(t, os.WriteFile(r.path(name), []byte(text), 0o666)) }
	list := func(name string, facts []string) {
		slices.Sort(facts)
		write(name, strings.Join(slices.Compact(facts), "\n")+"\n")
	}

	must(t, os.CopyFS(r.path(""), os.DirFS(filepath.Join("testdata", "setups"))))
	setups, err := filepath.Glob(r.path("*.toml"))
	must(t, err)
	for _, path := range setups {
		saveAgain(t, path)
		write(filepath.Base(path)+".json", output(t, binary, "drive", "--config", path, "--format", "json"))
	}

	holdVote(t, r.path("lesson.toml"), r.path("answers.csv"))

	var fields []string
	for _, call := range calls() {
		fields = append(fields, call+" => "+strings.Join(r.columns(t, call), ","))
	}
	list("fields.txt", fields)
	list("commands.txt", commandLine(t))
	list("values.txt", claimsAndPresets(t))
	list("api.txt", exportedNames(t))
}

// saveAgain has the explorer open a setup file and replace it.
func saveAgain(t *testing.T, path string) {
	window := console.Options{Width: 120, Height: 36, Dir: filepath.Dir(path)}
	p, err := console.Explore(binary, window, nil, "--config", filepath.Base(path))
	must(t, err)
	defer p.Kill()
	must(t, p.Await("quit"))
	p.Type("s" + console.Down + console.Enter)
	must(t, p.Await("Saved "+filepath.Base(path)))
	must(t, os.RemoveAll(strings.TrimSuffix(path, ".toml")+"-original.toml")) // kept of a file that gave a notice
}
