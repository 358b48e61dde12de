package sheet

import "iter"

// batches yields lines some hundreds at a time, since pulling costs more than reading one.
func batches(lines iter.Seq2[line, error]) iter.Seq2[[]line, error] {
	const size = 256
	return func(yield func([]line, error) bool) {
		batch := make([]line, 0, size)
		for l, err := range lines {
			if err != nil {
				yield(batch, err)
				return
			}
			batch = append(batch, l)
			if len(batch) < size {
				continue
			}
			if !yield(batch, nil) {
				return
			}
			batch = batch[:0]
		}
		yield(batch, nil)
	}
}

// lookahead shows the lines that have not been taken yet.
type lookahead struct {
	next   func() ([]line, error, bool)
	buffer []line
	taken  int   // of the buffer
	err    error // that ended the lines
}

// at returns a line ahead, counted from 0. Past the end it has the number 0.
func (a *lookahead) at(i int) line {
	for a.taken+i >= len(a.buffer) {
		batch, err, more := a.next()
		if !more {
			return line{}
		}
		a.err = err
		a.buffer = append(append(a.buffer[:0], a.buffer[a.taken:]...), batch...)
		a.taken = 0
	}
	return a.buffer[a.taken+i]
}

func (a *lookahead) drop(lines int) { a.taken += lines }
