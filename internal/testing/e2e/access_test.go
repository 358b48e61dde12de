package e2e

import (
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"

	"golang.org/x/crypto/ssh"

	"snapscope/internal/testing/console"
)

func serveIn(t *testing.T, home string, args ...string) *console.Server {
	t.Helper()
	s, err := console.Serve(binary, home, args...)
	must(t, err)
	t.Cleanup(func() {
		if log, _ := s.Stop(os.Kill); strings.Contains(log, "DATA RACE") || strings.Contains(log, "panic") {
			t.Error(log)
		}
	})
	return s
}

func serve(t *testing.T, args ...string) *console.Server {
	t.Helper()
	return serveIn(t, t.TempDir(), args...)
}

func dial(t *testing.T, s *console.Server, auth ...ssh.AuthMethod) *console.Client {
	t.Helper()
	c, err := s.Dial("student", auth...)
	must(t, err)
	t.Cleanup(func() { _ = c.Close() })
	return c
}

func visit(t *testing.T, c *console.Client, o console.Options, env ...string) *console.Visitor {
	t.Helper()
	if env == nil {
		env = console.Environ
	}
	v, err := c.Visit(o, env...)
	must(t, err)
	must(t, v.Await("This release A"))
	return v
}

func file(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// newKey returns a way to log in, and the file of its public key.
func newKey(t *testing.T) (ssh.AuthMethod, string) {
	t.Helper()
	signer, line := newSigner(t)
	return ssh.PublicKeys(signer), file(t, "\ufeff# the class\r\n"+line)
}

func TestHostKeyIsMadeOnceAndNeverReplaced(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	first, second := serveIn(t, home), serveIn(t, home)
	keys, _ := filepath.Glob(filepath.Join(home, "*", "snapscope", "host_key"))
	if runtime.GOOS == "darwin" {
		keys, _ = filepath.Glob(filepath.Join(home, "*", "*", "snapscope", "host_key"))
	}
	if info, err := os.Stat(strings.Join(keys, "")); err != nil || info.Mode().Perm() != 0o600 ||
		first.Fingerprint != second.Fingerprint {
		t.Errorf("%v, %v; fingerprints %s and %s", keys, err, first.Fingerprint, second.Fingerprint)
	}
	damaged := file(t, "damaged")
	_, err := console.Serve(binary, home, "--host-key", damaged)
	if kept, _ := os.ReadFile(damaged); err == nil || !strings.Contains(err.Error(), "not a usable host key") ||
		string(kept) != "damaged" {
		t.Errorf("%v, leaving %q", err, kept)
	}
}

func TestKeysAndPassword(t *testing.T) {
	t.Parallel()
	student, students := newKey(t)
	stranger, _ := newKey(t)
	s := serve(t, "--authorized-keys", students, "--password-file", file(t, "sesame\r\n"), "--preset", "overdamped")
	var wrong sync.WaitGroup
	for _, auth := range [][]ssh.AuthMethod{nil, {stranger}, {anyone}, {ssh.Password("")}, {ssh.Password("sesam")},
		{ssh.Password("sesame ")}} {
		wrong.Go(func() {
			if c, err := s.Dial("stranger", auth...); err == nil {
				t.Errorf("%v got in", auth)
				_ = c.Close()
			}
		})
	}
	must(t, visit(t, dial(t, s, student), small).Await("Δsnap 0.8592"))
	wrong.Wait()
	visit(t, dial(t, s, ssh.Password("sesame")), small) // failures from this address lock nobody out
}

var anyone = console.Anyone

func TestVisitorsGetTheExplorerAndNothingElse(t *testing.T) {
	t.Parallel()
	home := t.TempDir()
	s := serveIn(t, home, "--host-key", filepath.Join(t.TempDir(), "key"))
	c := dial(t, s)
	session := func() *ssh.Session {
		session, err := c.NewSession()
		must(t, err)
		return session
	}
	if out, err := session().CombinedOutput("touch made"); err == nil || !strings.Contains(string(out), "nothing else") {
		t.Errorf("a command gave %q, %v", out, err)
	}
	bare := session()
	stderr, _ := bare.StderrPipe()
	must(t, bare.Shell())
	if out, _ := io.ReadAll(stderr); bare.Wait() == nil || !strings.Contains(string(out), "ssh -t") {
		t.Errorf("without a terminal it says %q", out)
	}
	_, forward := c.Dial("tcp", s.Address)
	_, reverse := c.Listen("tcp", "127.0.0.1:0")
	if sftp := session().RequestSubsystem("sftp"); forward == nil || reverse == nil || sftp == nil {
		t.Errorf("forwarding: %v, reverse forwarding: %v, SFTP: %v", forward, reverse, sftp)
	}

	v := visit(t, c, large)
	for _, keys := range []string{"le", "ls"} {
		v.Type(keys + console.Enter + console.Enter)
		v.Type(keys[1:])
		must(t, v.Await("No files over SSH. Copied: snapscope --k12="))
	}
	must(t, v.Until(func(string) bool { return strings.Contains(v.Raw(), "\x1b]52;c;") }))
	if made, _ := os.ReadDir(home); len(made) > 0 {
		t.Errorf("it wrote %v", made)
	}
}

func TestClientTextIsLoggedPlain(t *testing.T) {
	t.Parallel()
	s := serve(t)
	c, err := s.Dial("eve\x1b[2J\nlevel=ERROR")
	must(t, err)
	defer func() { _ = c.Close() }()
	visit(t, c, small)
	if log, _ := s.Stop(syscall.SIGTERM); strings.Contains(log, "\x1b") || strings.Contains(log, "\nlevel") ||
		!strings.Contains(log, "eve?[2J") {
		t.Errorf("%q", log)
	}
}

func limitsHold(t *testing.T) {
	t.Parallel()
	s := serve(t, "--max-sessions", "1")
	first := visit(t, dial(t, s), small)
	second, err := dial(t, s).Visit(small)
	must(t, err)
	must(t, second.Await("The class is full"))
	first.Type("q")
	must(t, first.Session.Wait())
	visit(t, dial(t, s), small)

	// Playback writes all the time, but only input counts.
	s = serve(t, "--idle-timeout", "2s", "--handshake-timeout", "3s")
	silent, err := net.Dial("tcp", s.Address)
	must(t, err)
	defer func() { _ = silent.Close() }()
	idle, err := dial(t, s).Visit(small, console.Environ...)
	must(t, err)
	idle.Type("2[[[ ")
	must(t, idle.Await("Closed after 2s without input"))
	if greeting, err := io.ReadAll(silent); err != nil || !strings.HasPrefix(string(greeting), "SSH-2.0") {
		t.Errorf("a silent client got %q, %v", greeting, err)
	}
}

func TestOpenSSH(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("ssh"); err != nil {
		t.Skip("OpenSSH's client is not installed")
	}
	_, presenters := newKey(t)
	host, port, _ := net.SplitHostPort(serve(t, "--presenter-keys", presenters).Address)
	cmd := exec.Command("ssh", "-F", os.DevNull, "-o", "StrictHostKeyChecking=no", "-o", "UserKnownHostsFile="+os.DevNull,
		"-o", "PubkeyAuthentication=no", "-p", port, host)
	cmd.Env = console.Environ
	p, err := console.Start(cmd, small)
	must(t, err)
	t.Cleanup(p.Kill)
	must(t, p.Await("This release A→B→D"))
	p.Type(console.Up + console.Enter + "1e-2" + console.Enter)
	must(t, p.Await("This release A→C→D Δsnap 0.9655 0.9100", "plane: A→C→D"))
	p.Type("q")
	leaves(t, p)
}
