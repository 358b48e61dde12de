package ui

import "snapscope/internal/files/setup"

// maxHistory is more than a lesson's worth of moves, and bounds what a visitor can make a server keep.
const maxHistory = 200

// history holds the setups that undo and reset return to.
type history struct {
	home setup.Setup
	past []setup.Setup

	inGesture bool // all changes until it ends are undone as one
	recorded  bool // the gesture has made its first change
}

// record notes the setup that a change is about to replace.
func (h *history) record(s setup.Setup) {
	if !h.recorded {
		h.past = append(h.past[max(0, len(h.past)-maxHistory+1):], s)
	}
	h.recorded = h.inGesture
}

func (h *history) beginGesture() { h.inGesture, h.recorded = true, false }
func (h *history) endGesture()   { h.inGesture, h.recorded = false, false }

func (h *history) empty() bool { return len(h.past) == 0 }

func (h *history) pop() (s setup.Setup, ok bool) {
	if h.empty() {
		return s, false
	}
	last := len(h.past) - 1
	s, h.past, h.recorded = h.past[last], h.past[:last], false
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
	} else if s, ok := m.history.pop(); ok {
		m.state.setup = s
	} else {
		m.notice = "Nothing to undo."
	}
}

func (m *Model) reset() {
	m.change(m.history.home)
	m.plots.ghost, m.plots.zoom = nil, nil
	m.playback.rewind(&m.state.playhead)
}
