// Package repository finds the source tree for tests and benchmarks.
package repository

import (
	"os"
	"path/filepath"
)

// root is found before any test can change the working directory. The paths that the compiler records
// would not do, since -trimpath removes them.
var root = findRoot()

// Path returns where a file of the repository is. With no names, it is the top folder.
func Path(names ...string) string { return filepath.Join(root, filepath.Join(names...)) }

// findRoot returns the nearest folder that holds go.mod, from the working directory upward, or else ".".
func findRoot() string {
	folder, err := os.Getwd()
	for err == nil && folder != filepath.Dir(folder) {
		if _, missing := os.Stat(filepath.Join(folder, "go.mod")); missing == nil {
			return folder
		}
		folder = filepath.Dir(folder)
	}
	return "."
}
