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
	// leastPictureRows show a motion, within a frame.
	leastPictureRows = 5
	// leastBarWidth has room for a bar and its count.
	leastBarWidth = 12
	// tallestChoice has its label, its bar and a blank row.
	tallestChoice = 3

	answerMark = " (correct)"
)

// showsChoices reports whether the choices stand beside the plots.
func (s state) showsChoices() bool { return s.asking() || s.task.bars }

// revealsInLittleRoom reports whether the sliders and the read-outs give way to an answer and its
// motion. They are back once the user turns to them.
func (p *page) revealsInLittleRoom() bool {
	s := p.state
	small := p.window.Width < fullWidth || p.window.Height < fullHeight
	return small && s.task.revealed && s.setup == s.home && !s.sliders.geometry && !s.live
}

// widestLabel returns 0 for a question that is yet to be posed.
func (p *page) widestLabel() (width int) {
	if q := p.state.task.question; q != nil {
		for _, choice := range q.Choices {
			width = max(width, p.canvas.Width(choice.Label))
		}
	}
	return width
}

// drawQuestion puts the choices beside one figure: the waiting structure, or the one that reveals the answer.
// In a narrow window they go under it, and they always come first.
func (p *page) drawQuestion(area image.Rectangle) {
	q := p.state.task.question
	rows := 0
	if q != nil {
		rows = len(q.Choices)
	}
	picture := area
	picture.Max.X -= max(area.Dx()/2, p.widestLabel()+choiceMargin)
	if picture.Dx() >= leastPictureWidth && area.Dy() >= rows+2 {
		p.drawQuestionFigure(picture)
		area.Min.X = picture.Max.X
		p.canvas.Frame(area, p.choicesTitle(), warning)
		if q != nil {
			p.drawChoices(image.Rect(area.Min.X+2, area.Min.Y+1, area.Max.X-2, area.Max.Y-1))
		}
		return
	}
	picture = area
	picture.Max.Y -= 1 + rows
	if picture.Dy() >= leastPictureRows {
		p.drawQuestionFigure(picture)
		area.Min.Y = picture.Max.Y
	}
	area = indented(area)
	if area.Dy() != rows { // or the title would cost a choice
		p.canvas.Write(area.Min.X, area.Min.Y, p.choicesTitle(), warning)
		area.Min.Y++
	}
	p.drawChoices(area)
}

func (p *page) drawQuestionFigure(area image.Rectangle) {
	name := p.state.focusedFigure()
	if p.state.asking() {
		name = p.state.waitingFigure()
	}
	p.canvas.DrawStack(area, p.scene.Plots(name), faint)
}

func (p *page) choicesTitle() string {
	t := p.state.task
	switch {
	case t.round == nil && p.closed:
		return "Wait for the presenter"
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
				// A bar's text takes up to half of it.
				least := max(leastBarWidth, 2*p.countWidth())
				bar.Min.X += max(min(choiceIndent+p.widestLabel()+len(answerMark), row.Dx()-least), row.Dx()/2)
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
	votes := p.role != broadcasting && (p.role != presenter || t.round == nil) && (!p.closed || t.round != nil)
	style := chart.Style{}
	suffix := ""
	switch {
	case t.revealed && i == t.question.Answer:
		style = praised
		suffix = answerMark
		if choiceIndent+c.Width(t.question.Choices[i].Label+suffix) > row.Dx() {
			suffix = ""
			c.Write(x, y, "→", style)
		}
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

// countText gives a number of votes, with that of the round before if there was one.
func (t taskProgress) countText(now, earlier int) string {
	if t.round.Earlier.Total() == 0 {
		return strconv.Itoa(now)
	}
	return fmt.Sprintf("%d (was %d)", now, earlier)
}

// countWidth is that of every choice's count, which gives the bars one scale.
func (p *page) countWidth() int {
	t := p.state.task
	return len(t.countText(t.votes.Total(), t.round.Earlier.Total()))
}

// drawVotes draws a choice's share of all votes, with its count.
func (p *page) drawVotes(row image.Rectangle, i int) {
	t := p.state.task
	text := fmt.Sprintf("%-*s", p.countWidth(), t.countText(t.votes[i], t.round.Earlier[i]))
	bar := chart.Bar{Value: float64(t.votes[i]), Text: text, Ink: chart.Muted}
	if t.revealed && i == t.question.Answer {
		bar.Ink = chart.Green
		bar.Bold = true
	}
	p.canvas.DrawBars(row, []chart.Bar{bar}, float64(max(t.votes.Total(), 1)))
}
