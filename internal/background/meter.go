package background

// meter turns the progress within each step of a job into a share of the whole, in which the steps count alike.
type meter struct {
	tell        func(share float64) // nil if nobody asks
	done, steps int
}

// report takes the share of the current step that is done.
func (m *meter) report(share float64) {
	if m.tell != nil {
		m.tell((float64(m.done) + share) / float64(m.steps))
	}
}
