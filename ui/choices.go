package ui

import (
	"fmt"
	"image"
	"strconv"

	"snapscope/internal/chart"
)

const (
	// choiceIndent is the room for the cursor and the mark of the vote.
	choiceIndent = 4
	// choiceMargin is a row's width beside its label: the frame, the indent and the mark of the answer.
	choiceMargin = 4 + choiceIndent + len(answerMark)
	// leastPictureWidth shows a structure well enough to guess from.
	leastPictureWidth = 28
	// tallestChoice has its label, its bar and a blank row.
	tallestChoice = 3

	answerMark = " (correct)"
)

// showsChoices reports whether the choices stand beside the plots.
func (s state) showsChoices() bool { return s.asking() || s.task.bars }

// drawQuestion puts the choices beside one figure: the waiting structure, or the one that reveals the answer.
func (p *page) drawQuestion(area image.Rectangle) {
	q := p.state.task.question
	width := area.Dx() / 2
	for i := 0; q != nil && i < len(q.Choices); i++ {
		width = max(width, p.canvas.Width(q.Choices[i].Label)+choiceMargin)
	}
	picture := area
	picture.Max.X -= width
	if picture.Dx() >= leastPictureWidth {
		name := p.state.focusedFigure()
		if p.state.asking() {
			name = p.state.waitingFigure()
		}
		p.canvas.DrawStack(picture, p.scene.Plots(name), faint)
		area.Min.X = picture.Max.X
	}
	p.canvas.Frame(area, p.choicesTitle(), warning)
	if q != nil {
		p.drawChoices(image.Rect(area.Min.X+2, area.Min.Y+1, area.Max.X-2, area.Max.Y-1))
	}
}

func (p *page) choicesTitle() string {
	t := p.state.task
	switch {
	case t.round == nil:
		return "Your guess"
	case t.round.Number > 1:
		return fmt.Sprint("The class votes: round ", t.round.Number)
	}
	return "The class votes"
}

func (p *page) drawChoices(area image.Rectangle) {
	choices := p.state.task.question.Choices
	pitch := min(max(area.Dy()/len(choices), 1), tallestChoice)
	shown := min(len(choices), area.Dy())
	first := max(0, p.ballot.cursor-shown+1)
	area.Min.Y += (area.Dy() - pitch*shown + pitch/tallestChoice) / 2
	for i := first; i < first+shown; i++ {
		row := rowOf(area, (i-first)*pitch)
		if !p.leadsRound() {
			p.canvas.offer(button(row, func(m *Model) { m.poll.choose(i) }))
		}
		if p.state.task.bars {
			bar := row.Add(image.Pt(0, 1))
			bar.Min.X += choiceIndent - 2 // its axis comes before the label's first letter
			if pitch == 1 {
				bar = row
				bar.Min.X += row.Dx() * 3 / 5
				row.Max.X = bar.Min.X
			}
			p.drawVotes(bar, i)
		}
		p.drawChoice(row, i)
	}
}

func (p *page) drawChoice(row image.Rectangle, i int) {
	c := p.canvas
	t := p.state.task
	x, y := row.Min.X, row.Min.Y
	votes := p.role != broadcasting && (p.role != presenter || t.round == nil)
	style := chart.Style{}
	suffix := ""
	switch {
	case t.revealed && i == t.question.Answer:
		style = praised
		suffix = answerMark
	case !t.revealed && votes && i == p.ballot.cursor:
		style = highlight
		c.Write(x, y, "▸", style)
	}
	mark := "○"
	if p.ballot.isFor(i) {
		mark = "●"
	}
	c.Write(x+2, y, mark, style)
	label := c.Fit(t.question.Choices[i].Label, row.Dx()-choiceIndent-len(suffix))
	c.Write(x+choiceIndent, y, label+suffix, style)
}

// drawVotes draws a choice's share of all votes, with its number, and that of the round before.
func (p *page) drawVotes(row image.Rectangle, i int) {
	t := p.state.task
	text := strconv.Itoa(t.votes[i])
	width := len(strconv.Itoa(t.votes.Total()))
	if t.earlier.Total() > 0 {
		text += fmt.Sprintf(" (was %d)", t.earlier[i])
		width += len(fmt.Sprintf(" (was %d)", t.earlier.Total()))
	}
	// Texts of one width give the bars one scale.
	bar := chart.Bar{Value: float64(t.votes[i]), Text: fmt.Sprintf("%-*s", width, text), Ink: chart.Muted}
	if t.revealed && i == t.question.Answer {
		bar.Ink = chart.Green
		bar.Bold = true
	}
	p.canvas.DrawBars(row, []chart.Bar{bar}, float64(max(t.votes.Total(), 1)))
}
