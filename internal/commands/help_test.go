package commands

import (
	"strings"
	"testing"
)

func TestRunShowsOnlyTheBestLawUnlessAsked(t *testing.T) {
	for line, want := range map[string]int{"run": 1, "run --laws": 4} {
		if table := output(t, line); strings.Count(table, " law ") != want {
			t.Errorf("%s does not show %d laws:\n%s", line, want, table)
		}
	}
}

func TestHelpPutsACommandsOwnFlagsFirstAndTheTrussesApart(t *testing.T) {
	help := output(t, "run --help")
	_, rest, _ := strings.Cut(help, "\nFlags:")
	for _, next := range []string{" --vary ", "\nSetup:", " --preset ", "\nThe paper's trusses:", " --alpha1 ", "\nDisplay:"} {
		if strings.Count(rest, next) != 1 {
			t.Fatalf("%q is missing, repeated or out of place in:\n%s", next, help)
		}
		_, rest, _ = strings.Cut(rest, next)
	}
}
