package ui

import (
	"cmp"
	"slices"

	"snapscope/internal/files/setup"
)

// exploring is the mode below all others.
type exploring struct{}

func (exploring) on(*sight) bool { return true }

func (exploring) keys(m *Model) keyset {
	k := m.keys
	undo := func() {
		if !m.attendee.restoreOwnWork() {
			m.undo()
		}
	}
	closeTopmost := func() {
		if m.state.sliders.geometry && m.state.place.step().Sliders == nil {
			m.look(func(s *state) { s.sliders.toggleGeometry() })
		} else {
			m.guide.leave()
		}
	}
	return keyset{actions: slices.Concat(sliderActions(m.desk), m.player.actions(), plotActions(m.desk), classActions(m), []action{
		bind(k.ASCII, m.toggleASCII),
		bind(k.Tour, m.guide.resume),
		refuse(nothing, k.Next, k.Previous),
		bind(worded(k.Hand, "take the "+m.state.setup.Words().Control), m.walls.take),
		bind(k.Ask, m.search.openAsk),
		bind(k.Fit, m.fitter.open),
		bind(k.Preset, func() { m.overlay = presetMenu(m.desk) }),
		bind(k.Undo, undo),
		bind(k.Reset, m.guide.reset),
		bind(k.Export, m.files.openExport).only(!m.visitor),
		bind(k.Save, m.files.openSave).only(!m.visitor),
		bind(k.Copy, m.files.copyCommand),
		bind(k.Help, func() { m.overlay = newHelp(m) }),
		bind(k.Close, closeTopmost),
	})}
}

func (exploring) footer(p *page) footer {
	k := p.keys
	s := p.state
	share := hint{k.Export, "export"}
	if p.role != local {
		share = hint{k.Copy, "copy"}
	}
	hidesPlots := len(s.visible(p.window)) == 1 && len(s.figures()) > 1
	f := usualFooter(k, slices.Concat(
		[]hint{
			hint{k.Focus, "next plot"}.only(hidesPlots), {k.Up, "choose"}, {k.Left, "adjust"},
			hint{k.Fit, "fit"}.only(s.data != nil),
		},
		views[s.view].hints(k, s),
		[]hint{{k.Ask, "find"}, {k.Fill, "fill"}, {k.ZoomIn, "zoom"}, {k.Undo, "undo"}, share},
	)...)
	tour := hint{k.Tour, "tour"}
	f.essential = slices.Insert(f.essential, 0, tour)
	if p.newcomer {
		f.lit = tour
	}
	return f
}

func presetMenu(d *desk) *menu {
	m := &menu{title: "Preset"}
	for _, p := range setup.Presets {
		if !p.InMenu() {
			continue
		}
		if p == d.state.setup.Preset {
			m.chosen = len(m.items)
		}
		m.add(string(p), p.Description(), func() {
			d.set(by(func(s *state) {
				s.setup = s.setup.WithPreset(p)
				s.home = s.setup
				s.view = cmp.Or(p.View(), s.view)
				s.sliders.skipIdle(*s)
			}))
		})
	}
	return m
}
