package setup

import (
	_ "embed"
	"sync"

	"snapscope/internal/terminal/safetext"
)

// Step is one stop of a lesson.
type Step struct {
	Title, Text string
	Slider      *Parameter // chosen on arrival, if not nil
	Layer
}

// Setup returns the step's parameters. It starts from its own preset if it names
// one, and from base otherwise.
func (s Step) Setup(base Setup) Setup { return s.Over(s.start(base)) }

func (s Step) start(base Setup) Setup {
	if s.Preset != "" {
		return Default(s.Preset).withScale(base.Scale)
	}
	return base
}

// misfit is [Layer.misfit] for a step of a lesson that starts from base.
func (s Step) misfit(base Setup) (key string, err error) {
	key, err = s.Layer.misfit(s.start(base))
	if err == nil && s.Slider != nil {
		return "slider", s.Setup(base).Has(s.Slider)
	}
	return key, err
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

func (r *reading) readSteps(root *table, base Setup) (steps []Step, err error) {
	tables, _, err := tablesOf(root, "step")
	if err != nil {
		return nil, err
	}
	for _, t := range tables {
		var step Step
		prose := func(to *string) func(entry) error {
			return scalar(func(text string) error {
				*to = safetext.Text(text)
				return nil
			})
		}
		keys := step.keys()
		keys["title"], keys["text"] = prose(&step.Title), prose(&step.Text)
		keys["slider"] = readLater
		start := func() (Setup, error) { return step.start(base), nil }
		if err := r.readLayer(&step.Layer, t, keys, start); err != nil {
			return nil, err
		}
		if step.Title == "" && step.Text == "" {
			return nil, t.errorf("a step needs a title or a text")
		}
		if e, given := t.find("slider"); given {
			err := scalar(func(text string) (err error) {
				step.Slider, err = step.Setup(base).Choose(text)
				return err
			})(e)
			if err != nil {
				return nil, err
			}
		}
		if key, err := step.misfit(base); err != nil {
			return nil, blame(t, key, err)
		}
		steps = append(steps, step)
	}
	return steps, nil
}
