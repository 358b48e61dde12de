package ui

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	tea "charm.land/bubbletea/v2"

	"snapscope/internal/analysis/design"
	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

const (
	// Most searches end within a frame or two. So that the eye can follow, a slider covers only this
	// share of its remaining way in each frame, and arrives in about half a second.
	glide = 0.25
	// arrived is a distance along a track that is less than a tenth of a cell.
	arrived = 0.002
)

const cancelled = "The search was cancelled, and the sliders are back."

// query is something to search for.
type query struct {
	doing string // as in "Moving K12 until the pathway is A→D"
	start setup.Setup
	free  []design.Free
	run   func(context.Context, design.Options) finding
}

// finding is the latest word of a search.
type finding struct {
	design.Progress
	verdict string // empty until it ends
	failed  bool
}

// search runs a query in the background, and leads the sliders after its best point so far.
type search struct {
	query     query
	before    setup.Setup // to which cancelling and undoing return
	positions []float64   // of the free sliders
	latest    *atomic.Pointer[finding]
	cancel    context.CancelFunc // nil unless a search is under way
	round     int                // counts them, so that a tick of an earlier one is ignored
}

type searchMsg tickMsg

func (s *search) active() bool { return s.cancel != nil }

// begin gives the query one worker, on which it takes turns with everybody's curves and maps.
func (s *search) begin(ctx context.Context, engine *background.Engine, q query, before setup.Setup) tea.Cmd {
	ctx, cancel := context.WithCancel(ctx)
	latest := new(atomic.Pointer[finding])
	latest.Store(&finding{Progress: design.Progress{Best: q.start}})
	*s = search{query: q, before: before, latest: latest, cancel: cancel, round: s.round + 1}
	for _, p := range design.Parameters(q.free) {
		s.positions = append(s.positions, p.Slider.Position(p.Get(q.start)))
	}
	options := design.Options{Workers: 1, Progress: func(p design.Progress) { latest.Store(&finding{Progress: p}) }}
	go func() {
		var last finding
		err := engine.Work(ctx, func(ctx context.Context) error {
			last = q.run(ctx, options)
			return nil
		})
		if err != nil {
			last = failure("The search failed: %v.", err)
		}
		latest.Store(&last)
	}()
	return s.await()
}

func success(best setup.Setup, verdict string) finding {
	return finding{Progress: design.Progress{Best: best}, verdict: verdict}
}

func failure(format string, args ...any) finding {
	return finding{verdict: fmt.Sprintf(format, args...), failed: true}
}

func (s *search) await() tea.Cmd { return nextFrame[searchMsg](s.round) }

func (s *search) end() {
	s.cancel()
	s.cancel = nil
}

// approach moves the sliders one frame's way towards a goal, and returns where they are.
func (s *search) approach(goal setup.Setup) setup.Setup {
	shown := goal
	for i, p := range design.Parameters(s.query.free) {
		way := p.Slider.Position(p.Get(goal)) - s.positions[i]
		s.positions[i] += glide * way
		if math.Abs(way) > arrived {
			p.Set(&shown, p.Slider.Value(s.positions[i]))
		}
	}
	return shown
}

// status tells what is under way, if anything is. The share is of the work after which the search gives up.
func (s *search) status() string {
	const noticeable = 0.05
	if !s.active() {
		return ""
	}
	text := s.query.doing + "…"
	if share := s.latest.Load().Share; share >= noticeable {
		text += fmt.Sprintf(" %.0f%%", 100*share)
	}
	return text
}

func (m *Model) beginSearch(q query) {
	m.cancelSearch()
	m.queue(m.search.begin(m.ctx, m.options.Engine, q, m.state.setup))
	m.state.setup = q.start
}

// cancelSearch puts the sliders back, and reports whether there was a search.
func (m *Model) cancelSearch() bool {
	if !m.search.active() {
		return false
	}
	m.search.end()
	m.state.setup = m.search.before
	return true
}

func (m *Model) tickSearch(msg searchMsg) {
	if !m.search.active() || msg.round != m.search.round {
		return
	}
	found := m.search.latest.Load()
	if !found.failed {
		m.state.setup = m.search.approach(found.Best)
		if found.verdict == "" || m.state.setup != found.Best {
			m.queue(m.search.await())
			return
		}
	}
	m.cancelSearch()
	if !found.failed {
		m.change(found.Best)
	}
	m.notice = safetext.Text(found.verdict)
}
