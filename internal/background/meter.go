package background

// meter turns the progress within each step of a job into a share of the whole. Steps count alike,
// and the urgent ones only if there are no others.
type meter struct {
	tell         func(share float64) // nil if nobody asks
	from         stage               // the first that counts
	begun, total int
}

func (m *meter) plan(j *job) {
	if m.tell == nil {
		return
	}
	for at := range j.due(stageMotion, stages) {
		if at > stageQuick && m.from <= stageQuick {
			m.total = 0
		}
		if m.total == 0 {
			m.from = at
		}
		m.total++
	}
}

func (m *meter) begin(at stage) {
	if m.total > 0 && at >= m.from {
		m.begun++
		m.report(0)
	}
}

// report takes the share of the current step that is done.
func (m *meter) report(share float64) {
	if m.begun > 0 {
		m.tell((float64(m.begun-1) + share) / float64(m.total))
	}
}
