package ui

import (
	"cmp"

	"snapscope/internal/files/setup"
)

// change returns the state that an action leads to, or why there is none.
type change func(state) (state, error)

// by makes a change of a function that cannot fail.
func by(alter func(*state)) change {
	return func(s state) (state, error) {
		alter(&s)
		return s, nil
	}
}

// to returns the change that puts a setup on screen.
func to(next setup.Setup) change { return by(func(s *state) { s.setup = next }) }

func unchanged(s state) (state, error) { return s, nil }

// edit is a change, with what it means for undo and for a draft that is under way.
type edit struct {
	change change
	kind   editKind
	draft  *draft // that a trial belongs to
}

type editKind uint8

const (
	looking   editKind = iota // leaves the setup alone, so a draft goes on
	setting                   // finishes a draft, and can be undone
	trying                    // goes on with its own draft, or finishes another and begins its own
	restoring                 // discards a draft, and leaves no trace in the history
)

// draft is a run of trials that undo takes as one: a search, a recording by hand, or a formula as it is typed.
type draft struct {
	byHand bool
	keep   func() (s setup.Setup, ok bool) // what stays when it is finished; nil if nothing does
	stop   func()                          // ends its work, if it has any
	before setup.Setup                     // noted by [desk.apply]
}

// outcome returns the setup that the draft leaves, if an edit of that kind ends it.
func (d *draft) outcome(kind editKind) setup.Setup {
	if kind != restoring && d.keep != nil {
		if kept, ok := d.keep(); ok {
			return kept
		}
	}
	return d.before
}

// refusal is an error that is a whole sentence for the user.
type refusal string

func (r refusal) Error() string { return string(r) }

// apply is the one way in which the user's state changes. It first works out where the edit leads. If that
// fails, or moves what a lesson's step holds fixed, it says why and nothing else happens.
func (d *desk) apply(e edit) error {
	from := d.state
	from.playback.playing = from.playback.playing && !d.following // that clock is the presenter's
	endsDraft := d.draft != nil && d.draft != e.draft && e.kind != looking
	if endsDraft {
		from.setup = d.draft.outcome(e.kind)
		from.live = false
	}
	next, err := e.change(from)
	if err == nil && next.setup != from.setup && !next.keepsToStep() {
		err = refusal("This step holds that fixed. Press " + d.keys.Close.Help().Key + " to leave the lesson.")
	}
	if err != nil {
		d.notice = err.Error()
		return err
	}

	if d.following {
		if e.kind != trying && (next == from || next == d.state) {
			return nil // only a difference breaks a follower away
		}
		d.following = false
		d.untouched = d.state
		next.task.bars = false
	}
	if endsDraft {
		d.endDraft(from.setup)
	}
	switch {
	case e.kind == trying && d.draft == nil:
		d.draft = e.draft
		d.draft.before = from.setup
	case e.kind == setting && next.setup != from.setup && !from.asking(): // undo would answer the question
		d.history.record(from.setup)
	}
	if e.kind == setting && next.place == from.place && next.setup.Preset == from.setup.Preset {
		d.notice = cmp.Or(newDoubt(from.setup, next.setup), d.notice)
	}
	next.live = d.holding()
	d.lastStep = cmp.Or(next.place, from.place, d.lastStep)
	d.state = next.withValidChoices()
	return nil
}

// newDoubt says so if an edit has taken a unit beyond its theory. It is silent while the unit stays there.
func newDoubt(before, after setup.Setup) string {
	if before.Structure == after.Structure {
		return ""
	}
	if doubts := after.Doubts(); len(doubts) > 0 && len(before.Doubts()) == 0 {
		return "Note: " + doubts[0] + "."
	}
	return ""
}

func (d *desk) endDraft(outcome setup.Setup) {
	if d.draft.stop != nil {
		d.draft.stop()
	}
	if outcome != d.draft.before {
		d.history.push(d.draft.before)
	}
	d.draft = nil
}

// look changes how the setup is looked at, which is never refused.
func (d *desk) look(alter func(*state)) { _ = d.apply(edit{change: by(alter), kind: looking}) }

// set makes a change that can be undone, and reports whether it was allowed.
func (d *desk) set(c change) bool { return d.apply(edit{change: c, kind: setting}) == nil }

// try makes a change on trial, and reports whether it was allowed.
func (d *desk) try(on *draft, c change) bool {
	return d.apply(edit{change: c, kind: trying, draft: on}) == nil
}

// restore goes back to something earlier, and reports whether that was allowed.
func (d *desk) restore(c change) bool { return d.apply(edit{change: c, kind: restoring}) == nil }

// finishDraft ends any draft, with what it keeps.
func (d *desk) finishDraft() { d.set(unchanged) }

// discardDraft ends any draft, and puts the sliders back.
func (d *desk) discardDraft() { d.restore(unchanged) }

// holding reports whether the user is moving the control by hand.
func (d *desk) holding() bool { return d.draft != nil && d.draft.byHand }

// letGo keeps any recording as the setup's drive.
func (d *desk) letGo() {
	if d.holding() {
		d.finishDraft()
	}
}

func (d *desk) undo() {
	if d.history.empty() {
		d.notice = "Nothing to undo."
	} else if d.restore(to(d.history.latest())) {
		d.history.drop()
	}
}
