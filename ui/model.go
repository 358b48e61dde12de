// Package ui is the explorer's Bubble Tea model. It is wired to this program's
// internal packages and is not a library for others.
//
// Update and View do no numerics: they hand the sliders' state to a solver session
// and draw whatever it last sent.
package ui

import (
	"cmp"
	"context"
	"sync"
	"time"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/setup"
	"snapscope/internal/solver"
)

// grace is how long the last frame stays up after a change, in the hope of a whole
// new one. Most answers come sooner, so the dimmed plots between are never drawn.
const grace = 7 * time.Millisecond

// Options configures one explorer.
type Options struct {
	Keys    KeyMap
	Engine  *solver.Engine
	Setup   setup.Setup
	View    setup.View
	File    setup.File // for its theme and its lesson, which a save keeps
	Path    string     // from which File was read, if it was
	Tour    bool       // start on the first step of the lesson
	Environ []string   // of the terminal
	Window  Window     // its size at the start
	Seat    *Seat      // set for a visitor, who gets no access to files
}

// state is what a presenter broadcasts.
type state struct {
	setup    setup.Setup
	view     setup.View
	playhead solver.Playhead
	played   bool // the playhead has been moved
	azimuth  float64
	basins   bool
	altAxis  bool
	step     int // of the lesson, from 1; 0 outside it
}

// Model is one explorer.
type Model struct {
	options Options
	keys    KeyMap
	theme   chart.Theme
	state   state
	home    setup.Setup
	history []setup.Setup

	session  *solver.Session
	request  solver.Request
	snapshot solver.Snapshot
	ghost    *figure.Ghost

	chosen   int // index into controls
	geometry bool
	typing   *textinput.Model
	dialog   *dialog
	notice   string
	sentence string
	focus    map[setup.View]int
	zoom     map[figure.Name]int
	filled   bool
	export   chart.Format // waiting for the solver, if not empty
	playback playback
	class    class

	width, height int
	grid          chart.Grid
	targets       []target
	dragging      *target
	frame         string
	hold          int // the number of the grace period under way, or 0
	holds         int
	commands      []tea.Cmd
	writing       sync.WaitGroup
}

type (
	snapshotMsg solver.Snapshot
	graceMsg    int
	noticeMsg   string
)

// New returns an explorer whose solver runs until ctx ends.
func New(ctx context.Context, o Options) *Model {
	m := &Model{
		options: o, keys: o.Keys, theme: Theme(o.Environ, o.File), home: o.Setup,
		state: state{
			setup: o.Setup, view: cmp.Or(o.View, setup.Explore),
			playhead: solver.Opening, azimuth: figure.DefaultAzimuth,
		},
		session: o.Engine.Start(ctx), focus: map[setup.View]int{},
	}
	m.resize(tea.WindowSizeMsg(o.Window))
	m.keys.Class.SetEnabled(o.Seat != nil)
	m.keys.Suspend.SetEnabled(o.Seat == nil)
	if o.Tour {
		m.goToStep(1)
		m.history = nil
	}
	m.submit()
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
	m.awaitSnapshot()
	m.awaitLecture()
	size := Window{m.width, m.height}
	if size != m.options.Window {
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
	before := m.state
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		m.press(msg)
		m.leaveLectureIfMoved()
	case tea.MouseMsg:
		m.findTargets()
		m.mouse(msg)
		m.leaveLectureIfMoved()
	case tea.PasteMsg:
		m.edit(msg)
	case tea.WindowSizeMsg:
		m.resize(msg)
	case tea.BackgroundColorMsg:
		if autoTheme(m.options.File) {
			m.theme.Dark = msg.IsDark()
		}
	case snapshotMsg:
		if !m.class.borrowed {
			m.snapshot, m.class.unsent = solver.Snapshot(msg), true
		}
		m.awaitSnapshot()
	case graceMsg:
		if m.hold == int(msg) {
			m.hold = 0
		}
	case tickMsg:
		m.tick(msg)
	case Lecture:
		m.hear(msg)
	case noticeMsg:
		m.notice = string(msg)
	}
	if m.submit() && m.hold == 0 {
		m.holds++
		m.hold = m.holds
		over := graceMsg(m.hold)
		m.queue(tea.Tick(grace, func(time.Time) tea.Msg { return over }))
	}
	if m.settled() {
		m.hold = 0
		m.finishExport()
	}
	if m.state != before {
		m.class.unsent = true
	}
	m.broadcast()
	return m, m.flush()
}

func (m *Model) queue(cmd tea.Cmd) { m.commands = append(m.commands, cmd) }

func (m *Model) flush() tea.Cmd {
	commands := m.commands
	m.commands = nil
	return tea.Batch(commands...)
}

func (m *Model) awaitSnapshot() {
	updates := m.session.Updates()
	m.queue(func() tea.Msg {
		if snapshot, ok := <-updates; ok {
			return snapshotMsg(snapshot)
		}
		return nil
	})
}

// submit tells the solver what the screen needs, and reports whether that changed.
func (m *Model) submit() bool {
	if m.class.following {
		return false
	}
	r := solver.Request{Setup: m.state.setup, Needs: solver.RunPart | figure.QuoteNeeds(m.lessonText(), m.state.setup)}
	for _, name := range m.view().figures {
		r.Needs |= name.Needs(r.Setup)
	}
	if r.Setup.Physical() {
		r.Needs |= solver.CurvePart // for the critical speed
	}
	if r.Needs&solver.TerrainPart != 0 {
		r.Playhead, r.Basins = m.state.playhead, m.state.basins
	}
	r.OverDamping = m.state.altAxis && r.Needs&solver.MapPart != 0
	// The rest of a presenter's unfinished answer will not come.
	if r == m.request && (!m.class.borrowed || m.settled()) {
		return false
	}
	m.request, m.class.borrowed = r, false
	m.session.Submit(r)
	return true
}

// settled reports whether the solver has said all that it will about the current request.
func (m *Model) settled() bool { return m.snapshot.Complete && m.snapshot.Request == m.request }

// Progress returns the parts of the next frame that are missing or were computed
// for earlier parameters, and whether the solver has finished.
func (m *Model) Progress() (stale solver.Part, settled bool) {
	if stale = m.request.Needs | solver.StaticsPart; m.hold == 0 {
		stale &= m.snapshot.Stale(m.request)
	}
	return stale, m.settled()
}

func (m *Model) failure() error {
	if m.settled() {
		return m.snapshot.Err
	}
	return nil
}

func (m *Model) scene() *figure.Scene {
	now := m.request
	now.Playhead = m.state.playhead
	return &figure.Scene{
		Snapshot: m.snapshot, Now: now, Settled: m.settled(), Ghost: m.ghost,
		Playing: m.state.played, Azimuth: m.state.azimuth, ScaledRate: m.state.altAxis,
	}
}

const maxHistory = 200

// change sets the parameters, in a way that can be undone.
func (m *Model) change(s setup.Setup) {
	if s == m.state.setup {
		return
	}
	if m.dragging == nil || !m.dragging.moved {
		m.history = append(m.history[max(0, len(m.history)-maxHistory):], m.state.setup)
	}
	if m.dragging != nil {
		m.dragging.moved = true
	}
	m.state.setup = s
}

func (m *Model) undo() {
	if n := len(m.history); n > 0 {
		m.state.setup, m.history = m.history[n-1], m.history[:n-1]
	} else {
		m.notice = "Nothing to undo."
	}
}
