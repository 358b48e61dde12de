// Package e2e drives the real binary: through a pseudo-terminal, and through SSH clients.
package e2e

import (
	"flag"
	"log"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"testing"

	_ "snapscope/internal/commands" // so that a change to the program invalidates cached results
	"snapscope/internal/testing/console"
)

var binary string

func TestMain(m *testing.M) {
	// Most tests here wait for a timeout or a screen, so more of them than there are cores can run at once.
	if err := flag.Set("test.parallel", strconv.Itoa(runtime.GOMAXPROCS(0)+2)); err != nil {
		log.Fatal(err)
	}
	flags := []string{console.QuickLink}
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings,
		debug.BuildSetting{Key: "-race", Value: "true"}) {
		flags = append(flags, "-race")
	}
	if err := console.WithBinary(func(path string) error { binary = path; m.Run(); return nil }, flags...); err != nil {
		log.Fatal(err)
	}
}

// These give the server a fixed time, so only each other's idling runs beside them.
func TestDeadlines(t *testing.T) {
	t.Run("limits hold", limitsHold)
	t.Run("leaving frees everything", leavingFreesEverything)
	t.Run("shutdown restores terminals", shutdownRestoresTerminals)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var (
	small = console.Options{Width: 80, Height: 24}
	large = console.Options{Width: 120, Height: 36}

	// viewTitles holds a text that only each view shows.
	viewTitles = []string{"against release rate", "State A at", "Thresholds against", "Energy at",
		"Pathway over K12 and rate", "Delay past the fold"}
	// oddSizes are windows that have crashed other terminal programs.
	oddSizes = [][2]int{{46, 19}, {1, 1}, {300, 3}, {0, 0}, {2000, 2000}, {1000, 1000}}
)

func isBraille(r rune) bool { return r>>8 == 0x28 }
