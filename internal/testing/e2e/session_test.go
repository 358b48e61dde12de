package e2e

import (
	"os"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"

	"snapscope/internal/testing/console"
)

// hurry asks for a terminal and a shell without waiting for the answers, as OpenSSH does.
func hurry(c *console.Client) (ssh.Channel, error) {
	channel, requests, err := c.OpenChannel("session", nil)
	if err != nil {
		return nil, err
	}
	go ssh.DiscardRequests(requests)
	_, _ = channel.SendRequest("pty-req", false, ssh.Marshal(struct {
		Term                         string
		Columns, Rows, Width, Height uint32
		Modes                        string
	}{Term: "xterm", Columns: 80, Rows: 24}))
	_, err = channel.SendRequest("shell", false, nil)
	return channel, err
}

// A session that failed to end would keep the server from exiting.
func TestEverySessionEnds(t *testing.T) {
	t.Parallel()
	for range 2 {
		s := serve(t)
		dropping := dial(t, s)
		for range 30 {
			channel, err := hurry(dropping)
			must(t, err)
			must(t, channel.Close())
		}
		var joining, started sync.WaitGroup
		for range 4 {
			c := dial(t, s)
			started.Add(1)
			joining.Go(func() {
				for i := range 30 {
					_, _ = hurry(c)
					if i == 0 {
						started.Done()
					}
				}
				_ = c.Close()
			})
		}
		started.Wait()
		watchdog := time.AfterFunc(console.Patience, func() { _ = s.Cmd.Process.Signal(os.Kill) })
		log, err := s.Stop(syscall.SIGTERM)
		watchdog.Stop()
		joining.Wait()
		joined := strings.Count(log, "msg=joined")
		ended := strings.Count(log, "msg=left") + strings.Count(log, "msg=ended")
		if err != nil || joined != ended || joined == 0 {
			t.Fatalf("%d joined and %d ended: %v", joined, ended, err)
		}
	}
}

func TestTheLastWindowSizeHolds(t *testing.T) {
	t.Parallel()
	c := dial(t, serve(t))
	for range 10 {
		channel, err := hurry(c)
		must(t, err)
		for _, columns := range []uint32{100, uint32(large.Width)} {
			size := struct{ Columns, Rows, Width, Height uint32 }{Columns: columns, Rows: uint32(large.Height)}
			_, err = channel.SendRequest("window-change", false, ssh.Marshal(size))
			must(t, err)
		}
		screen := console.Attach(channel, channel, large)
		must(t, screen.Await("This release A→B→D"))
		screen.Type("2")
		must(t, screen.Until(func(text string) bool {
			rows := strings.Split(text, "\n")
			return strings.Contains(text, "State A at") && len([]rune(rows[1])) == large.Width &&
				strings.Contains(rows[large.Height-1], "q quit")
		}))
		must(t, channel.Close())
	}
}

func TestSlowLinksDoNotChangeKeys(t *testing.T) {
	t.Parallel()
	c := dial(t, serve(t))
	slowly := func(v *console.Visitor, pieces ...string) {
		for _, piece := range pieces {
			v.Type(piece)
			time.Sleep(120 * time.Millisecond)
		}
	}
	mute := small
	mute.Mute = true // or its answer could fall between the pieces
	whole, cut := visit(t, c, small), visit(t, c, mute)
	whole.Type(strings.Repeat("\x1b[1;2C", 3) + "y")
	slowly(cut, "\x1b", "[1;2C", "\x1b[", "1;2C", "\x1b[1;", "2Cy")
	must(t, whole.Await("Copied: snapscope --k12="))
	_, command, _ := strings.Cut(whole.Screen(), "Copied:")
	must(t, cut.Await(strings.Join(strings.Fields(command), " "), "1 Explore", "Y1–Y2 plane"))

	slowly(cut, console.Enter+"\x1b[200~0.02\x1b[2", "01~"+console.Enter)
	must(t, cut.Await("Δsnap 0.8572 0.8706"))
	cut.Type("?")
	must(t, cut.Await("esc close"))
	cut.Type("\x1b")
	must(t, cut.Await("t tour ? help"))

	for _, unfinished := range []string{"\x1b[200~0.02\x1b[2", "\x1b]11;rgb:", "\x1b"} {
		v := visit(t, c, small)
		v.Type(unfinished + "\x03")
		must(t, v.Until(func(string) bool { return v.Restored() }))
		must(t, v.Session.Wait())
	}
}

func TestSessionsQueryNoModeAndUndoThoseTheySet(t *testing.T) {
	t.Parallel()
	v := visit(t, dial(t, serve(t)), small)
	v.Type("q")
	must(t, v.Until(func(string) bool { return v.Restored() }))
	raw := v.Raw()
	if strings.Contains(raw, "$p") {
		t.Error("a mode was queried")
	}
	for set, reset := range map[string]string{
		"?1049h": "?1049l", "?25l": "?25h", "?7l": "?7h", "?2004h": "?2004l", "?1002h": "?1002l", "?1006h": "?1006l",
		">5u": "<1u",
	} {
		if at := strings.LastIndex(raw, "\x1b["+set); at < 0 || !strings.Contains(raw[at:], "\x1b["+reset) {
			t.Errorf("%s is not set, or not undone", set)
		}
	}
}

func TestRepaintingOverSSH(t *testing.T) {
	t.Parallel()
	v := visit(t, dial(t, serve(t)), small)
	headers := func() int { return strings.Count(v.Raw(), "Motion") }
	must(t, v.Await("q quit"))
	before := headers()
	v.Type("\f")
	must(t, v.Until(func(string) bool { return headers() > before }))
}
