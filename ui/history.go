package ui

import (
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
)

// maxHistory is more than a lesson's worth of moves, and bounds what a visitor can make a server keep.
const maxHistory = 200

// history holds the setups that undo returns to.
type history struct {
	past []setup.Setup
	// sinceJoining counts those recorded since a student last followed a broadcast.
	// Before them comes the work that it set aside.
	sinceJoining int

	inGesture bool // all changes until it ends are undone as one
	recorded  bool // the gesture has made its first change
}

// record notes the setup that a change is about to replace.
func (h *history) record(s setup.Setup) {
	if !h.recorded {
		h.past = append(h.past[max(0, len(h.past)-maxHistory+1):], s)
		h.sinceJoining++
	}
	h.recorded = h.inGesture
}

func (h *history) beginGesture() {
	h.inGesture = true
	h.recorded = false
}

func (h *history) endGesture() {
	h.inGesture = false
	h.recorded = false
}

func (h *history) empty() bool { return len(h.past) == 0 }

func (h *history) pop() (s setup.Setup, ok bool) {
	if h.empty() {
		return s, false
	}
	last := len(h.past) - 1
	s = h.past[last]
	h.past = h.past[:last]
	h.recorded = false
	h.sinceJoining = max(h.sinceJoining-1, 0)
	return s, true
}

// change sets the parameters, in a way that can be undone.
func (m *Model) change(s setup.Setup) {
	m.cancelSearch()
	if s != m.state.setup {
		m.history.record(m.state.setup)
		m.state.setup = s
	}
}

func (m *Model) undo() {
	if m.cancelSearch() {
		m.notice = cancelled
		return
	}
	if m.history.sinceJoining == 0 && m.restoreOwnWork() {
		return
	}
	s, ok := m.history.pop()
	if !ok {
		m.notice = "Nothing to undo."
		return
	}
	m.state.setup = s
}

func (m *Model) reset() {
	m.change(m.state.home)
	m.state.plots.ghost = nil
	m.state.plots.zoom = levels[figure.Name]{}
	m.state.playback.rewind()
	m.handOver()
}
