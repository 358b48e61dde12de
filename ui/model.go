// Package ui is the explorer's Bubble Tea model. It is wired to this program's
// internal packages and is not a library for others.
//
// Keys and the mouse change a [state], which a background session answers with [results].
// Those make a [screen], from which a [page] is drawn. Update and View do no numerics.
package ui

import (
	"cmp"
	"context"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/background"
	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
	"snapscope/internal/lesson"
)

// Options configures one explorer.
type Options struct {
	Keys    KeyMap
	Engine  *background.Engine
	Setup   setup.Setup
	View    setup.View
	File    setup.File  // for its theme and its lesson, which a save keeps
	Path    string      // from which File was read, if it was
	Data    *table.Data // measurements to draw and to fit, or nil
	Play    bool        // start with the playback running
	Tour    bool        // start on the first step of the lesson
	Lesson  lesson.Name // a built-in one to start on instead, if not empty
	Environ []string    // of the terminal
	Window  Window      // its size at the start
	Seat    *Seat       // set for a visitor, who gets no access to files
}

// Model is one explorer. It joins small models, each of which knows nothing of the others.
type Model struct {
	ctx     context.Context // ends the work in the background
	options Options
	keys    KeyMap
	theme   chart.Theme
	window  Window
	state   state

	history  history
	feed     feed
	clock    clock
	hand     hand
	search   search
	fitted   []*setup.Parameter // by the last fit
	bookmark place              // where the lesson was left
	judge    judge
	ballot   ballot
	class    attendance
	files    files
	pointer  pointer
	prompt   *prompt // nil unless the user is typing
	dialog   *dialog // nil unless one is open
	notice   string  // shown until the next key
	sentence sentence

	canvas   canvas
	frame    frame // the last one
	commands []tea.Cmd
}

type noticeMsg string

// New returns an explorer whose solver runs until ctx ends.
func New(ctx context.Context, o Options) *Model {
	m := &Model{
		ctx:     ctx,
		options: o,
		keys:    o.Keys,
		theme:   Theme(o.Environ, o.File),
		state: state{
			setup: o.Setup,
			home:  o.Setup,
			view:  cmp.Or(o.View, setup.Explore),
			data:  o.Data,
			plots: plots{azimuth: figure.DefaultAzimuth},
		},
		feed:  feed{session: o.Engine.Start(ctx)},
		class: attendance{seat: o.Seat},
	}
	m.resize(tea.WindowSizeMsg(o.Window))
	m.state.playback.rewind()
	m.keys.Class.SetEnabled(o.Seat != nil)
	m.keys.Suspend.SetEnabled(o.Seat == nil)
	switch {
	case o.Seat != nil && o.Seat.Resume.Live():
		m.resume(o.Seat.Resume)
	case o.Lesson != "":
		m.goTo(place{lesson.BuiltIn(o.Lesson), 1})
	case o.Tour:
		m.pressTour()
	}
	m.history = history{}
	m.class.untouched = m.state
	m.feed.submit(m.request())
	return m
}

// Theme returns how to draw on a terminal, given what the user has set.
func Theme(environ []string, settings setup.File) chart.Theme {
	t := chart.Detect(environ)
	if settings.ASCII != nil {
		t.ASCII = *settings.ASCII
	}
	if !autoTheme(settings) {
		t.Dark = settings.Theme == setup.Dark
	}
	return t
}

func autoTheme(settings setup.File) bool { return cmp.Or(settings.Theme, setup.Auto) == setup.Auto }

// Init implements [tea.Model].
func (m *Model) Init() tea.Cmd {
	m.queue(m.feed.await())
	m.queue(m.class.await())
	if m.options.Play && !m.state.place.open() {
		m.togglePlay()
	}
	m.consult()
	m.lead()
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
	m.state.unit = min(m.state.unit, m.state.setup.Units()-1)
	if !m.class.following {
		m.checkWalls()
		if m.feed.submit(m.request()) {
			m.queue(m.feed.beginGrace())
		}
		m.sentence.update(views[m.state.view].explain(m.scene()))
		m.consult()
	}
	m.lead()
	m.report()
	m.state.sliders.keepOpen(m.state)
	if sliders := &m.state.sliders; !m.state.moves(sliders.control(m.state)) {
		sliders.choose(m.state, 1)
	}
	if m.feed.settled() {
		m.feed.waiting = false
		m.finishExport()
	}
	m.broadcast()
	return m, m.flush()
}

func (m *Model) handle(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		m.input(func() { m.press(msg) })
	case tea.MouseMsg:
		m.input(func() { m.mouse(msg) })
	case tea.PasteMsg:
		if m.prompt != nil {
			m.input(func() { m.editPrompt(msg) })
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
		if !m.class.following {
			m.queue(m.clock.tick(&m.state.playback, msg))
		}
	case handMsg:
		m.tickWalls(msg)
	case searchMsg:
		m.withinStep(func() { m.tickSearch(msg) })
	case Lecture:
		m.hear(msg)
	case judgedMsg:
		m.receiveJudgement(msg)
	case recountMsg:
		m.class.counting = false
	case savedMsg:
		m.noteSaving(msg)
	case noticeMsg:
		m.notice = string(msg)
	}
}

func (m *Model) queue(cmd tea.Cmd) { m.commands = append(m.commands, cmd) }

func (m *Model) flush() tea.Cmd {
	commands := m.commands
	m.commands = nil
	return tea.Batch(commands...)
}

// request returns what the screen needs from the solver.
func (m *Model) request() background.Request {
	s := m.state
	r := background.Request{Setup: s.shown(), Needs: background.RunPart, Live: s.live}
	switch {
	case s.driven():
		r.Needs = background.DrivePart
	case r.Setup.Physical() && r.Setup.Units() == 2:
		r.Needs |= background.CurvePart // for the critical speed
	}
	if _, isPair := r.Setup.Pair(); isPair {
		r.Needs |= background.DiagramPart // for the thresholds in the read-out
	}
	r.Needs |= s.lessonNeeds()
	for _, name := range s.figures() {
		r.Needs |= name.Needs(r.Setup)
	}
	if r.Needs&background.TerrainPart != 0 {
		r.Playhead = s.playback.at
		r.Basins = s.plots.basins
	}
	r.OverDamping = s.plots.alternative && r.Needs&background.MapPart != 0
	return r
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
