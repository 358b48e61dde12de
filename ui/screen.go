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
	prompt   *prompt
	dialog   *dialog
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
	count    lesson.Count // of a presenter's class
	unsaved  bool         // some of its answers are not in their file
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
	return screen{
		state:    m.state,
		results:  m.feed.results,
		sentence: m.sentence,
		verdict:  m.judge.verdict,
		search:   m.search.status(),
		notice:   m.notice,
		prompt:   copyOf(m.prompt),
		dialog:   copyOf(m.dialog),
	}
}

func copyOf[T any](original *T) *T {
	if original == nil {
		return nil
	}
	return new(*original)
}

func (m *Model) viewer() viewer {
	v := viewer{
		window:  m.window,
		theme:   m.theme,
		role:    m.class.role(),
		remark:  m.class.remark,
		ballot:  m.ballot,
		count:   m.class.count,
		unsaved: m.class.unsaved,
	}
	if v.role == following {
		v.ownWork = m.class.ownWork != nil
		v.remark = m.notice
	} else {
		v.newcomer = m.history.empty()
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
	return &figure.Scene{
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
}

func (m *Model) scene() *figure.Scene { return sceneOf(m.state, m.feed.results) }
