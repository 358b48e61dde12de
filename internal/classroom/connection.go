package classroom

import (
	"context"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/ssh"
)

const (
	// spareConnections may be logging in, or be told that the class is full.
	spareConnections = 256
	// defaultKeepAlive frees the seat of a client that has vanished within 45 s.
	defaultKeepAlive = 15 * time.Second
	// keepAliveRequest is one that every client answers, and none acts on.
	keepAliveRequest = "keepalive@openssh.com"
)

// connection is one client's, which may carry several sessions.
type connection struct {
	net.Conn
	explorers atomic.Int32
}

// door bounds the connections that run no explorer. The oldest gives way to a new one,
// so that those who linger cannot keep a presenter out.
type door struct {
	mu   sync.Mutex
	open []*connection // oldest first
}

// admit returns the connection that must make room, if any.
func (d *door) admit(c *connection) (oldest *connection) {
	d.mu.Lock()
	defer d.mu.Unlock()
	waiting := slices.DeleteFunc(slices.Clone(d.open), func(c *connection) bool { return c.explorers.Load() > 0 })
	if len(waiting) >= spareConnections {
		oldest = waiting[0]
	}
	d.open = append(slices.DeleteFunc(d.open, func(c *connection) bool { return c == oldest }), c)
	return oldest
}

func (d *door) forget(gone *connection) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.open = slices.DeleteFunc(d.open, func(c *connection) bool { return c == gone })
}

// keepAlive asks the client for a sign of life after each pause, until ctx ends. If none
// comes within two more, it calls vanished, which must close the connection. TCP alone
// would take minutes to notice, and longer with frames unacknowledged.
func keepAlive(ctx context.Context, conn ssh.Conn, pause time.Duration, vanished func()) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		deadline := time.AfterFunc(2*pause, vanished)
		_, _, err := conn.SendRequest(keepAliveRequest, true, nil)
		deadline.Stop()
		if err != nil {
			return
		}
	}
}
