// Package lesson gives the steps of a setup file their meaning: it poses their questions, judges
// their goals, and counts what a class answers. It also holds the built-in lessons.
package lesson

import (
	"embed"
	"sync"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/internal/lesson/script"
)

// Lesson is a list of steps, which are counted from 1. It never changes.
type Lesson struct {
	Title string
	Steps []script.Step
	Base  setup.Setup // of the steps that name no preset
	lines script.Lines
}

// Has reports whether there is a step n. A nil lesson has none.
func (l *Lesson) Has(n int) bool { return l != nil && n >= 1 && n <= len(l.Steps) }

// Step returns an empty step outside the lesson.
func (l *Lesson) Step(n int) script.Step {
	if !l.Has(n) {
		return script.Step{}
	}
	return l.Steps[n-1]
}

// Setup returns the parameters with which step n opens.
func (l *Lesson) Setup(n int) setup.Setup { return l.Step(n).Setup(l.Base) }

// Name identifies a built-in lesson.
type Name string

// The built-in lessons.
const (
	Tour   Name = "tour"
	Paper  Name = "paper"
	Arches Name = "arches"
)

// Names lists them.
var Names = []Name{Tour, Paper, Arches}

var titles = map[Name]string{Tour: "The tour", Paper: "For readers of the paper", Arches: "Real arches"}

//go:embed *.toml
var files embed.FS

var builtIn = sync.OnceValue(func() map[Name]*Lesson {
	lessons := map[Name]*Lesson{}
	for _, name := range Names {
		text, _ := files.ReadFile(string(name) + ".toml")
		file, err := setupfile.Parse(string(text))
		if err != nil {
			panic("lesson: " + string(name) + ".toml, " + err.Error())
		}
		lessons[name] = &Lesson{Title: titles[name], Steps: file.Steps, Base: setup.Default(setup.Paper)}
	}
	return lessons
})

// BuiltIn returns one of the lessons of [Names].
func BuiltIn(name Name) *Lesson { return builtIn()[name] }

// Of returns a file's own lesson, or nil if it has no steps.
func Of(file setupfile.File, base setup.Setup) *Lesson {
	if len(file.Steps) == 0 {
		return nil
	}
	return &Lesson{Title: "This file's lesson", Steps: file.Steps, Base: base, lines: file.StepLines}
}
