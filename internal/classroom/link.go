package classroom

import (
	"errors"
	"sync"

	"golang.org/x/crypto/ssh"
)

const (
	// inFlight is how many bytes may be unconfirmed before frames are dropped.
	inFlight = 2 << 10
	// maxBacklog ends a session whose client reads nothing yet keeps forcing redraws.
	maxBacklog = 1 << 20
)

var errBacklog = errors.New("the client has stopped reading")

// link is a session's output. SSH's window and the network's buffers would queue
// many seconds of frames on a slow line, so the link asks the client to confirm
// what has arrived, and tells the explorer when to skip drawing.
type link struct {
	channel ssh.Channel
	resume  func() // called when the line clears after a skipped frame

	mu                       sync.Mutex
	changed                  *sync.Cond
	queue                    []byte
	written, sent, confirmed int
	skipped, closed          bool
}

func newLink(channel ssh.Channel) *link {
	l := &link{channel: channel}
	l.changed = sync.NewCond(&l.mu)
	return l
}

// Write never blocks, so a slow line never holds up the keys.
func (l *link) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.queue) > maxBacklog {
		return 0, errBacklog
	}
	l.queue = append(l.queue, p...)
	l.written = l.written + len(p)
	l.changed.Broadcast()
	return len(p), nil
}

// close makes send return once the queue is empty.
func (l *link) close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.closed = true
	l.changed.Broadcast()
}

func (l *link) send() {
	for {
		l.mu.Lock()
		for len(l.queue) == 0 && !l.closed {
			l.changed.Wait()
		}
		chunk := l.queue
		l.queue = nil
		l.mu.Unlock()
		if len(chunk) == 0 {
			return
		}
		if _, err := l.channel.Write(chunk); err != nil {
			return
		}
		l.mu.Lock()
		l.sent += len(chunk)
		l.changed.Broadcast()
		l.mu.Unlock()
	}
}

// confirm follows the data with a request that clients must answer, if only to
// refuse it. The answer shows that all before it has crossed the line. Small
// frames share one request.
func (l *link) confirm() {
	for {
		l.mu.Lock()
		for l.sent-l.confirmed <= inFlight/2 && !l.closed {
			l.changed.Wait()
		}
		sent := l.sent
		closed := l.closed
		l.mu.Unlock()
		if closed {
			return
		}
		if _, err := l.channel.SendRequest(keepAliveRequest, true, nil); err != nil {
			return
		}
		l.mu.Lock()
		l.confirmed = sent
		skipped := l.skipped
		l.skipped = false
		l.mu.Unlock()
		if skipped {
			l.resume()
		}
	}
}

// skip reports whether the line is too full for another frame.
func (l *link) skip() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.skipped = l.written-l.confirmed > inFlight
	return l.skipped
}
