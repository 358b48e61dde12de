package setup

import (
	_ "embed"
	"fmt"
	"sync"

	"snapscope/internal/plain"
)

// Step is one stop of a lesson.
type Step struct {
	Title, Text string
	Slider      *Parameter // chosen on arrival, if not nil
	Layer
}

// Setup returns the step's parameters. It starts from its own preset if it names
// one, and from base otherwise.
func (s Step) Setup(base Setup) Setup {
	if s.Preset != "" {
		scale := base.Scale
		base = Default(s.Preset)
		base.Scale = scale
	}
	return s.Over(base)
}

//go:embed tour.toml
var tourText string

// Tour returns the steps of the built-in lesson.
var Tour = sync.OnceValue(func() []Step {
	f, err := Parse(tourText)
	if err != nil {
		panic("setup: tour.toml, " + err.Error())
	}
	return f.Steps
})

func readSteps(e entry) (steps []Step, err error) {
	if e.tables == nil {
		return nil, e.errorf("each step must start with [[step]]")
	}
	for _, t := range e.tables {
		var step Step
		prose := func(to *string) func(entry) error {
			return scalar(func(text string) error {
				*to = plain.Text(text)
				return nil
			})
		}
		keys := layerKeys(&step.Layer)
		keys["title"], keys["text"] = prose(&step.Title), prose(&step.Text)
		keys["slider"] = scalar(func(text string) (err error) {
			step.Slider, err = chooseParameter(text)
			return err
		})
		if err := keys.read(t); err != nil {
			return nil, err
		}
		if step.Title == "" && step.Text == "" {
			return nil, fmt.Errorf("line %d: a step needs a title or a text", t.line)
		}
		steps = append(steps, step)
	}
	return steps, nil
}
