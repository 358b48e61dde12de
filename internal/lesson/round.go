package lesson

import (
	"slices"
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

// Result is how a class has done in a round.
type Result struct {
	Votes    Votes
	Met      int
	Revealed bool
}

// Round is one vote on a question, or one attempt of a class at a goal. It outlasts a turn of the page.
type Round struct {
	Number  int   // among those of its step, from 1
	Earlier Votes // of the round before, if the presenter asked for another vote

	key      stepKey
	step     script.Step
	question *Question // nil for a goal
	first    *Round    // whose answers it goes on with; itself, unless it continues one that was left

	// Guarded by the class:
	ending  ending
	final   Result // once it has ended
	carried Result // what the round that it continues has recorded
}

// ending is how a round has ended.
type ending uint8

const (
	underWay ending = iota
	left            // the presenter went on without a reveal
	repeated        // for another vote
	revealed
)

// Open returns the round of step n: a vote if there is a question, and otherwise an attempt at its goal.
// A step that the class has been to has its answers still.
func (c *Class) Open(l *Lesson, n int, q *Question) *Round {
	c.mu.Lock()
	defer c.mu.Unlock()
	key := keyOf(l, n)
	r := &Round{Number: c.recorded[key] + 1, key: key, step: l.Step(n), question: q}
	r.first = r
	if i := slices.IndexFunc(c.rounds, func(other *Round) bool { return other.key == key }); i >= 0 {
		switch last := c.rounds[i]; last.ending {
		case underWay, revealed:
			return last
		case repeated:
			r.Earlier = last.final.Votes
		case left:
			r.Earlier = last.Earlier
			r.first = last.first
			r.carried = last.final
		}
		c.rounds = slices.Delete(c.rounds, i, i+1)
	}
	c.rounds = append(c.rounds, r)
	return r
}

func (c *Class) result(r *Round) (result Result) {
	if r == nil {
		return result
	}
	if r.ending != underWay {
		return r.final
	}
	for _, v := range c.voters {
		switch choice, answered := v.answer(r); {
		case !answered || v.replaced:
		case r.question == nil:
			result.Met++
		default:
			result.Votes[choice]++
		}
	}
	return result
}

// end closes a round, and keeps it for the next [Class.Save] unless all of it was kept before.
func (c *Class) end(r *Round, how ending) {
	if r.ending == underWay {
		r.final = c.result(r)
		unanswered := how == left && r.question != nil && r.final == Result{}
		known := r.first != r && r.final == r.carried
		if !unanswered && !known {
			c.recorded[r.key]++
			c.answers.add(time.Now(), r)
		}
	}
	r.ending = how
	r.final.Revealed = how == revealed
}

// Reveal ends a vote, and returns its result.
func (c *Class) Reveal(r *Round) (votes Votes) {
	c.update(func() {
		c.end(r, revealed)
		votes = r.final.Votes
	})
	return votes
}

// Repeat ends a vote, so that [Class.Open] begins a new one.
func (c *Class) Repeat(r *Round) { c.update(func() { c.end(r, repeated) }) }

// EndIfPassed ends a round, unless the presenter is back at its step or is yet to come to it.
func (c *Class) EndIfPassed(r *Round) {
	c.update(func() {
		at := c.pace.at.key()
		if r.ending == underWay && (at.lesson != r.key.lesson || at.number > r.key.number) {
			c.end(r, left)
		}
	})
}

// End ends the rounds that are under way.
func (c *Class) End() { c.update(c.endRounds) }

func (c *Class) endRounds() {
	for _, r := range c.rounds {
		if r.ending == underWay {
			c.end(r, left)
		}
	}
}
