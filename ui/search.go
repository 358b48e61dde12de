package ui

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"snapscope/internal/analysis/design"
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

// search is the component that runs a query in the background, and leads the sliders after its best
// point so far. Their way is a draft.
type search struct {
	*desk
	query     query
	positions []float64 // of the free sliders
	latest    *atomic.Pointer[finding]
	cancel    context.CancelFunc // nil unless a search is under way
	round     int                // counts them, so that a tick of an earlier one is ignored
}

type searchMsg tickMsg

func (s *search) active() bool { return s.cancel != nil }

// begin gives the query one worker, on which it takes turns with everybody's curves and maps.
// It reports whether the search may start.
func (s *search) begin(q query) bool {
	if !s.try(&draft{stop: s.end}, to(q.start)) {
		return false
	}
	ctx, cancel := context.WithCancel(s.ctx)
	engine := s.engine
	latest := new(atomic.Pointer[finding])
	latest.Store(&finding{Progress: design.Progress{Best: q.start}})
	*s = search{desk: s.desk, query: q, latest: latest, cancel: cancel, round: s.round + 1}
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
	s.await()
	return true
}

func success(best setup.Setup, verdict string) finding {
	return finding{Progress: design.Progress{Best: best}, verdict: verdict}
}

func failure(format string, args ...any) finding {
	return finding{verdict: fmt.Sprintf(format, args...), failed: true}
}

func (s *search) await() { s.queue(nextFrame[searchMsg](s.round)) }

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

func (s *search) tick(msg searchMsg) {
	if !s.active() || msg.round != s.round {
		return
	}
	found := s.latest.Load()
	if found.failed {
		s.discardDraft()
		s.notice = safetext.Text(found.verdict)
		return
	}
	switch shown := s.approach(found.Best); {
	case !s.try(s.draft, to(shown)):
		s.discardDraft()
	case found.verdict == "" || shown != found.Best:
		s.await()
	default:
		s.set(to(found.Best))
		s.notice = safetext.Text(found.verdict)
	}
}

// searching is the mode of a search that is under way. Any change of the setup ends it too.
type searching struct{}

func (searching) on(s *sight) bool { return s.search != "" && s.role != following }

func (searching) keys(m *Model) keyset {
	cancel := func() {
		m.discardDraft()
		m.notice = "The search was cancelled, and the sliders are back."
	}
	return keyset{actions: []action{bind(m.keys.Close, cancel), bind(m.keys.Undo, cancel)}}
}

func (searching) footer(p *page) footer { return usualFooter(p.keys, hint{p.keys.Close, "cancel"}) }
