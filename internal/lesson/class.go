package lesson

import (
	"sync"
	"time"

	"snapscope/internal/lesson/script"
)

// MaxChoices is the most that a question has.
const MaxChoices = script.MaxChoices

// Votes holds how many took each choice.
type Votes [MaxChoices]int

// Total returns how many have voted.
func (v Votes) Total() (sum int) {
	for _, n := range v {
		sum += n
	}
	return sum
}

// Count is what a presenter knows of a class.
type Count struct {
	Here, Following, Met int
	Votes                Votes
}

// Round is one vote on a question, or one attempt of a class at a goal.
type Round struct {
	Number   int // of the step's votes, from 1
	step     stepKey
	question *Question // nil for a goal
	final    *Votes    // once it is closed; guarded by the class
}

// stepKey is a step of a lesson.
type stepKey struct {
	lesson *Lesson
	number int
}

// Class counts the students who are connected. Each has one standing, which is replaced whole and
// leaves with them, so nobody is counted twice. It is safe for concurrent use.
type Class struct {
	answers *Answers // nil if none are kept

	mu       sync.Mutex
	students map[*Student]bool
	rounds   map[stepKey]int // that are closed
	latest   *Round
	changed  chan struct{}
}

// Student is one session's standing in a class. Its methods do nothing if it is nil.
type Student struct {
	class      *Class
	connection Connection

	following bool
	met       *Round
	voted     *Round
	choice    int
}

// Connection tells apart those who may vote. Sessions that share one have one vote.
type Connection string

// NewClass returns an empty class, which records its votes unless answers is nil.
func NewClass(answers *Answers) *Class {
	return &Class{
		answers:  answers,
		students: map[*Student]bool{},
		rounds:   map[stepKey]int{},
		changed:  make(chan struct{}),
	}
}

// update makes a change, and wakes those who wait for one.
func (c *Class) update(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
	close(c.changed)
	c.changed = make(chan struct{})
}

// Enter adds a student.
func (c *Class) Enter(from Connection) *Student {
	s := &Student{class: c, connection: from}
	c.update(func() { c.students[s] = true })
	return s
}

func (s *Student) update(change func()) {
	if s != nil {
		s.class.update(change)
	}
}

// Leave takes the student away, with any vote in a round that is still open.
func (s *Student) Leave() { s.update(func() { delete(s.class.students, s) }) }

// Follow says whether the student follows the presenter.
func (s *Student) Follow(following bool) { s.update(func() { s.following = following }) }

// Meet says that the student has met the goal of a round.
func (s *Student) Meet(r *Round) { s.update(func() { s.met = r }) }

// Vote replaces the connection's vote, and reports whether the round was still open.
func (s *Student) Vote(r *Round, choice int) (counted bool) {
	s.update(func() {
		if r == nil || r.final != nil {
			return
		}
		for other := range s.class.students {
			if other.connection == s.connection {
				other.voted = nil
			}
		}
		s.voted = r
		s.choice = choice
		counted = true
	})
	return counted
}

// Open begins a round of step n: a vote if there is a question, and otherwise an attempt at its goal.
func (c *Class) Open(l *Lesson, n int, q *Question) *Round {
	c.mu.Lock()
	defer c.mu.Unlock()
	step := stepKey{l, n}
	c.latest = &Round{Number: c.rounds[step] + 1, step: step, question: q}
	return c.latest
}

// Count returns the class's standing in a round, which may be nil, and a channel that closes at the next change.
func (c *Class) Count(r *Round) (Count, <-chan struct{}) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.count(r), c.changed
}

func (c *Class) count(r *Round) Count {
	count := Count{Here: len(c.students)}
	for s := range c.students {
		if s.following {
			count.Following++
		}
		if r != nil && s.met == r {
			count.Met++
		}
		if r != nil && s.voted == r {
			count.Votes[s.choice]++
		}
	}
	if r != nil && r.final != nil {
		count.Votes = *r.final
	}
	return count
}

// Close ends a vote and returns its result, which the next [Class.Save] writes. It does so only once.
func (c *Class) Close(r *Round) Votes {
	c.mu.Lock()
	defer c.mu.Unlock()
	if r.final == nil {
		r.final = new(c.count(r).Votes)
		c.rounds[r.step]++
		c.answers.add(time.Now(), r)
	}
	return *r.final
}

// End closes a vote that is still under way, so that it is not lost when all leave.
func (c *Class) End() {
	c.mu.Lock()
	r := c.latest
	cast := c.count(r).Votes.Total()
	c.mu.Unlock()
	if cast > 0 {
		c.Close(r)
	}
}

// Save appends the closed rounds to the answers file. After a failure, which is an
// [*UnsavedError], they are kept for the next try.
func (c *Class) Save() error { return c.answers.save() }
