// Package script holds the steps of a lesson as they are written. Package lesson plays them.
package script

import "snapscope/internal/files/setup"

// Step is one stop of a lesson.
type Step struct {
	Title, Text string
	Slider      *setup.Parameter // chosen on arrival, if not nil
	setup.Layer
	Task
}

// Setup returns the step's parameters.
func (s Step) Setup(base setup.Setup) setup.Setup { return s.Over(s.Start(base)) }

// Start returns what the step lies over: its own preset if it names one, and base otherwise.
func (s Step) Start(base setup.Setup) setup.Setup {
	if s.Preset != "" {
		return setup.Default(s.Preset).WithScale(base.Scale)
	}
	return base
}

// Misfit is [setup.Layer.Misfit] for a step of a lesson that starts from base.
func (s Step) Misfit(base setup.Setup) (key string, err error) {
	key, err = s.Layer.Misfit(s.Start(base))
	for _, p := range s.Sliders {
		if err == nil {
			key, err = "sliders", s.Setup(base).Has(p)
		}
	}
	if err == nil && s.Slider != nil {
		return "slider", s.Setup(base).Has(s.Slider)
	}
	return key, err
}

// KeptFor returns a step that was written for the setup before, such that it still opens with the one
// after. If it sets a unit or a law that is gone, it takes its assembly along. One with a task keeps its
// whole setup, on which the answer depends.
func (s Step) KeptFor(before, after setup.Setup) Step {
	own := s.Setup(before)
	if s.HasTask() && s.Setup(after) != own {
		return s.standingAlone(own)
	}
	if _, err := s.Misfit(after); err == nil {
		return s
	}
	if s.Gives(setup.Hold) && after.Legs() > 0 {
		s.Legs = new(setup.Legs)
	}
	if _, err := s.Misfit(after); err == nil {
		return s
	}
	if own = s.Setup(before); !own.Shows(setup.Walls) || !after.Shows(setup.Walls) { // their numbers have nothing in common
		return s.standingAlone(own)
	}
	s.TakeUnits(own.Structure)
	s.TakeLinks(own.Structure)
	if s.Slider != nil && own.Has(s.Slider) != nil {
		s.Slider = nil
	}
	return s
}

func (s Step) standingAlone(own setup.Setup) Step {
	view := s.View
	s.Layer = own.Layer()
	s.View = view
	return s
}

// Lines holds, for each step of a file, the lines on which its keys stand.
type Lines []map[string]int

// Of returns the line of a key of step n, from 1, or 0 if that is not known.
func (l Lines) Of(n int, key string) int {
	if n > len(l) {
		return 0
	}
	return l[n-1][key]
}
