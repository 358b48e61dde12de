package script

import (
	"slices"

	"snapscope/internal/files/setup"
)

// MaxChoices fit a window of 80×24 beside the structure, and are the states of three units.
const MaxChoices = 8

// Task is what a step wants of a student: the answer to a question, or a goal.
type Task struct {
	Choices []string
	Answer  int   // the right choice, from 1
	Ask     Asked // in place of both
	Goal    string
	Why     string // shown once the question is settled or the goal is met

	Hand    bool               // the step starts with the control in hand
	Sliders []*setup.Parameter // the only ones that move; nil if all do
}

// Asked is a result for which the solver gives the choices and the answer.
type Asked string

// The results that can be asked.
const (
	AskPathway       Asked = "pathway"
	AskStaticPathway Asked = "static_pathway"
	AskOrder         Asked = "order"
	AskState         Asked = "state"
)

// Askable lists them.
var Askable = []Asked{AskPathway, AskStaticPathway, AskOrder, AskState}

// Asks reports whether there is a question.
func (t Task) Asks() bool { return t.Ask != "" || len(t.Choices) > 0 }

// Moves reports whether a parameter's slider may be moved.
func (t Task) Moves(p *setup.Parameter) bool {
	return t.Sliders == nil || slices.Contains(t.Sliders, p)
}

// HasTask reports whether anything is wanted of a student, or withheld.
func (t Task) HasTask() bool { return t.Asks() || t.Goal != "" || t.Hand || t.Sliders != nil }
