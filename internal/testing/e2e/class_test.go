package e2e

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"snapscope/internal/testing/console"
)

func TestFollowingTheLecturer(t *testing.T) {
	t.Parallel()
	key, presenters := newKey(t)
	s := serve(t, "--presenter-keys", presenters)
	lecturer := visit(t, dial(t, s, key), large)
	student, stalled := visit(t, dial(t, s, anyone), small), visit(t, dial(t, s, anyone), small)
	stalled.Line.Stalled.Store(true)
	defer stalled.Line.Stalled.Store(false)

	student.Type("c")
	must(t, student.Await("Nobody is presenting"))
	lecturer.Type("ck" + strings.Repeat(console.Right, 12) + "2" + strings.Repeat(".", 179))
	must(t, lecturer.Await("broadcasting", "at Δ = 0.98"))
	must(t, student.Await("following", "This release A→C→D", "at Δ = 0.98"))
	must(t, visit(t, dial(t, s, anyone), small).Await("following", "This release A→C→D"))

	student.Type("j\x1b[4~") // from the presenter's slider on to K12
	must(t, student.Await("c rejoin", "Quasi-static A→D"))
	lecturer.Type("6")
	must(t, lecturer.Await("Delay past the fold"))
	must(t, student.Await("Quasi-static A→D", "Y1: fold"))
	student.Type("c")
	must(t, student.Await("following", "Delay past the fold", "Quasi-static A→B→D"))

	stalled.Line.Stalled.Store(false)
	must(t, stalled.Await("following", "Delay past the fold"))
	must(t, lecturer.Close())
	must(t, student.Until(func(screen string) bool { return !strings.Contains(screen, "following") }))
}

// Students who are sent only changes, of frames that others drew, end with the screen of one who has just joined.
func TestFollowersSeeTheSameAfterPlayback(t *testing.T) {
	t.Parallel()
	key, presenters := newKey(t)
	s := serve(t, "--presenter-keys", presenters)
	lecturer, shared := visit(t, dial(t, s, key), large), dial(t, s, anyone)
	windows := []console.Options{small, small, large}
	var students []*console.Visitor
	for _, window := range windows {
		students = append(students, visit(t, shared, window))
	}
	lecturer.Type("c2]]] ")
	must(t, lecturer.Await("State D at", "paused"))
	_, title, _ := strings.Cut(lecturer.Screen(), "State D at")
	for i, student := range students {
		late := visit(t, shared, windows[i])
		must(t, late.Await("following", "State D at Δ = "+strings.Fields(title)[2]))
		must(t, student.Until(func(screen string) bool { return screen == late.Screen() }))
	}
}

func TestEachClientGetsItsOwnPalette(t *testing.T) {
	t.Parallel()
	s := serve(t)
	light := small
	light.Light = true
	for _, c := range []struct {
		terminal   console.Options
		env        []string
		has, lacks string
	}{
		{small, console.Environ, "38;2;245;160;48", "38;2;204;85;0"},
		{light, console.Environ, "38;2;204;85;0", "38;5;"},
		{small, []string{"TERM=xterm-256color"}, "38;5;", "38;2;"},
		{small, []string{"TERM=xterm"}, "33m", "38;"},
		{small, []string{"TERM=xterm-256color", "NO_COLOR=1"}, "▸", "38;"},
		{small, []string{"TERM=xterm", "LC_ALL=C"}, "A->B->D", "→"},
	} {
		v := visit(t, dial(t, s), c.terminal, c.env...)
		err := v.Until(func(string) bool { return strings.Contains(v.Raw(), c.has) })
		if err != nil || strings.Contains(v.Raw(), c.lacks) {
			t.Errorf("%v lacks %q or has %q: %v", c.env, c.has, c.lacks, err)
		}
	}
}

func TestResizingOverSSH(t *testing.T) {
	t.Parallel()
	s := serve(t)
	v := visit(t, dial(t, s), console.Options{Width: 250, Height: 70})
	for i, title := range viewTitles {
		v.Type(fmt.Sprint(i + 1))
		must(t, v.Await(title))
		for _, size := range oddSizes {
			must(t, v.Session.WindowChange(size[1], size[0]))
			time.Sleep(30 * time.Millisecond)
		}
		must(t, v.Await("at most 250×70", title))
	}
	must(t, v.Session.WindowChange(1, 1))
	v.Type("q")
	must(t, v.Session.Wait())
}

func TestFramesAreDroppedWhileTheLineIsFull(t *testing.T) {
	t.Parallel()
	v := visit(t, dial(t, serve(t)), large)
	v.Settle(300 * time.Millisecond)
	frame := v.Line.Received.Load()
	v.Line.Stalled.Store(true)
	for i := range 60 {
		v.Type([]string{"\x1b[1~", "\x1b[4~"}[i%2])
		time.Sleep(25 * time.Millisecond)
	}
	v.Type(console.Enter + "0.02" + console.Enter)
	time.Sleep(100 * time.Millisecond)
	v.Line.Stalled.Store(false)
	must(t, v.Await("Δsnap 0.8572 0.8706"))
	if sent := v.Line.Received.Load() - frame; sent > 5*frame {
		t.Errorf("60 keys queued %d bytes; the first screen took %d", sent, frame)
	}
}

func leavingFreesEverything(t *testing.T) {
	t.Parallel()
	s := serve(t, "--damping", "0", "--view", "map", "--max-sessions", "3")
	shared := dial(t, s)
	a, b := visit(t, shared, small), visit(t, shared, small)
	must(t, a.Session.Close())
	hasty := visit(t, shared, small)
	hasty.Type("q" + strings.Repeat("a", 1000)) // keys that nobody will read
	must(t, hasty.Session.Wait())
	b.Type("1")
	must(t, b.Await("against release rate"))
	b.Type("5 ")
	must(t, shared.Line.Close())
	time.Sleep(3 * time.Second)
	if n, dump := s.Goroutines(); n != 2 {
		t.Errorf("%d goroutines besides those that accept and relay:\n%s", n-2, dump)
	}
}

func shutdownRestoresTerminals(t *testing.T) {
	t.Parallel()
	s := serve(t)
	v, stalled := visit(t, dial(t, s), small), visit(t, dial(t, s), small)
	stalled.Line.Stalled.Store(true)
	defer stalled.Line.Stalled.Store(false)
	defer time.AfterFunc(console.Patience, func() { _ = s.Cmd.Process.Signal(os.Kill) }).Stop()
	if log, err := s.Stop(syscall.SIGTERM); err != nil {
		t.Fatal(err, log)
	}
	must(t, v.Await("The server is shutting down."))
	if !v.Restored() {
		t.Error("the terminal is still on the alternate screen")
	}
}
