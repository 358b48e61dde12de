package setupfile

import (
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson/script"
	"snapscope/internal/terminal/safetext"
)

func (r *reading) readSteps(root *table, base setup.Setup) (steps []script.Step, err error) {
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
		var step script.Step
		task := taskReader{&step.Task}
		keys := layerKeys(&step.Layer)
		keys["title"] = scalar(func(text string) error {
			step.Title = safetext.Text(text)
			return nil
		})
		keys["text"] = prose(&step.Text)
		task.addKeys(keys)
		keys["slider"] = readLater
		start := func() (setup.Setup, error) { return step.Start(base), nil }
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
		if err := task.finish(t, step.Setup(base)); err != nil {
			return nil, err
		}
		if key, err := step.Misfit(base); err != nil {
			return nil, blame(t, key, err)
		}
		steps = append(steps, step)
	}
	return steps, nil
}
