package ui

import (
	"cmp"
	"fmt"
	"image"
	"strings"

	"snapscope/internal/chart"
	"snapscope/internal/figure"
)

const (
	// controlRows is the most that the header, sliders, read-outs, title and footer
	// take. In a small window a step's text gets the rest, before the plots.
	controlRows = 13
	// sentenceRows are kept for a sentence that is yet to come, so that the plots hold still.
	sentenceRows = 2
)

var (
	praised = chart.Style{Ink: chart.Green, Bold: true}
	missed  = chart.Style{Ink: chart.Yellow}
)

// passage is a paragraph of a step, which may have placeholders and line breaks.
type passage struct {
	text  string
	style chart.Style
	least int // rows
}

// passages returns what a step says now.
func (p *page) passages() []passage {
	s := p.state
	step := s.place.step()
	text := passage{text: step.Text}
	switch {
	case s.asking():
		return []passage{{text: figure.WithoutResults(step.Text, s.setup)}}
	case s.task.question != nil:
		why := passage{text: step.Why}
		if step.Why == "" {
			why = passage{text: p.sentence.text, style: p.sentence.style(), least: sentenceRows}
		}
		return []passage{p.outcome(), why}
	case step.Goal == "":
		return []passage{text}
	case p.verdict.Met:
		why := passage{text: cmp.Or(step.Why, step.Text), least: len(p.lines(text))}
		return []passage{why, {text: p.verdict.Text, style: praised, least: 1}}
	}
	verdict := p.verdict.Text
	if verdict != "" && s.live {
		verdict += " Press " + p.keys.Reset.Help().Key + " to start again."
	}
	return []passage{text, {text: verdict, style: missed, least: 1}}
}

// outcome sets the viewer's guess against the answer.
func (p *page) outcome() passage {
	q := p.state.task.question
	answer := `"` + strings.TrimSuffix(q.Choices[q.Answer].Label, ".") + `".`
	switch {
	case p.state.setup != p.state.home:
		return passage{text: "Before the sliders moved, the answer was " + answer, style: muted}
	case !p.ballot.cast:
		return passage{text: "The answer is " + answer, style: praised}
	case p.ballot.choice == q.Answer:
		return passage{text: "Right. The answer is " + answer, style: praised}
	}
	return passage{text: "Not quite. The answer is " + answer, style: highlight}
}

// lines wraps a passage. It takes at least the rows of its text with the placeholders in it, so that it
// holds still as their values change.
func (p *page) lines(text passage) []string {
	wrap := func(text string) (lines []string) {
		for line := range strings.Lines(text) {
			lines = append(lines, p.canvas.Wrap(strings.TrimSuffix(line, "\n"), p.window.Width-2*symbolColumn)...)
		}
		return lines
	}
	scene := *p.scene
	scene.Snapshot = p.results.snapshot // a step may quote what its goal withholds
	lines := wrap(scene.Quote(text.text))
	blank := max(len(wrap(text.text)), text.least) - len(lines)
	return append(lines, make([]string, max(blank, 0))...)
}

// drawStep takes rows from the bottom for the step's title and passages. Where they do not fit,
// the longest is cut.
func (p *page) drawStep(bottom func(rows int) image.Rectangle) {
	c := p.canvas
	here := p.state.place
	passages := p.passages()
	wrapped := make([][]string, len(passages))
	rows := 0
	longest := 0
	for i, text := range passages {
		wrapped[i] = p.lines(text)
		rows += len(wrapped[i])
		if len(wrapped[i]) > len(wrapped[longest]) {
			longest = i
		}
	}
	room := max(p.window.Height-controlRows, 4)
	if t := p.state.task; p.state.asking() && t.question != nil {
		room = max(min(room, p.window.Height-controlRows+4-len(t.question.Choices)), 1)
	}
	if lines := wrapped[longest]; rows > room && len(lines) > 1 {
		last := max(len(lines)-(rows-room), 1) - 1
		lines[last] = strings.TrimSpace(strings.Join(lines[last:], " "))
		wrapped[longest] = lines[:last+1]
		rows -= len(lines) - last - 1
	}

	area := indented(bottom(1 + rows))
	title := fmt.Sprintf(" %d/%d  %s ", here.number, len(here.lesson.Steps), here.step().Title)
	c.Write(area.Min.X, area.Min.Y, c.Fit(title, area.Dx()), chart.Style{Bold: true, Reverse: true})
	y := area.Min.Y
	for i, lines := range wrapped {
		for _, line := range lines {
			y++
			c.Write(area.Min.X, y, c.Fit(line, area.Dx()), passages[i].style)
		}
	}
}
