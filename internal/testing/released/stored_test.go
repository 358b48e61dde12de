package released

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/testing/console"
)

func TestFirstSavedSetupKeepsItsValues(t *testing.T) {
	const path = "testdata/97ab9de/saved.toml"
	r := records(t, "run", "--config", path)[0]
	for name, want := range map[string]any{
		"k12": 0.005, "k2s": 15.0, "k1t": 0.11, "k2t": 1.5, "alpha1": -0.05, "alpha2": -0.02, "delta0": 0.55,
		"damping": 0.25, "rate": 7e-4, "potential": "exact", "criterion": "zero",
	} {
		if r[name] != want {
			t.Errorf("%s is %v, want %v", name, r[name], want)
		}
	}
	// The unit of speed is l0·√(k1s/m) = 10 m/s.
	if speed, _ := r["speed_m_s"].(float64); math.Abs(speed-7e-3) > 1e-15 {
		t.Errorf("the speed is %v m/s, want 0.007", r["speed_m_s"])
	}
}

// What is read is also written again: the view, the theme and each step of a lesson.
func TestSavedSetupsOpenWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) {
		paths, err := filepath.Glob(r.path("*.toml"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no setup is recorded (%v)", err)
		}
		for _, path := range paths {
			file, err := setup.Load(path)
			must(t, err)
			again := lines(string(file.Encode()))
			for _, line := range r.promised(t, filepath.Base(path)) {
				for len(again) > 0 && again[0] != line {
					again = again[1:]
				}
				if len(again) == 0 {
					t.Fatalf("saving %s again loses %q:\n%s", path, line, file.Encode())
				}
			}
		}
	})
}

// A saved setup still means the same: its drive ends where it did, to the accuracy of a drive.
func TestSavedSetupsGiveTheSameResults(t *testing.T) {
	results, err := filepath.Glob(filepath.Join("testdata", "*", "*.toml.json"))
	if err != nil || len(results) == 0 {
		t.Fatalf("no result is recorded (%v)", err)
	}
	for _, path := range results {
		text, err := os.ReadFile(path)
		must(t, err)
		var old map[string]any
		must(t, json.Unmarshal(text, &old))
		now := records(t, "drive", "--config", strings.TrimSuffix(path, ".json"))[0]
		for name, want := range old {
			got, isNumber := now[name].(float64)
			number, wasNumber := want.(float64)
			if now[name] != want && (!isNumber || !wasNumber || input.MatchString(name) || math.Abs(got-number) > 1e-5) {
				t.Errorf("%s: %s is %v, and was %v", path, name, now[name], want)
			}
		}
	}
}

func TestHostKeyIsFoundAndKept(t *testing.T) {
	const fingerprint = "SHA256:5tkF953RqDcR1HqfbkYd4JOLP8+/hEskUbRwD2Cw7Ns"
	if runtime.GOOS != "linux" {
		t.Skip("the configuration folder is elsewhere")
	}
	key, err := os.ReadFile("testdata/97ab9de/throwaway_host_key")
	must(t, err)
	home := t.TempDir()
	path := filepath.Join(home, ".config", "snapscope", "host_key")
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, key, 0o600))

	server, err := console.Serve(binary, home)
	must(t, err)
	_, err = server.Stop(os.Interrupt)
	must(t, err)
	if server.Fingerprint != fingerprint {
		t.Errorf("the server's key is %s, want %s", server.Fingerprint, fingerprint)
	}
	if now, err := os.ReadFile(path); err != nil || !bytes.Equal(now, key) {
		t.Errorf("the key's file has changed (%v)", err)
	}
}
