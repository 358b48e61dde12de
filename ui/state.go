package ui

import (
	"maps"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/table"
)

// state is all that keys and the mouse set. It is a value: a copy shares nothing that can change.
// A follower who makes it differ from the presenter's breaks away.
type state struct {
	setup setup.Setup
	home  setup.Setup // to which a reset returns
	view  setup.View
	unit  int         // the chosen one, from 0
	live  bool        // the drive is being recorded by hand
	data  *table.Data // the measurements, less their conditions on what was last fitted

	place place
	task  taskProgress
	calls int // counts the times that the presenter has called the class back

	sliders  sliders
	plots    plots
	playback playback
}

// withValidChoices returns s with a chosen unit that exists, and a chosen slider that exists and can move.
func (s state) withValidChoices() state {
	s.unit = min(s.unit, s.setup.Units()-1)
	s.sliders.keepOpen(s)
	if !s.moves(s.sliders.control(s)) {
		s.sliders.choose(s, 1)
	}
	return s
}

// levels maps keys to numbers, which start at 0. It never changes, so a [state] can hold it.
type levels[K comparable] struct{ values *map[K]int }

func (l levels[K]) of(key K) int {
	if l.values == nil {
		return 0
	}
	return (*l.values)[key]
}

func (l levels[K]) with(key K, level int) levels[K] {
	if l.of(key) == level {
		return l
	}
	values := map[K]int{}
	if l.values != nil {
		maps.Copy(values, *l.values)
	}
	values[key] = level
	return levels[K]{&values}
}
