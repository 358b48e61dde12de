package e2e

import (
	"crypto/ed25519"
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"

	"snapscope/internal/testing/console"
)

func newSigner(t *testing.T) (ssh.Signer, string) {
	t.Helper()
	_, private, _ := ed25519.GenerateKey(nil)
	signer, err := ssh.NewSignerFromKey(private)
	must(t, err)
	return signer, string(ssh.MarshalAuthorizedKey(signer.PublicKey()))
}

func TestAPresenterAlwaysGetsIn(t *testing.T) {
	t.Parallel()
	key, presenters := newKey(t)
	s := serve(t, "--presenter-keys", presenters, "--max-sessions", "2")
	student := visit(t, dial(t, s, anyone), small)
	visit(t, dial(t, s, anyone), small)
	lingering := make([]net.Conn, 300) // more than may wait to log in
	for i := range lingering {
		conn, err := net.Dial("tcp", s.Address)
		must(t, err)
		t.Cleanup(func() { _ = conn.Close() })
		lingering[i] = conn
	}
	visit(t, dial(t, s, key), small).Type("c")
	must(t, student.Await("following"))
	third, err := dial(t, s, anyone).Visit(small)
	must(t, err)
	must(t, third.Await("The class is full"))
	must(t, lingering[0].SetDeadline(time.Now().Add(console.Patience/2))) // sooner than the time to log in
	if _, err := io.ReadAll(lingering[0]); errors.Is(err, os.ErrDeadlineExceeded) {
		t.Error("the connections that wait to log in are not bounded")
	}
}

func TestTheScreenShowsTheRole(t *testing.T) {
	t.Parallel()
	student, studentLine := newSigner(t)
	lecturer, lecturerLine := newSigner(t)
	s := serve(t, "--authorized-keys", file(t, studentLine), "--presenter-keys", file(t, lecturerLine))
	for _, window := range []console.Options{small, large} {
		mistaken := visit(t, dial(t, s, ssh.PublicKeys(student, lecturer)), window)
		must(t, mistaken.Await("student"))
		mistaken.Type("c")
		must(t, mistaken.Await("You joined as a student"))
		must(t, visit(t, dial(t, s, ssh.PublicKeys(lecturer, student)), window).Await("presenter"))
	}
}

func TestKeyOptionsAreHonouredOrRefused(t *testing.T) {
	t.Parallel()
	signer, line := newSigner(t)
	for _, flag := range []string{"--authorized-keys", "--presenter-keys"} {
		s, err := console.Serve(binary, t.TempDir(), flag, file(t, "# the class\nrestrict "+line))
		if err == nil {
			_, _ = s.Stop(os.Kill)
			t.Errorf("%s accepts a key without a terminal", flag)
		} else if !strings.Contains(err.Error(), "line 2: ") {
			t.Error(err)
		}
	}
	allowed := file(t, `restrict,pty,no-X11-forwarding,permitopen="host:80" `+line)
	visit(t, dial(t, serve(t, "--authorized-keys", allowed), ssh.PublicKeys(signer)), small)
}

func TestTheThirdWrongPasswordDisconnects(t *testing.T) {
	t.Parallel()
	s := serve(t, "--password-file", file(t, "sesame"))
	login := func(passwords ...string) (prompts int, err error) {
		c, err := s.Dial("student", ssh.RetryableAuthMethod(ssh.PasswordCallback(func() (string, error) {
			prompts++
			return passwords[prompts-1], nil
		}), len(passwords)))
		if err == nil {
			_ = c.Close()
		}
		return prompts, err
	}
	third := make(chan error)
	go func() {
		_, err := login("a", "b", "sesame")
		third <- err
	}()
	if prompts, err := login("a", "b", "c", "sesame", "sesame"); err == nil || prompts != 3 {
		t.Errorf("%d prompts, then %v", prompts, err)
	}
	must(t, <-third)
	if log, _ := s.Stop(syscall.SIGTERM); !strings.Contains(log, "too many wrong passwords") {
		t.Error(log)
	}
}
