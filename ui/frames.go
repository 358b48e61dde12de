package ui

import (
	"sync"

	tea "charm.land/bubbletea/v2"
)

// frame is a drawn screen, with its parts that answer the mouse.
type frame struct {
	text    string
	targets targets
}

// View implements [tea.Model].
func (m *Model) View() tea.View {
	if !m.feed.waiting || m.frame.text == "" {
		m.frame = m.render()
	}
	view := tea.View{Content: m.frame.text, AltScreen: true, MouseMode: tea.MouseModeCellMotion}
	view.KeyboardEnhancements.ReportAlternateKeys = true // so that ctrl+c is known in any layout
	return view
}

// render draws the screen, unless a classmate already has.
func (m *Model) render() frame {
	s := m.sight()
	draw := func() frame { return drawPage(s, m.keys, &m.canvas) }
	if s.role == following {
		return m.attendee.lecture.moment.frames.get(s.viewer, draw)
	}
	return draw()
}

// frames holds what followers have drawn of one screen.
type frames struct {
	mu    sync.Mutex
	drawn map[viewer]*sharedFrame
}

type sharedFrame struct {
	mu sync.Mutex
	frame
}

// get returns a viewer's frame. The first to ask draws it, while others wait.
func (f *frames) get(v viewer, draw func() frame) frame {
	f.mu.Lock()
	if f.drawn == nil {
		f.drawn = map[viewer]*sharedFrame{}
	}
	if f.drawn[v] == nil {
		f.drawn[v] = &sharedFrame{}
	}
	shared := f.drawn[v]
	f.mu.Unlock()

	shared.mu.Lock()
	defer shared.mu.Unlock()
	if shared.text == "" {
		shared.frame = draw()
	}
	return shared.frame
}
