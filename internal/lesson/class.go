package lesson

import "sync"

// Class is what a presenter and the students share: who is here, which steps are open, and the rounds
// of questions and goals. It is safe for concurrent use.
type Class struct {
	answers *Answers // nil if none are kept

	mu       sync.Mutex
	changed  chan struct{}
	students map[*Student]bool // that are connected
	voters   []*voter          // those who left last stand last
	rounds   []*Round          // oldest first
	recorded map[stepKey]int   // how many rounds of each step were kept for the answers file
	pace     pace
}

// stepKey is a step of a lesson. Each explorer has its own copy of a file's lesson, so the title names it.
type stepKey struct {
	lesson string
	number int
}

func keyOf(l *Lesson, n int) stepKey {
	if !l.Has(n) {
		return stepKey{}
	}
	return stepKey{l.Title, n}
}

// Count is what a presenter knows of a class.
type Count struct {
	Here, Following int
	Result
}

// NewClass returns an empty class, which records its rounds unless answers is nil.
func NewClass(answers *Answers) *Class {
	return &Class{
		answers:  answers,
		changed:  make(chan struct{}),
		students: map[*Student]bool{},
		recorded: map[stepKey]int{},
		pace:     pace{opened: map[stepKey]bool{}},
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

// Count returns the class's standing in a round, which may be nil, and a channel that closes at the next change.
func (c *Class) Count(r *Round) (Count, <-chan struct{}) {
	c.mu.Lock()
	defer c.mu.Unlock()
	count := Count{Result: c.result(r)}
	for s := range c.students {
		if s.voter.replaced {
			continue
		}
		count.Here++
		if s.following {
			count.Following++
		}
	}
	return count, c.changed
}

// Adjourn ends the class, so that the next one begins afresh.
func (c *Class) Adjourn() {
	c.update(func() {
		c.endRounds()
		c.rounds = nil
		c.pace = pace{opened: map[stepKey]bool{}}
		for _, v := range c.voters {
			clear(v.answers)
			v.release()
		}
		c.forgetIdleVoters()
	})
}

// Save appends the rounds that have ended to the answers file. After a failure, which is an
// [*UnsavedError], they are kept for the next try.
func (c *Class) Save() error { return c.answers.save() }
