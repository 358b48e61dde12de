package ui

import (
	"errors"
	"fmt"
	"image"

	"snapscope/internal/chart"
	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/formula"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss/forcelaw"
)

// visitorCost bounds the [formula.Program.Cost] of a visitor's formula, and with that the time for
// which a solver keeps the class waiting. The truss's energy costs about 100.
const visitorCost = 600

// previewCost, summed over the units, is as much as can be checked between two keys: a few milliseconds.
// A dearer formula waits for enter.
const previewCost = 10000

// lawFormula is the row that shows a law's formula, and in which another is typed.
type lawFormula struct {
	law, label, text string
	kind             setup.FormulaKind
}

// formulaOf returns nil for a measured law.
func formulaOf(law setup.Law, prefix string) control {
	kind, text, typed := law.Formula()
	return when(typed, lawFormula{law: law.Name, label: prefix + string(kind), text: text, kind: kind})
}

var errNotASlider = errors.New("press enter to type another formula")

func (lawFormula) step(s state, _ int, _ bool) (state, error) { return s, errNotASlider }
func (lawFormula) slide(s state, _ float64) (state, error)    { return s, errNotASlider }

func (f lawFormula) draw(c *canvas, row image.Rectangle, _ state, chosen bool) image.Rectangle {
	style := chart.Style{}
	if chosen {
		style = highlight
	}
	c.Write(row.Min.X+symbolColumn, row.Min.Y, f.label, style)
	text := c.Fit(safetext.Text(f.text), row.Dx()-trackColumn-1)
	end := c.Write(row.Min.X+trackColumn, row.Min.Y, text, style)
	if hint := "enter to change"; chosen && end+2+len(hint) < row.Max.X {
		c.Write(end+2, row.Min.Y, hint, muted)
	}
	return image.Rectangle{}
}

// cost is 0 for a wrong formula, which is refused later for its own reason.
func (f lawFormula) cost(text string) int {
	kind := formula.Force
	if f.kind == setup.EnergyFormula {
		kind = formula.Energy
	}
	program, err := formula.Compile(text, kind)
	if err != nil {
		return 0
	}
	return program.Cost()
}

// open offers the formula for editing. The plots follow each version that makes sense, and
// return to the present one if the last does not, or if the user cancels.
func (f lawFormula) open(d *desk) {
	trial := &draft{keep: func() (setup.Setup, bool) { return d.state.setup, true }}
	d.try(trial, unchanged) // a student stops following now, or the presenter would change the setup under their hands
	before := d.state.setup
	limit := max(visitorCost, f.cost(f.text)) // whatever the lecturer gave can be edited
	with := func(text string) (setup.Setup, error) {
		if d.visitor && f.cost(text) > limit {
			return before, errors.New("it is too much work for a shared server; take a shorter one, or run snapscope yourself")
		}
		return before.WithFormula(f.law, text)
	}
	p := newPrompt(f.label, "in y, delta and the law's parameters", nil)
	p.words = true
	p.offer(f.text, forcelaw.MaxLength+1) // one more, so that a longer paste is refused and not cut
	p.preview = func(text string) error {
		if f.cost(text)*before.Units() > previewCost {
			return nil
		}
		next, err := with(text)
		if err == nil {
			d.try(trial, to(next))
		}
		return err
	}
	p.cancel = d.discardDraft
	p.accept = func(text string) error {
		next, err := with(text)
		if err == nil {
			d.set(to(next))
			return nil
		}
		if fault, hasPlace := errors.AsType[*forcelaw.FormulaError](err); hasPlace {
			p.moveTo(fault.Column - 1)
		}
		return fmt.Errorf("the formula stays as it was: %w", err)
	}
	d.overlay = p
}
