package classroom

import (
	"log/slog"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"charm.land/bubbles/v2/key"
	"go.uber.org/goleak"
	"golang.org/x/crypto/ssh"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/console"
	"snapscope/ui"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// start runs a server in this process, for what the real binary has no flag for.
func start(t *testing.T, adjust func(*Config)) *console.Server {
	t.Helper()
	hostKey, err := HostKey(filepath.Join(t.TempDir(), "key"))
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	config := Config{
		HostKey: hostKey, MaxSessions: 2, HandshakeTimeout: time.Hour, IdleTimeout: time.Hour,
		Explorer: ui.Options{Engine: background.NewEngine(), Setup: setup.Default(setup.Paper)},
		Log:      slog.New(slog.DiscardHandler),
	}
	config.Explorer.Keys.View = key.NewBinding(key.WithKeys(strings.Split("1234567890!", "")...))
	adjust(&config)
	stopped := make(chan error)
	go func() { stopped <- Serve(t.Context(), listener, config) }()
	t.Cleanup(func() { must(t, <-stopped) })
	return &console.Server{Address: listener.Addr().String(), Fingerprint: ssh.FingerprintSHA256(hostKey.PublicKey())}
}

func join(t *testing.T, server *console.Server) *console.Visitor {
	t.Helper()
	client, err := server.Dial("student")
	must(t, err)
	t.Cleanup(func() { _ = client.Close() })
	v, err := client.Visit(console.Options{Width: 80, Height: 24}, console.Environ...)
	must(t, err)
	must(t, v.Until(func(screen string) bool {
		return strings.Contains(screen, "This release") || strings.Contains(screen, "The class is full")
	}))
	return v
}

func TestAClassWaitsForItsPresenterAndThenIsFree(t *testing.T) {
	t.Parallel()
	presenterKey, err := HostKey(filepath.Join(t.TempDir(), "key"))
	must(t, err)
	server := start(t, func(c *Config) {
		c.Absence = time.Second
		c.Access.Presenters, err = ParseKeys("keys", string(ssh.MarshalAuthorizedKey(presenterKey.PublicKey())))
		c.Explorer.Tour = true
		c.Explorer.Keys.Class = key.NewBinding(key.WithKeys("c"))
		c.Explorer.Keys.Enter = key.NewBinding(key.WithKeys("enter"))
	})
	must(t, err)
	enter := func(auth ssh.AuthMethod, shows string) *console.Visitor {
		client, err := server.Dial("visitor", auth)
		must(t, err)
		t.Cleanup(func() { _ = client.Close() })
		v, err := client.Visit(console.Options{Width: 80, Height: 24}, console.Environ...)
		must(t, err)
		must(t, v.Await(shows))
		return v
	}
	presenter := enter(ssh.PublicKeys(presenterKey), "presenter")
	student := enter(console.Anyone, "Wait for the presenter")
	presenter.Type("c")
	must(t, student.Await("following"))
	must(t, presenter.Close())
	must(t, student.Until(func(screen string) bool { return !strings.Contains(screen, "following") }))
	student.Type(console.Enter)
	must(t, student.Await("The answer is"))
}

func TestAVanishedClientLosesItsSeat(t *testing.T) {
	t.Parallel()
	if defaultKeepAlive*3 >= time.Minute {
		t.Error("the manual promises a free seat within a minute")
	}
	server := start(t, func(c *Config) {
		c.MaxSessions, c.KeepAlive = 3, time.Second
		c.Explorer.Keys.Play = key.NewBinding(key.WithKeys("space"))
	})
	present, resting, playing := join(t, server), join(t, server), join(t, server)
	playing.Type(" ")
	for _, v := range []*console.Visitor{resting, playing} {
		v.Line.Stalled.Store(true)
		defer v.Line.Stalled.Store(false)
	}
	for seated, deadline := 0, time.Now().Add(console.Patience); seated < 2; time.Sleep(100 * time.Millisecond) {
		if strings.Contains(join(t, server).Screen(), "This release") {
			seated++
		}
		if time.Now().After(deadline) {
			t.Fatalf("%d of 2 seats were freed", seated)
		}
	}
	if _, err := present.Session.SendRequest("ping", true, nil); err != nil {
		t.Errorf("a client that answers was closed: %v", err)
	}
}

// The real binary has no way to panic on demand, but here ! selects a view that does not exist.
func TestPanicEndsOneSessionOnly(t *testing.T) {
	t.Parallel()
	server := start(t, func(*Config) {})
	client, err := server.Dial("student")
	must(t, err)
	defer func() { _ = client.Close() }()
	var visitors [2]*console.Visitor
	for i := range visitors {
		visitors[i], err = client.Visit(console.Options{Width: 80, Height: 24}, console.Environ...)
		must(t, err)
		must(t, visitors[i].Await("This release A→B→D"))
	}
	visitors[0].Type("!")
	must(t, visitors[0].Await("This session ended in an error"))
	if visitors[0].Session.Wait() == nil || !visitors[0].Restored() {
		t.Error("the session that panicked exits 0, or leaves its terminal as it was")
	}
	visitors[1].Type("2")
	must(t, visitors[1].Await("State A at"))
}
