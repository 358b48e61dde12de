package ui

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
)

// grace is how long the last frame stays up after a change, in the hope of a whole
// new one. Most answers come sooner, so the dimmed plots between are never drawn.
const grace = 7 * time.Millisecond

// feed is what the screen has asked of the solver, and the newest answer.
type feed struct {
	session  *background.Session
	request  background.Request
	snapshot background.Snapshot
	borrowed bool // the request and the snapshot are a presenter's

	waiting bool // a grace period is under way
	periods int  // counts them, so that the end of an earlier one is ignored
}

type (
	snapshotMsg background.Snapshot
	graceMsg    int
)

func (f *feed) await() tea.Cmd {
	updates := f.session.Updates()
	return func() tea.Msg {
		if snapshot, ok := <-updates; ok {
			return snapshotMsg(snapshot)
		}
		return nil
	}
}

// submit passes on a request that is new, and reports whether it was.
func (f *feed) submit(r background.Request) bool {
	// The rest of a presenter's unfinished answer will not come.
	if r == f.request && (!f.borrowed || f.settled()) {
		return false
	}
	f.request, f.borrowed = r, false
	f.session.Submit(r)
	return true
}

// receive reports whether the snapshot is for this screen.
func (f *feed) receive(s background.Snapshot) bool {
	if !f.borrowed {
		f.snapshot = s
	}
	return !f.borrowed
}

func (f *feed) borrow(r background.Request, s background.Snapshot) {
	f.request, f.snapshot, f.borrowed, f.waiting = r, s, true, false
}

func (f *feed) beginGrace() tea.Cmd {
	if f.waiting {
		return nil
	}
	f.waiting = true
	f.periods++
	over := graceMsg(f.periods)
	return tea.Tick(grace, func(time.Time) tea.Msg { return over })
}

func (f *feed) endGrace(msg graceMsg) { f.waiting = f.waiting && int(msg) != f.periods }

// settled reports whether the solver has said all that it will about the request.
func (f *feed) settled() bool { return f.snapshot.Complete && f.snapshot.Request == f.request }

// stale reports whether any of the parts is missing, or was computed for earlier parameters.
func (f *feed) stale(parts background.Part) bool { return f.snapshot.Stale(f.request)&parts != 0 }

func (f *feed) failure() error {
	if f.settled() {
		return f.snapshot.Err
	}
	return nil
}
