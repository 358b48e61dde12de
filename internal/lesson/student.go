package lesson

import "slices"

// Identity is all that tells who a student is. Classmates may share one. It is never recorded.
type Identity string

// Connection tells apart those who are here at once. Sessions that share one have one vote.
type Connection string

// voter holds one person's answers, which outlast the connection.
type voter struct {
	identity   Identity
	connection Connection
	sessions   int
	answers    map[*Round]int // the choice, by [Round.first]; for a goal, 0 if it was met
	returned   bool           // an earlier connection has left these answers

	replaces *voter // the same person, on a connection that has stopped answering
	replaced bool
}

// answer returns the person's latest answer in a round.
func (v *voter) answer(r *Round) (choice int, answered bool) {
	for ; v != nil && !answered; v = v.replaces {
		choice, answered = v.answers[r.first]
	}
	return choice, answered
}

// release lets the voter whom v replaces count again.
func (v *voter) release() {
	if v.replaces != nil {
		v.replaces.replaced = false
		v.replaces = nil
	}
}

// Student is one session's standing in a class. A nil one is in no class, and may do as it likes.
type Student struct {
	class     *Class
	voter     *voter
	following bool
}

// Enter adds a student, who has the answers of the last one of that identity to leave.
func (c *Class) Enter(who Identity, from Connection) *Student {
	s := &Student{class: c}
	c.update(func() {
		s.voter = c.voterFor(who, from)
		s.voter.connection = from
		s.voter.sessions++
		c.students[s] = true
	})
	return s
}

func (c *Class) voterFor(who Identity, from Connection) *voter {
	if v := c.voterOn(who, from); v != nil && (v.sessions > 0 || !v.replaced) {
		return v
	}
	for _, v := range slices.Backward(c.voters) {
		if v.identity == who && v.sessions == 0 && !v.replaced {
			v.returned = true
			return v
		}
	}
	v := &voter{identity: who, answers: map[*Round]int{}}
	c.voters = append(c.voters, v)
	return v
}

func (c *Class) voterOn(who Identity, from Connection) *voter {
	for _, v := range c.voters {
		if v.identity == who && v.connection == from {
			return v
		}
	}
	return nil
}

func (c *Class) forgetIdleVoters() {
	c.voters = slices.DeleteFunc(c.voters, func(v *voter) bool {
		return v.sessions == 0 && len(v.answers) == 0 && v.replaces == nil
	})
}

func (s *Student) update(change func()) {
	if s != nil {
		s.class.update(change)
	}
}

// Leave takes the student away, once. Their answers stay.
func (s *Student) Leave() {
	s.update(func() {
		c := s.class
		delete(c.students, s)
		s.voter.sessions--
		c.voters = append(slices.DeleteFunc(c.voters, func(v *voter) bool { return v == s.voter }), s.voter)
		c.forgetIdleVoters()
	})
}

// Replace takes the student for the one on a silent connection of the same identity, unless either
// is accounted for already.
func (s *Student) Replace(silent Connection) {
	s.update(func() {
		v := s.voter
		old := s.class.voterOn(v.identity, silent)
		if old == nil || old == v || old.replaced || v.sessions == 0 || v.returned || v.replaces != nil || v.replaced {
			return
		}
		v.replaces = old
		old.replaced = true
	})
}

// Distinguish takes back [Student.Replace] for a connection that has answered after all.
func (s *Student) Distinguish(answering Connection) {
	s.update(func() {
		if old := s.voter.replaces; old != nil && old.connection == answering {
			s.voter.release()
		}
	})
}

// Follow says whether the student follows the presenter.
func (s *Student) Follow(following bool) { s.update(func() { s.following = following }) }

// Meet says that the student has met the goal of a round.
func (s *Student) Meet(r *Round) { s.Vote(r, 0) }

// Vote replaces the student's vote, and reports whether the round was still under way.
func (s *Student) Vote(r *Round, choice int) (counted bool) {
	s.update(func() {
		counted = r != nil && r.ending == underWay
		if counted {
			s.voter.answers[r.first] = choice
		}
	})
	return counted
}

// Answer returns the student's vote in a round, which may be nil. A goal is answered by meeting it.
func (s *Student) Answer(r *Round) (choice int, answered bool) {
	if s == nil || r == nil {
		return 0, false
	}
	s.class.mu.Lock()
	defer s.class.mu.Unlock()
	return s.voter.answer(r)
}
