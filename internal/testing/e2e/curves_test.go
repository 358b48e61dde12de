package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"snapscope/internal/testing/console"
)

func TestAVisitorSeesTheCurvesAndReachesNoFile(t *testing.T) {
	t.Parallel()
	export, err := os.ReadFile(filepath.Join(console.Root(), "docs", "synthetic-dome.csv"))
	must(t, err)
	path := file(t, string(export))
	s := serve(t, "--curve", path, "--curve", path, "--set", "scale.1=1.1")
	must(t, os.Remove(path))
	visitor := visit(t, dial(t, s, anyone), large)
	must(t, visitor.Await("force (N)", "This release A→C→D"))
	visitor.Type("s")
	must(t, visitor.Until(func(screen string) bool {
		return strings.Contains(screen, "No files over SSH") && !strings.Contains(screen, filepath.Dir(path))
	}))
}
