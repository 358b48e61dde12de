package serve

import (
	"bytes"
	"errors"
	"runtime"
	"sync"

	tea "charm.land/bubbletea/v2"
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
	out := p
	// Off Windows, Bubble Tea expects a terminal driver to add carriage returns.
	if runtime.GOOS != "windows" {
		out = bytes.ReplaceAll(p, []byte("\n"), []byte("\r\n"))
	}
	l.queue, l.written = append(l.queue, out...), l.written+len(out)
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
// refuse it. The answer shows that all before it has crossed the line.
func (l *link) confirm() {
	for {
		l.mu.Lock()
		for l.sent == l.confirmed && !l.closed {
			l.changed.Wait()
		}
		sent, closed := l.sent, l.closed
		l.mu.Unlock()
		if closed {
			return
		}
		if _, err := l.channel.SendRequest("keepalive@openssh.com", true, nil); err != nil {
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

// paced draws a model only while its link has room.
type paced struct {
	tea.Model
	link *link
	last tea.View
}

type lineClear struct{}

func (p *paced) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	p.Model, cmd = p.Model.Update(msg)
	return p, cmd
}

func (p *paced) View() tea.View {
	if !p.link.skip() {
		p.last = p.Model.View()
	}
	return p.last
}
