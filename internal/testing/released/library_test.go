package released

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"snapscope/internal/testing/console"
)

func TestLibraryRecipeWorks(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	page, err := os.ReadFile(filepath.Join(console.Root(), "docs", "developers", "library.md"))
	must(t, err)
	blocks := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\r?\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		blocks[block[1]] = block[2]
	}

	// A workspace reads the go.mod of every dependency, also of those that a build here does not fetch.
	graph := exec.Command("go", "mod", "graph")
	graph.Dir = console.Root()
	if out, err := graph.CombinedOutput(); err != nil {
		t.Skipf("the dependencies cannot be fetched: %s", out)
	}

	parent := t.TempDir()
	if err := os.Symlink(console.Root(), filepath.Join(parent, "snapscope")); err != nil {
		t.Skipf("this account cannot make links: %v", err)
	}
	study := filepath.Join(parent, "study")
	must(t, os.Mkdir(study, 0o777))
	t.Chdir(study)
	t.Setenv("GOPROXY", "off")
	t.Setenv("GOFLAGS", "-trimpath -ldflags=-w") // or each temporary folder would have the library compiled anew
	t.Setenv("GOWORK", "")
	must(t, os.WriteFile("main.go", []byte(blocks["go"]), 0o666))

	printed := ""
	for _, line := range lines(blocks["sh"]) {
		words := strings.Fields(line)
		printed = output(t, words[0], words[1:]...)
	}
	if want := strings.TrimSpace(blocks["text"]); want == "" || strings.TrimSpace(printed) != want {
		t.Errorf("the recipe prints %q, and the manual says %q", printed, want)
	}
}
