package classroom

import (
	"bytes"
	"sync"
	"time"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"
)

// maxInput is far more than a day's typing and dragging.
const maxInput = 8 << 20

// keyboard passes a visitor's keys to the program.
type keyboard struct {
	touch    func()        // is called on any input
	overflow func(error)   // is called after maxInput
	answered chan struct{} // is closed when the terminal has told its background colour
}

// feed stands in for Bubble Tea's reader, which gives up on a sequence after 50 ms, and
// would block for ever on keys that arrive as the program quits.
func (v *visit) feed(program *tea.Program, k keyboard) {
	chunks := make(chan []byte)
	v.spawn(func() {
		defer close(chunks) // the session outlives its input, as far as the idle limit
		buffer := make([]byte, 1024)
		for total := 0; total <= maxInput; {
			n, err := v.channel.Read(buffer)
			if err != nil {
				return
			}
			total += n
			k.touch()
			chunks <- bytes.Clone(buffer[:n])
		}
		k.overflow(ending("Closed: this session sent far more than a keyboard can."))
	})
	v.spawn(func() {
		var d decoder
		answer := sync.OnceFunc(func() { close(k.answered) })
		for open := true; open; {
			var (
				chunk   []byte
				events  []uv.Event
				timeout <-chan time.Time
			)
			if wait := d.patience(); wait > 0 {
				timeout = time.After(wait)
			}
			select {
			case chunk, open = <-chunks:
				events = d.add(chunk)
			case <-timeout:
				events = d.timeOut()
			}
			for _, event := range events {
				if _, ok := event.(uv.BackgroundColorEvent); ok {
					answer()
				}
				program.Send(event)
			}
		}
	})
}
