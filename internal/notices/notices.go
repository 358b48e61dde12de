// Package notices gathers the licences that the program's libraries and fonts ask to be passed on.
package notices

import (
	"cmp"
	"errors"
	"fmt"
	"go/build"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Module is a library that is built into the program.
type Module struct {
	Path, Version string
	Files         fs.FS // its source
}

const preamble = `snapscope contains the libraries and fonts below, each under its own terms. These
are not the terms of snapscope itself. The source of each Go module, unchanged,
is at https://pkg.go.dev/PATH@VERSION.
`

// credits holds what a licence asks to be said in so many words. Of FreeType's two, the FreeType License is taken.
var credits = map[string]string{
	"github.com/golang/freetype": "This software is based in part on the work of the FreeType Team (www.freetype.org).",
}

var (
	licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)`)

	// otherPlaces are where some modules keep the terms of what they took from others.
	otherPlaces = []string{"*/LICENSE*", "licenses/ftl.txt", "THIRD_PARTY_LICENSES/*", "font/gofont/ttfs/README"}
)

// Collect returns the notices of the modules. A text that several share is given once. The error names each
// module that has none; the text then says where to look.
func Collect(modules []Module) (string, error) {
	var (
		out     strings.Builder
		missing []error
	)
	out.WriteString(preamble)
	first := map[string]string{} // where each text was given
	for _, m := range modules {
		fmt.Fprintf(&out, "\n%s\n%s %s\n", strings.Repeat("=", 79), m.Path, m.Version)
		if credit := credits[m.Path]; credit != "" {
			fmt.Fprintf(&out, "\n%s\n", credit)
		}
		found := false
		for _, name := range licenceFiles(m.Files) {
			data, err := fs.ReadFile(m.Files, name)
			if err != nil {
				continue
			}
			found = true
			text := strings.TrimRight(strings.ReplaceAll(decode(data), "\r\n", "\n"), "\n")
			if place, given := first[text]; given {
				fmt.Fprintf(&out, "\n--- %s: the same as %s\n", name, place)
				continue
			}
			first[text] = m.Path + "/" + name
			fmt.Fprintf(&out, "\n--- %s\n\n%s\n", name, text)
		}
		if !found {
			fmt.Fprintf(&out, "\nIts source is not on this machine; see https://pkg.go.dev/%s?tab=licenses\n", m.Path)
			missing = append(missing, fmt.Errorf("%s has no licence file", m.Path))
		}
	}
	return out.String(), errors.Join(missing...)
}

// decode reads UTF-8, or else Latin-1, in which FreeType's licence has its ©.
func decode(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	runes := make([]rune, len(data))
	for i, b := range data {
		runes[i] = rune(b)
	}
	return string(runes)
}

func licenceFiles(files fs.FS) (names []string) {
	entries, _ := fs.ReadDir(files, ".") // a module that cannot be read has none
	for _, e := range entries {
		if !e.IsDir() && licenceName.MatchString(e.Name()) {
			names = append(names, e.Name())
		}
	}
	for _, pattern := range otherPlaces {
		matches, _ := fs.Glob(files, pattern) // the patterns are valid
		names = append(names, matches...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return path.Ext(name) == ".go" })
}

// Standard returns Go's own library and runtime, from its folder.
func Standard(root string) Module {
	return Module{Path: "std", Version: runtime.Version(), Files: os.DirFS(root)}
}

// Text returns the notices of this program. A release carries them. A build from source finds them
// where Go keeps the modules from which it was built.
func Text() string {
	if shipped != "" {
		return shipped
	}
	modules := []Module{Standard(build.Default.GOROOT)}
	workspace, _, _ := strings.Cut(build.Default.GOPATH, string(filepath.ListSeparator))
	cache := cmp.Or(os.Getenv("GOMODCACHE"), filepath.Join(workspace, "pkg", "mod"))
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range info.Deps {
			folder := filepath.Join(cache, cacheName(m.Path+"@"+m.Version))
			modules = append(modules, Module{Path: m.Path, Version: m.Version, Files: os.DirFS(folder)})
		}
	}
	text, _ := Collect(modules) // the text tells what is missing
	return text
}

// cacheName spells a capital as the module cache does, for file systems that ignore case.
func cacheName(name string) string {
	var spelled strings.Builder
	for _, r := range name {
		if unicode.IsUpper(r) {
			spelled.WriteByte('!')
		}
		spelled.WriteRune(unicode.ToLower(r))
	}
	return spelled.String()
}
