package released

import (
	"bytes"
	"crypto/ed25519"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"

	"snapscope/internal/files/setupfile"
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
			file, err := setupfile.Load(path)
			must(t, err)
			saved, err := file.Text()
			if err != nil {
				t.Fatal(err)
			}
			again := lines(string(saved))
			for _, line := range r.promised(t, filepath.Base(path)) {
				for len(again) > 0 && again[0] != line {
					again = again[1:]
				}
				if len(again) == 0 {
					t.Fatalf("saving %s again loses %q:\n%s", path, line, saved)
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

// A saved curve needs its file no more, and its lesson still asks the same.
func TestSavedCurveAndQuestionsStandAlone(t *testing.T) {
	const r = release("b801230")
	path := r.copyOf(t, "lesson.toml")
	curve := records(t, "curve", "--config", path)[0]
	for name, want := range map[string]float64{
		"peak_y": 0.0023729531, "peak_force": 6.5939482, "valley_y": 0.0084260875, "valley_force": -3.3195801,
	} {
		if got, _ := curve[name].(float64); math.Abs(got/want-1) > 1e-6 {
			t.Errorf("%s is %v, and was %v", name, curve[name], want)
		}
	}

	p, err := console.Explore(binary, console.Options{Width: 120, Height: 36}, nil, "--config", path, "--tour")
	must(t, err)
	defer p.Kill()
	must(t, p.Await("Which dome snaps first?", "the weaker, at the wall", "=2", "1/2"))
	p.Type(console.Enter)
	must(t, p.Await("Right.", "The order is 1"))
}

// A new class adds its rows to a release's answers, in the same form.
func TestAnswersAreKeptAndAppendedTo(t *testing.T) {
	const r = release("b801230")
	path := r.copyOf(t, "answers.csv")
	holdVote(t, r.path("lesson.toml"), path)
	text, err := os.ReadFile(path)
	must(t, err)

	old, now := r.promised(t, "answers.csv"), lines(string(text))
	rows := old[1:]
	if len(now) != len(old)+len(rows) || !slices.Equal(now[:len(old)], old) {
		t.Fatalf("the answers have become\n%s", text)
	}
	for i, row := range now[len(old):] {
		when, got, _ := strings.Cut(row, ",")
		_, want, _ := strings.Cut(rows[i], ",")
		if _, err := time.Parse(time.RFC3339, when); err != nil || got != want {
			t.Errorf("the row %s has become %s", rows[i], row)
		}
	}
}

// holdVote serves a lesson, and has one student take the first choice of its first question.
func holdVote(t *testing.T, lesson, answers string) {
	_, private, err := ed25519.GenerateKey(nil)
	must(t, err)
	key, err := ssh.NewSignerFromKey(private)
	must(t, err)
	home := t.TempDir()
	must(t, os.WriteFile(filepath.Join(home, "presenters"), ssh.MarshalAuthorizedKey(key.PublicKey()), 0o600))
	lesson, err = filepath.Abs(lesson)
	must(t, err)
	answers, err = filepath.Abs(answers)
	must(t, err)

	server, err := console.Serve(binary, home,
		"--presenter-keys", "presenters", "--config", lesson, "--tour", "--answers", answers)
	must(t, err)
	defer func() {
		if log, err := server.Stop(os.Interrupt); err != nil {
			t.Error(err, log)
		}
	}()
	enter := func(auth ssh.AuthMethod) *console.Visitor {
		client, err := server.Dial("visitor", auth)
		must(t, err)
		visitor, err := client.Visit(console.Options{Width: 120, Height: 36}, console.Environ...)
		must(t, err)
		must(t, visitor.Await("Which dome snaps first?"))
		return visitor
	}
	presenter, student := enter(ssh.PublicKeys(key)), enter(console.Anyone)
	presenter.Type("c")
	must(t, student.Await("The class votes"))
	student.Type(console.Enter)
	must(t, presenter.Await("1 voted"))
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
