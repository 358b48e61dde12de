package ui

import (
	"time"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
)

// grace is how long the last frame stays up after a change, in the hope of a whole
// new one. Most answers come sooner, so the dimmed plots between are never drawn.
const grace = 7 * time.Millisecond

// results is what a screen has asked of the solver, and the newest answer.
type results struct {
	request  background.Request
	snapshot background.Snapshot
}

// feed keeps an explorer's results up to date.
type feed struct {
	results
	session  *background.Session
	borrowed bool // the results are a presenter's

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
	f.request = r
	f.borrowed = false
	f.session.Submit(r)
	return true
}

func (f *feed) receive(s background.Snapshot) {
	if !f.borrowed {
		f.snapshot = s
	}
}

// borrow shows a presenter's results, and stops the work on the explorer's own.
func (f *feed) borrow(r results) {
	if !f.borrowed {
		f.session.Rest()
	}
	f.results = r
	f.borrowed = true
	f.waiting = false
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
func (r *results) settled() bool { return r.snapshot.Complete && r.snapshot.Request == r.request }

// stale reports whether any of the parts is missing, or was computed for earlier parameters.
func (r *results) stale(parts background.Part) bool { return r.snapshot.AnyStale(parts, r.request) }

func (r *results) failure() error {
	if r.settled() {
		return r.snapshot.Err
	}
	return nil
}
