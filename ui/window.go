package ui

import (
	"fmt"

	tea "charm.land/bubbletea/v2"
)

// Window is a size in cells.
type Window struct{ Width, Height int }

var (
	// Memory and the time to draw grow with the cells, so a larger window is only partly used.
	localLimit   = Window{500, 150}
	visitorLimit = Window{250, 70}
	// unknownWindow stands in when a terminal reports no size.
	unknownWindow = Window{80, 24}
)

func (m *Model) limit() Window {
	if m.visitor {
		return visitorLimit
	}
	return localLimit
}

func (m *Model) usable(w Window) Window {
	if w.Width <= 0 || w.Height <= 0 {
		return unknownWindow
	}
	return Window{min(w.Width, m.limit().Width), min(w.Height, m.limit().Height)}
}

func (m *Model) resize(msg tea.WindowSizeMsg) {
	w := m.usable(Window(msg))
	m.window = w
	m.feed.waiting = false
	if limit := m.limit(); w.Width == limit.Width || w.Height == limit.Height {
		m.notice = fmt.Sprintf("The explorer uses at most %d×%d cells of a window.", limit.Width, limit.Height)
	}
}

// ProgramOptions returns what a Bubble Tea program needs to run m on a local terminal.
func (m *Model) ProgramOptions() []tea.ProgramOption {
	const framesPerSecond = 120 // Bubble Tea's highest, for the least wait until the first frame
	return []tea.ProgramOption{
		tea.WithEnvironment(m.options.Environ),
		tea.WithColorProfile(m.theme.Profile),
		tea.WithWindowSize(m.window.Width, m.window.Height),
		tea.WithFPS(framesPerSecond),
		tea.WithFilter(func(_ tea.Model, msg tea.Msg) tea.Msg {
			if size, ok := msg.(tea.WindowSizeMsg); ok {
				return tea.WindowSizeMsg(m.usable(Window(size)))
			}
			return msg
		}),
	}
}
