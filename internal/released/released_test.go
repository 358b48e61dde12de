// Package released holds the program to what its first release offered. The files in testdata
// record that release; anything may be added to it, and nothing lost or changed.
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

	_ "snapscope/internal/cli" // so that a change to the program invalidates cached results
	"snapscope/internal/console"
)

var (
	binary string
	record = flag.String("record", "", "write what the program offers now to this `folder`, for a new release")
)

func TestMain(m *testing.M) {
	if err := console.WithBinary(func(path string) error { binary = path; m.Run(); return nil }); err != nil {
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

func lines(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

// promised returns the lines of a fixture. now is what the program gives in their place.
func promised(t *testing.T, fixture string, now []string) []string {
	t.Helper()
	if *record != "" {
		must(t, os.WriteFile(filepath.Join(*record, fixture), []byte(strings.Join(now, "\n")+"\n"), 0o666))
	}
	text, err := os.ReadFile(filepath.Join("testdata", fixture))
	must(t, err)
	if len(text) == 0 {
		t.Fatalf("%s is empty", fixture)
	}
	return lines(string(text))
}

// keeps fails for each line of a fixture that is not among the facts.
func keeps(t *testing.T, fixture string, facts []string) {
	t.Helper()
	slices.Sort(facts)
	for _, line := range promised(t, fixture, slices.Compact(slices.Clone(facts))) {
		if !slices.Contains(facts, line) {
			t.Errorf("lost or changed: %s", line)
		}
	}
}
