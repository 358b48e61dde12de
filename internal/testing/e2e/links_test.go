package e2e

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"snapscope/internal/testing/repository"
)

var (
	link        = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`) // without a scheme, so within the repository
	heading     = regexp.MustCompile(`(?m)^#+ (.+)$`)
	punctuation = regexp.MustCompile(`[^\pL\d _-]`)
	docsPath    = regexp.MustCompile(`\bdocs/[\w/-]+(?:\.\w+)?`)
)

// sources returns the paths of the files with these extensions, in a folder of the repository and below.
func sources(t *testing.T, folder string, extensions ...string) (paths []string) {
	t.Helper()
	must(t, filepath.WalkDir(repository.Path(folder), func(path string, _ fs.DirEntry, err error) error {
		if slices.Contains(extensions, filepath.Ext(path)) {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

func textOf(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func proseOf(t *testing.T, page string) string {
	t.Helper()
	return codeBlock.ReplaceAllString(textOf(t, page), "")
}

// anchorsOf returns the names that GitHub gives to a page's headings.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	t.Helper()
	for _, title := range heading.FindAllStringSubmatch(proseOf(t, page), -1) {
		anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-"))
	}
	return anchors
}

func TestLinksResolve(t *testing.T) {
	linked := map[string]bool{}
	for _, page := range sources(t, ".", ".md") {
		for _, found := range link.FindAllStringSubmatch(proseOf(t, page), -1) {
			target, anchor := page, found[2]
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(page), found[1])
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchorsOf(t, target), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
	for _, path := range sources(t, "docs", ".md", ".png", ".gif") {
		if !linked[path] {
			t.Errorf("no page leads to %s", path)
		}
	}
}

// Messages, help, comments and scripts name a page by its path from the top.
func TestNamedPagesExist(t *testing.T) {
	for _, source := range sources(t, ".", ".go", ".md", ".sh", ".py", ".toml") {
		for _, name := range docsPath.FindAllString(textOf(t, source), -1) {
			if _, err := os.Stat(repository.Path(name)); err != nil {
				t.Errorf("%s: %v", source, err)
			}
		}
	}
}
