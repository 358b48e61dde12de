package ui

import (
	"cmp"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
	"snapscope/internal/lesson"
)

// screen is all that a frame shows, but for what its [viewer] adds. Drawing can reach nothing
// else, and a broadcast sends it whole, so followers see whatever the presenter sees.
type screen struct {
	state    state
	results  results
	sentence sentence
	verdict  lesson.Verdict // on the step's goal
	search   string         // what the search under way is doing, if there is one
	notice   string
	overlay  overlay
}

// viewer is what differs between those who look at one screen.
type viewer struct {
	window   Window
	theme    chart.Theme
	role     role
	newcomer bool   // they have yet to move a slider
	ownWork  bool   // a broadcast has set it aside
	remark   string // a notice for them alone, which covers the screen's
	ballot   ballot
	closed   bool         // the presenter has yet to reveal the answer to their question
	held     bool         // they may not leave the step
	count    lesson.Count // of a presenter's class
	unsaved  bool         // some of its answers are not in their file
}

// sight is a screen as one viewer sees it.
type sight struct {
	screen
	viewer
}

// sentence explains the result. The last one stays, dimmed, until there is a new one.
type sentence struct {
	text    string
	current bool
}

func (s *sentence) update(text string) {
	s.text = cmp.Or(text, s.text)
	s.current = text != ""
}

func (s sentence) style() chart.Style {
	if s.current {
		return chart.Style{}
	}
	return faint
}

// screen returns what the explorer now shows. Nothing in it changes afterwards.
func (m *Model) screen() screen {
	s := screen{
		state:    m.state,
		results:  m.feed.results,
		sentence: m.sentence,
		verdict:  m.judge.verdict,
		search:   m.search.status(),
		notice:   m.notice,
	}
	if m.overlay != nil {
		s.overlay = m.overlay.frozen()
	}
	return s
}

// sight returns what the user sees. A follower has the presenter's screen, under any overlay of their own.
func (m *Model) sight() *sight {
	s := sight{m.screen(), m.viewer()}
	if m.following {
		own := s.overlay
		s.screen = m.attendee.lecture.moment.screen
		if own != nil {
			s.overlay = own
			s.role = followingInDialog
		}
	}
	return &s
}

func (m *Model) viewer() viewer {
	v := viewer{
		window:  m.window,
		theme:   m.theme,
		role:    m.role(),
		remark:  m.lectern.remark,
		ballot:  m.poll.ballot,
		count:   m.lectern.count,
		unsaved: m.lectern.unsaved,
	}
	if v.role == following {
		v.ownWork = m.attendee.ownWork != nil
		v.remark = m.notice
	} else {
		v.newcomer = m.history.empty()
		v.closed = m.poll.closed()
		v.held = m.guide.held()
	}
	return v
}

// sceneOf returns what figures are made from.
func sceneOf(s state, r results) *figure.Scene {
	now := r.request
	if answered := r.snapshot.Request; now.Live && answered.Live {
		now = answered // at most a frame old, which is no reason to dim it
	}
	now.Playhead = s.playback.at
	scene := &figure.Scene{
		Snapshot:   r.snapshot,
		Now:        now,
		Settled:    r.settled(),
		Ghost:      s.plots.ghostOf(s.setup),
		Playing:    s.playback.moved,
		Azimuth:    s.plots.azimuth,
		ScaledRate: s.plots.alternative,
		Unit:       s.unit,
		Data:       s.data,
	}
	if s.pursuing() {
		return scene.Withholding()
	}
	return scene
}
