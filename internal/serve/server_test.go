package serve

import (
	"context"
	"log/slog"
	"net"
	"path/filepath"
	"testing"
	"time"

	"charm.land/bubbles/v2/key"
	"go.uber.org/goleak"
	"golang.org/x/crypto/ssh"

	"snapscope/internal/console"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
	"snapscope/ui"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// The real binary has no way to panic on demand, so this server gets a key for a seventh view.
func TestPanicEndsOneSessionOnly(t *testing.T) {
	hostKey, err := HostKey(filepath.Join(t.TempDir(), "key"))
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	ctx, stop := context.WithCancel(t.Context())
	stopped := make(chan error)
	go func() {
		stopped <- Serve(ctx, listener, Config{
			HostKey: hostKey, MaxSessions: 2, HandshakeTimeout: time.Minute, IdleTimeout: time.Minute, Log: slog.New(slog.DiscardHandler),
			Explorer: ui.Options{
				Keys:   ui.KeyMap{View: key.NewBinding(key.WithKeys("1", "2", "3", "4", "5", "6", "7"))},
				Engine: solver.NewEngine(), Setup: setup.Default(setup.Paper),
			},
		})
	}()
	defer func() { stop(); must(t, <-stopped) }()

	server := console.Server{Address: listener.Addr().String(), Fingerprint: ssh.FingerprintSHA256(hostKey.PublicKey())}
	client, err := server.Dial("student")
	must(t, err)
	defer func() { _ = client.Close() }()
	var visitors [2]*console.Visitor
	for i := range visitors {
		visitors[i], err = client.Visit(console.Options{Width: 80, Height: 24}, console.Environ...)
		must(t, err)
		must(t, visitors[i].Await("This release A→B→D"))
	}
	visitors[0].Type("7")
	if must(t, visitors[0].Await("This session ended in an error")); visitors[0].Session.Wait() == nil || !visitors[0].Restored() {
		t.Error("the session that panicked exits 0, or leaves its terminal as it was")
	}
	visitors[1].Type("2")
	must(t, visitors[1].Await("State A at"))
}
