package ui

import (
	"context"
	"fmt"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/figure"
)

// desk is what the components of one explorer share: the state, its results, and the means to speak
// to the user. Any of them may read the state, and only [desk.apply] and [desk.mirror] write it.
type desk struct {
	ctx     context.Context // ends the work in the background
	engine  *background.Engine
	keys    *KeyMap
	visitor bool // the user is on a shared server

	state     state
	history   history
	draft     *draft // nil unless the setup on screen is on trial
	lastStep  place  // where a lesson was left
	following bool   // the state is a presenter's
	untouched state  // as it was at the start, or as the presenter left it

	feed     feed
	sentence sentence
	overlay  overlay // nil unless one is open
	notice   string  // shown until the next key
	commands []tea.Cmd
}

type noticeMsg string

func (d *desk) say(format string, args ...any) { d.notice = fmt.Sprintf(format, args...) }

func (d *desk) queue(cmd tea.Cmd) { d.commands = append(d.commands, cmd) }

func (d *desk) flush() tea.Cmd {
	commands := d.commands
	d.commands = nil
	return tea.Batch(commands...)
}

func (d *desk) scene() *figure.Scene { return sceneOf(d.state, d.feed.results) }

// refresh asks the solver for what the state needs, and explains what it has answered so far.
func (d *desk) refresh() {
	if d.feed.submit(d.state.request()) {
		d.queue(d.feed.beginGrace())
	}
	d.sentence.update(views[d.state.view].explain(d.scene()))
}

// mirror shows a presenter's screen in place of the user's own.
func (d *desk) mirror(s *screen) {
	d.following = true
	d.state = s.state
	d.sentence = s.sentence
	d.feed.borrow(s.results)
}

// stopFollowing leaves a student with the state on screen, at rest.
func (d *desk) stopFollowing() {
	d.following = false
	d.untouched = d.state
	d.look(func(s *state) {
		s.task.bars = false
		s.playback.playing = false
	})
}
