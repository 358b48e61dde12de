package lesson

import (
	"slices"

	"snapscope/internal/lesson/script"
)

// pace is how far a presenter has taken a class.
type pace struct {
	led    bool // a presenter is here, or is expected back
	at     Position
	opened map[stepKey]bool // the steps that the class has seen, with the answers to their questions
}

// Position is where a presenter is.
type Position struct {
	Lesson  *Lesson // nil outside any
	Step    int
	Shown   bool // the class sees it
	Pending bool // its question is open, or the students work on its goal
}

func (p Position) key() stepKey { return keyOf(p.Lesson, p.Step) }

// Lead says whether a presenter sets the pace. Without one, every step is open.
func (c *Class) Lead(led bool) { c.update(func() { c.pace.led = led }) }

// Move says where the presenter is now.
func (c *Class) Move(to Position) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.pace.at = to
	if to.Shown {
		c.pace.opened[to.key()] = !to.Pending
	}
}

// MayOpen reports whether the student may have step n, with its answer. Any step may give away another's
// answer, so a lesson that asks anything is open only as far as the class has seen it.
func (s *Student) MayOpen(l *Lesson, n int) bool {
	if s == nil {
		return true
	}
	s.class.mu.Lock()
	defer s.class.mu.Unlock()
	pace := s.class.pace
	sets := func(step script.Step) bool { return step.Asks() || step.Goal != "" }
	return !pace.led || pace.opened[keyOf(l, n)] || !slices.ContainsFunc(l.Steps, sets)
}

// IsHeldAt reports whether the presenter has the class on the question or the goal of step n.
func (s *Student) IsHeldAt(l *Lesson, n int) bool {
	if s == nil {
		return false
	}
	s.class.mu.Lock()
	defer s.class.mu.Unlock()
	pace := s.class.pace
	return pace.led && pace.at.Pending && pace.at.key() == keyOf(l, n)
}
