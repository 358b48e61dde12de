package setupfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/lesson/script"
	"snapscope/internal/terminal/safetext"
)

// maxChoiceLength, in characters, fits one row of a window of 80×24.
const maxChoiceLength = 64

// taskReader fills in a task.
type taskReader struct{ *script.Task }

// addKeys adds the readers of a task. The answer and the sliders depend on other keys: see [taskReader.finish].
func (t taskReader) addKeys(keys readers) {
	keys["choices"] = t.readChoices
	keys["answer"] = readLater
	keys["sliders"] = readLater
	keys["ask"] = choice("result to ask", &t.Ask, script.Askable)
	keys["why"] = prose(&t.Why)
	keys["goal"] = scalar(func(text string) error {
		t.Goal = safetext.Text(text)
		if t.Goal == "" {
			return errors.New("it is empty; write one as in state=du")
		}
		return nil
	})
	keys["hand"] = scalar(func(text string) error {
		on, err := setup.Choose("value", text, []string{"true", "false"})
		t.Hand = on == "true"
		return err
	})
}

func (t taskReader) readChoices(e entry) error {
	if e.scalar != nil {
		return e.errorf(`choices is a list, as in ["orange", "blue"]`)
	}
	if n := len(e.list); n < 2 || n > script.MaxChoices {
		return e.errorf("a question takes 2 to %d choices, and this one has %d", script.MaxChoices, n)
	}
	for i, text := range e.list {
		text = safetext.Text(text)
		switch length := len([]rune(text)); {
		case length == 0:
			return e.errorf("choice %d is empty", i+1)
		case length > maxChoiceLength:
			return e.errorf("choice %d has %d characters, and %d fit; put the rest in the text",
				i+1, length, maxChoiceLength)
		case slices.Contains(t.Choices, text):
			return e.errorf("the choice %q is listed twice", text)
		}
		t.Choices = append(t.Choices, text)
	}
	return nil
}

// readAnswer takes a choice's number, or its text.
func (t taskReader) readAnswer(text string) error {
	if len(t.Choices) == 0 {
		return errors.New("there are no choices; list them, or leave answer out and use ask")
	}
	number, err := numeral.ParseCount("answer", text, len(t.Choices))
	if _, notNumber := numeral.Parse(text); notNumber != nil {
		number = 1 + slices.Index(t.Choices, safetext.Text(text))
	} else if err != nil {
		number = 0
	}
	if number == 0 {
		return fmt.Errorf("%s is no choice; give its number, from 1 to %d", safetext.Excerpt(text), len(t.Choices))
	}
	t.Answer = number
	return nil
}

func (t taskReader) readSliders(e entry, start setup.Setup) error {
	names := e.list
	if e.scalar != nil {
		names = strings.FieldsFunc(*e.scalar, func(r rune) bool { return r == ',' || r == ' ' })
	}
	if e.table != nil || e.tables != nil {
		return e.errorf(`sliders is a list of names, as in ["damping"]`)
	}
	t.Sliders = []*setup.Parameter{}
	for _, name := range names {
		p, err := start.Choose(name)
		if err != nil {
			return e.errorf("sliders: %w", err)
		}
		t.Sliders = append(t.Sliders, p)
	}
	return nil
}

// finish reads the keys that depend on others, and refuses those that do not go together.
func (t taskReader) finish(step *table, start setup.Setup) error {
	refuse := func(key, cause string) error { return blame(step, key, errors.New(cause)) }
	if t.Ask != "" && len(t.Choices) > 0 {
		return refuse("ask", "ask takes its choices from the solver; leave out ask, or choices and answer")
	}
	if e, given := step.find("answer"); given {
		if err := scalar(t.readAnswer)(e); err != nil {
			return err
		}
	}
	if e, given := step.find("sliders"); given {
		if err := t.readSliders(e, start); err != nil {
			return err
		}
	}
	switch {
	case len(t.Choices) > 0 && t.Answer == 0:
		return refuse("choices", "choices need an answer: the number of the right one, from 1")
	case t.Asks() && t.Goal != "":
		return refuse("goal", "a step has a question or a goal, not both; make it two steps")
	case t.Asks() && t.Hand:
		return refuse("hand", "nothing moves while a question is open; use hand in a step of its own")
	case t.Why != "" && !t.Asks() && t.Goal == "":
		return refuse("why", "why follows a question or a goal, and this step has neither")
	case t.Goal != "" && t.Sliders != nil && len(t.Sliders) == 0 && !t.Hand:
		return refuse("sliders", "nothing can move, so the goal cannot be met; name a slider, or set hand = true")
	}
	return nil
}

// prose reads text that keeps its line breaks.
func prose(to *string) func(entry) error {
	return scalar(func(text string) error {
		lines := strings.Split(strings.TrimSpace(text), "\n")
		for i, line := range lines {
			lines[i] = safetext.Text(line)
		}
		*to = strings.Join(lines, "\n")
		return nil
	})
}

func (w *writer) prose(key, text string) {
	if !strings.Contains(text, "\n") {
		w.text(key, text)
		return
	}
	escaped := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text)
	w.line(key, `"""`+"\n"+escaped+`"""`)
}

func (w *writer) texts(key string, values []string) {
	quoted := make([]string, len(values))
	for i, value := range values {
		quoted[i] = quote(value)
	}
	w.line(key, "["+strings.Join(quoted, ", ")+"]")
}

func (w *writer) task(t script.Task) {
	if len(t.Choices) > 0 {
		w.texts("choices", t.Choices)
		w.line("answer", strconv.Itoa(t.Answer))
	}
	w.text("ask", string(t.Ask))
	w.text("goal", t.Goal)
	w.prose("why", t.Why)
	if t.Hand {
		w.line("hand", "true")
	}
	if t.Sliders != nil {
		var names []string
		for _, p := range t.Sliders {
			names = append(names, p.Name)
		}
		w.texts("sliders", names)
	}
}
