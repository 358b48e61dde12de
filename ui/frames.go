package ui

import (
	"fmt"
	"sync"

	"snapscope/internal/chart"
)

// look is all that a follower's frame depends on besides the moment of the lecture.
// What a student can change without breaking away, and shows on screen, belongs here.
type look struct {
	window           Window
	theme            chart.Theme
	chosen, focus    int
	zoom             string
	geometry, filled bool
	notice           string
	speed            int
	newcomer         bool
}

// look returns how this screen shows the lecture, and whether that describes it in full.
func (m *Model) look() (look, bool) {
	l := look{
		window: m.window, theme: m.theme, chosen: m.sliders.chosen, focus: m.plots.focused(m.state),
		geometry: m.sliders.geometry, filled: m.plots.filled, notice: m.notice, speed: m.playback.speed,
		newcomer: m.history.empty(),
	}
	if len(m.plots.zoom) > 0 {
		l.zoom = fmt.Sprint(m.plots.zoom) // which sorts the keys
	}
	return l, m.class.following && m.dialog == nil && m.prompt == nil && m.plots.ghost == nil
}

// frames holds what followers have drawn of one moment.
type frames struct {
	mu    sync.Mutex
	drawn map[look]*frame
}

type frame struct {
	mu   sync.Mutex
	text string
}

// get returns the frame for a look. The first to ask draws it, while others wait.
func (f *frames) get(l look, draw func() string) string {
	f.mu.Lock()
	if f.drawn == nil {
		f.drawn = map[look]*frame{}
	}
	if f.drawn[l] == nil {
		f.drawn[l] = &frame{}
	}
	shared := f.drawn[l]
	f.mu.Unlock()

	shared.mu.Lock()
	defer shared.mu.Unlock()
	if shared.text == "" {
		shared.text = draw()
	}
	return shared.text
}

// render returns the screen, which a classmate may have drawn.
func (m *Model) render() string {
	draw := func() string {
		m.draw()
		return m.canvas.String()
	}
	l, shared := m.look()
	if !shared {
		return draw()
	}
	m.canvas.targets = m.canvas.targets[:0]
	return m.class.lecture.moment.frames.get(l, draw)
}

// findTargets lays out a frame that a classmate drew, so that it answers the mouse.
func (m *Model) findTargets() {
	if len(m.canvas.targets) == 0 {
		m.draw()
	}
}
