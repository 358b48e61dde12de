// Package generated keeps the manual's reference true to the program. A page is written by hand, but for
// the parts between <!-- generated: NAME --> and <!-- end -->. This rewrites them all:
//
//	go test ./internal/commands ./internal/figure ./ui -run ReferenceIsCurrent -update
package generated

import (
	"flag"
	"os"
	"regexp"
	"strings"
	"testing"

	"snapscope/internal/testing/repository"
)

// Update says that tests are to write the generated files anew.
var Update = flag.Bool("update", false, "write the generated files anew")

const updateCommand = "go test ./internal/commands ./internal/figure ./ui -run ReferenceIsCurrent -update"

var marked = regexp.MustCompile(`(?s)<!-- generated: (.+?) -->\n.*?<!-- end -->`)

// Parts holds the text of each generated part of a page, by its name.
type Parts map[string]string

// Check fails unless a page of docs/reference has just these parts.
func Check(t *testing.T, page string, parts Parts) {
	t.Helper()
	path := repository.Path("docs", "reference", page)
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	got := strings.ReplaceAll(string(content), "\r\n", "\n")
	placed := map[string]bool{}
	want := marked.ReplaceAllStringFunc(got, func(old string) string {
		name := marked.FindStringSubmatch(old)[1]
		if parts[name] == "" {
			t.Fatalf("%s has a place for %q, which nothing generates", page, name)
		}
		placed[name] = true
		return "<!-- generated: " + name + " -->\n\n" + strings.TrimSpace(parts[name]) + "\n\n<!-- end -->"
	})
	for name := range parts {
		if !placed[name] {
			t.Errorf("%s needs the lines <!-- generated: %s --> and <!-- end -->", page, name)
		}
	}
	switch {
	case got == want:
	case !*Update:
		t.Errorf("%s is out of date; run %s", page, updateCommand)
	default:
		if err := os.WriteFile(path, []byte(want), 0o600); err != nil {
			t.Error(err)
		}
	}
}

// Header returns the start of a Markdown table.
func Header(titles ...string) string {
	return Row(titles...) + strings.Repeat("|---", len(titles)) + "|\n"
}

// Row returns a line of a Markdown table.
func Row(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// Code marks each name as code, and lists them.
func Code(names ...string) string { return "`" + strings.Join(names, "`, `") + "`" }
