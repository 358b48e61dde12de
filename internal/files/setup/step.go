package setup

import "snapscope/internal/terminal/safetext"

// Step is one stop of a lesson.
type Step struct {
	Title, Text string
	Slider      *Parameter // chosen on arrival, if not nil
	Layer
	Task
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

// StepLines holds, for each step of a file, the lines on which its keys stand.
type StepLines []map[string]int

// Of returns the line of a key of step n, from 1, or 0 if that is not known.
func (l StepLines) Of(n int, key string) int {
	if n > len(l) {
		return 0
	}
	return l[n-1][key]
}

func (r *reading) readSteps(root *table, base Setup) (steps []Step, err error) {
	tables, _, err := tablesOf(root, "step")
	if err != nil {
		return nil, err
	}
	for _, t := range tables {
		lines := map[string]int{}
		for _, e := range t.entries {
			lines[e.key] = e.line
		}
		r.stepLines = append(r.stepLines, lines)
		var step Step
		keys := step.keys()
		keys["title"] = scalar(func(text string) error {
			step.Title = safetext.Text(text)
			return nil
		})
		keys["text"] = prose(&step.Text)
		step.addKeys(keys)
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
		if err := step.finish(t, step.Setup(base)); err != nil {
			return nil, err
		}
		if key, err := step.misfit(base); err != nil {
			return nil, blame(t, key, err)
		}
		steps = append(steps, step)
	}
	return steps, nil
}
