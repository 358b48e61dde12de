package ui

import "snapscope/internal/files/setup"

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

// record notes the setup that a change is about to replace, once in a gesture.
func (h *history) record(s setup.Setup) {
	if !h.recorded {
		h.push(s)
	}
	h.recorded = h.inGesture
}

func (h *history) push(s setup.Setup) {
	h.past = append(h.past[max(0, len(h.past)-maxHistory+1):], s)
	h.sinceJoining++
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

func (h *history) latest() setup.Setup { return h.past[len(h.past)-1] }

// drop forgets the latest setup.
func (h *history) drop() {
	h.past = h.past[:len(h.past)-1]
	h.recorded = false
	h.sinceJoining = max(h.sinceJoining-1, 0)
}
