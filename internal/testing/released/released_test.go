// Package released holds the program to what each of its releases offered. A folder in testdata
// records one release; anything may be added to the program, and nothing lost or changed.
package released

import (
	"bytes"
	"flag"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/commands"
	"snapscope/internal/testing/console"
)

var (
	binary string
	record = flag.Bool("record", false, "first record the checked-out commit as a new release")
)

func TestMain(m *testing.M) {
	run := func(path string) error { binary = path; m.Run(); return nil }
	if err := console.WithBinary(run, console.QuickLink); err != nil {
		log.Fatal(err)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func output(t *testing.T, name string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", filepath.Base(name), strings.Join(args, " "), err, &stderr)
	}
	return string(out)
}

// snapscope returns what a command prints. It starts no process, which would cost more than most commands do.
func snapscope(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := commands.Main(args, commands.Program{Stdout: &stdout, Stderr: &stderr}); status != 0 {
		t.Fatalf("snapscope %s: exit %d\n%s", strings.Join(args, " "), status, &stderr)
	}
	return stdout.String()
}

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

// release is the folder that records a release, named after its commit.
type release string

func (r release) path(name string) string { return filepath.Join("testdata", string(r), name) }

// copyOf copies a fixture into a folder of its own, and returns the path there.
func (r release) copyOf(t *testing.T, fixture string) string {
	t.Helper()
	text, err := os.ReadFile(r.path(fixture))
	must(t, err)
	path := filepath.Join(t.TempDir(), fixture)
	must(t, os.WriteFile(path, text, 0o666))
	return path
}

// promised returns the lines of a fixture.
func (r release) promised(t *testing.T, fixture string) []string {
	t.Helper()
	text, err := os.ReadFile(r.path(fixture))
	must(t, err)
	if len(text) == 0 {
		t.Fatalf("%s is empty", fixture)
	}
	return lines(string(text))
}

// eachRelease runs a test for every recorded release.
func eachRelease(t *testing.T, test func(t *testing.T, r release)) {
	lists, err := filepath.Glob(filepath.Join("testdata", "*", "api.txt"))
	if err != nil || len(lists) < 2 {
		t.Fatalf("the records of the releases are missing (%v)", err)
	}
	for _, list := range lists {
		r := release(filepath.Base(filepath.Dir(list)))
		t.Run(string(r), func(t *testing.T) { test(t, r) })
	}
}

// keeps fails for each line of any release's fixture that is not among the facts.
func keeps(t *testing.T, fixture string, facts []string) {
	eachRelease(t, func(t *testing.T, r release) {
		for _, line := range r.promised(t, fixture) {
			if !slices.Contains(facts, line) {
				t.Errorf("lost or changed: %s", line)
			}
		}
	})
}
