// Package ui is the explorer's Bubble Tea model. It is wired to this program's
// internal packages and is not a library for others.
//
// A key goes to the topmost [mode] that has a use for it. Its component turns that into an [edit] of the
// [state], which a background session answers with [results]. Those make a [screen], from which a [page]
// is drawn. Update and View do no numerics.
package ui

import (
	"cmp"
	"context"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/files/table"
	"snapscope/internal/lesson"
)

// Options configures one explorer.
type Options struct {
	Keys    KeyMap
	Engine  *background.Engine
	Setup   setup.Setup
	View    setup.View
	File    setupfile.File // for its theme and its lesson, which a save keeps
	Path    string         // from which File was read, if it was
	Data    *table.Data    // measurements to draw and to fit, or nil
	Play    bool           // start with the playback running; in Explore, if the structure is shown
	Tour    bool           // start on the first step of the lesson
	Lesson  lesson.Name    // a built-in one to start on instead, if not empty
	Environ []string       // of the terminal
	Window  Window         // its size at the start
	Seat    *Seat          // set for a visitor, who gets no access to files
}

// Model is one explorer. It routes messages to its components, which share a [desk].
type Model struct {
	*desk
	options Options
	theme   chart.Theme
	window  Window

	player   *player
	walls    *walls
	search   *search
	fitter   *fitter
	files    *files
	guide    *guide
	judge    *judge
	poll     *poll
	attendee *attendee
	lectern  *lectern
	pointer  pointer

	canvas canvas
	frame  frame // the last one
}

// New returns an explorer whose solver runs until ctx ends.
func New(ctx context.Context, o Options) *Model {
	o.Keys.Class.SetEnabled(o.Seat != nil)
	o.Keys.Suspend.SetEnabled(o.Seat == nil)
	m := &Model{options: o, theme: Theme(o.Environ, o.File), desk: &desk{
		ctx: ctx, engine: o.Engine, keys: &o.Keys, visitor: o.Seat != nil,
		feed: feed{session: o.Engine.Start(ctx)},
		state: state{
			setup:    o.Setup,
			home:     o.Setup,
			view:     cmp.Or(o.View, setup.Explore),
			data:     o.Data,
			plots:    plots{azimuth: figure.DefaultAzimuth},
			playback: playback{at: background.Opening},
		},
	}}
	m.state.sliders.skipIdle(m.state)
	m.assemble(o)
	m.resize(tea.WindowSizeMsg(o.Window))
	switch {
	case o.Seat != nil && o.Seat.Resume.Live():
		m.lectern.resume(o.Seat.Resume, m.guide)
	case o.Lesson != "":
		m.guide.goTo(place{lesson.BuiltIn(o.Lesson), 1})
	case o.Tour:
		m.guide.goTo(place{o.lessons()[0], 1})
	}
	m.history = history{}
	m.untouched = m.state
	m.feed.submit(m.state.request())
	return m
}

// assemble makes the components. Each is given only those before it.
func (m *Model) assemble(o Options) {
	d := m.desk
	seat := cmp.Or(o.Seat, &Seat{})
	m.player = &player{desk: d}
	m.walls = &walls{desk: d}
	m.search = &search{desk: d}
	m.fitter = &fitter{desk: d, search: m.search, data: o.Data}
	m.files = &files{desk: d, file: o.File, path: o.Path}
	m.judge = &judge{desk: d}
	m.poll = &poll{desk: d, player: m.player, student: seat.Student}
	m.lectern = &lectern{desk: d, poll: m.poll, send: seat.Broadcast, roll: seat.Class}
	m.guide = &guide{desk: d, walls: m.walls, student: seat.Student, lessons: o.lessons, endStep: func() {
		m.files.export = "" // it would be of the next step, and might give its answer away
		m.lectern.endStep()
		m.poll.ballot = ballot{}
		m.judge.reset()
	}}
	m.attendee = &attendee{desk: d, guide: m.guide, judge: m.judge, poll: m.poll, student: seat.Student}
	if seat.Broadcast == nil {
		m.attendee.lectures = seat.Lectures
	}
}

// Theme returns how to draw on a terminal, given what the user has set.
func Theme(environ []string, settings setupfile.File) chart.Theme {
	t := chart.Detect(environ)
	if settings.ASCII != nil {
		t.ASCII = *settings.ASCII
	}
	if !autoTheme(settings) {
		t.Dark = settings.Theme == setup.Dark
	}
	return t
}

func (m *Model) toggleASCII() {
	m.theme.ASCII = !m.theme.ASCII
	m.files.file.ASCII = new(m.theme.ASCII)
	m.queue(tea.ClearScreen) // double-width Greek may have shifted what is there
}

func autoTheme(settings setupfile.File) bool { return cmp.Or(settings.Theme, setup.Auto) == setup.Auto }

// Init implements [tea.Model].
func (m *Model) Init() tea.Cmd {
	m.queue(m.feed.await())
	m.queue(m.attendee.await())
	switch {
	case !m.options.Play || m.state.place.open():
	case m.state.view != setup.Explore:
		m.player.toggle()
	case m.state.showsStructure(m.window):
		m.player.open()
	}
	m.judge.consult()
	m.lectern.lead()
	if size := m.window; size != m.options.Window {
		// Bubble Tea reports no size that it finds implausible.
		m.queue(func() tea.Msg { return tea.WindowSizeMsg(size) })
	}
	if autoTheme(m.options.File) {
		m.queue(tea.RequestBackgroundColor)
	}
	return m.flush()
}

// Update implements [tea.Model].
func (m *Model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	m.handle(msg)
	m.publish()
	return m, m.flush()
}

func (m *Model) handle(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		m.lectern.keyed = true
		m.player.endOpening()
		m.press(msg)
	case tea.MouseMsg:
		m.lectern.keyed = true
		m.player.endOpening()
		m.mouse(msg)
	case tea.PasteMsg:
		if p, typing := m.overlay.(*prompt); typing {
			m.lectern.keyed = true
			p.receive(m.desk, msg)
		}
	case tea.WindowSizeMsg:
		m.resize(msg)
	case tea.BackgroundColorMsg:
		if autoTheme(m.options.File) {
			m.theme.Dark = msg.IsDark()
		}
	case snapshotMsg:
		m.feed.receive(background.Snapshot(msg))
		m.queue(m.feed.await())
	case graceMsg:
		m.feed.endGrace(msg)
	case tickMsg:
		m.player.tick(msg)
	case handMsg:
		m.walls.tick(msg)
	case searchMsg:
		m.search.tick(msg)
	case Lecture:
		m.attendee.hear(msg)
	case judgedMsg:
		m.judge.receive(msg)
	case recountMsg:
		m.lectern.counting = false
	case savedMsg:
		m.lectern.noteSaving(msg)
	case noticeMsg:
		m.notice = string(msg)
	}
}

// publish passes the state on to those who work from it: the solver, the judge, the class and an export.
func (m *Model) publish() {
	if !m.following {
		m.refresh()
		m.judge.consult()
		m.guide.note(m.judge.verdict)
	}
	m.lectern.lead()
	m.attendee.report()
	if m.feed.settled() {
		m.feed.waiting = false
		m.files.finishExport(m.window)
	}
	m.lectern.broadcast(m.screen)
}

// Progress returns the parts of the next frame that are missing or were computed
// for earlier parameters, and whether the solver has finished.
func (m *Model) Progress() (stale background.Part, settled bool) {
	f := &m.feed
	stale = f.request.Needs | background.StaticsPart
	if !f.waiting {
		stale &= f.snapshot.Stale(f.request)
	}
	return stale, f.settled() && !m.judge.busy()
}
