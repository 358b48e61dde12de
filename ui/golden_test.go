package ui_test

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/testing/generated"
	"snapscope/ui"
)

// A tour is a preset in a window, with the keys that lead from each of its golden frames to the next.
// Keys between two frames arrive together, so a playback that they start and pause has not moved.
var tours = []struct {
	name   string
	preset setup.Preset
	window ui.Window
	keys   string // frames are parted by semicolons
}{
	{"paper", setup.Paper, large, "1; 2; 3; 4; 5; 6; 7"},
	{"three-units", setup.ThreeUnits, large, "1; x g; x g 2; 3; 4; 5; 6; 7"},
	{"stack", setup.Stack, large, "1; g; g 2; 3; 4; 5; 6; 7"},
	{"memory", setup.MemoryPreset, large, "7; 2 ....; 7 w"},
	{"lattice", setup.Lattice, large, "1; g 2"},
	{"coupling", setup.Coupling, large, "1; 3"},
	{"strips", setup.Strips, large, "1; 2 ,; 3; 6"},
	{"arch-small", setup.ArchPreset, small, "1; 2 , " + strings.Repeat(".", 125) + "; 3; 6; 2 , g"},
	{"paper-small", setup.Paper, small, "1; 2; g 1; g ?; esc P; esc e; esc v; enter; esc enter 11 enter; esc f; esc i d d"},
	{"stack-small", setup.Stack, small, "1; 2; g }; up up; ?; esc g 2 w"},
	{"tour", setup.Paper, small, "t; enter ,; n; t; down down enter; down enter ,; n; i; esc"},
}

var small, large = ui.Window{Width: 80, Height: 24}, ui.Window{Width: 120, Height: 36}

// A golden frame is its text, under a checksum that holds its colours too.
func TestGoldenFrames(t *testing.T) {
	for _, tour := range tours {
		t.Run(tour.name, func(t *testing.T) {
			t.Parallel()
			e := launch(t, tour.window.Width, tour.window.Height, starting(setup.Default(tour.preset)))
			var frames []string
			for keys := range strings.SplitSeq(tour.keys, "; ") {
				styled := e.press(keys).frame
				frames = append(frames, fmt.Sprintf("%s (colours %08x)\n%s\n", keys, crc32.ChecksumIEEE([]byte(styled)), e.screen()))
			}
			compareFrames(t, filepath.Join("testdata", tour.name+".golden"), frames)
		})
	}
}

func compareFrames(t *testing.T, path string, frames []string) {
	const heading = "=== after "
	if *generated.Update {
		if err := os.WriteFile(path, []byte(heading+strings.Join(frames, heading)), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(path)
	golden := strings.Split(string(text), heading)[1:]
	if err != nil || len(golden) != len(frames) {
		t.Fatalf("%s has %d frames of %d (%v); -update records them", path, len(golden), len(frames), err)
	}
	for i, frame := range frames {
		if frame != golden[i] {
			t.Errorf("%s differs; if that is meant, -update records it:\n%s", path, differingRows(golden[i], frame))
		}
	}
}

func differingRows(was, is string) string {
	var text strings.Builder
	old := strings.Split(was, "\n")
	for i, row := range strings.Split(is, "\n") {
		if before := old[min(i, len(old)-1)]; row != before {
			fmt.Fprintf(&text, "-%s\n+%s\n", before, row)
		}
	}
	return text.String()
}
