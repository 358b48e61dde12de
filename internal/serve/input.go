package serve

import (
	"context"
	"io"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"
)

// maxInput bounds what an endless paste can make the key decoder hold.
const maxInput = 8 << 20

// feed decodes a visitor's keys for the program. Bubble Tea's own reader would
// block for ever, holding the session's memory, on keys that arrive as it quits.
func (v *visit) feed(ctx context.Context, program *tea.Program, in *input) {
	decoder, events := uv.NewTerminalReader(in, v.env["TERM"]), make(chan uv.Event)
	v.spawn(func() {
		defer close(events)
		_ = decoder.StreamEvents(ctx, events) // the session outlives its input, as far as the idle limit
	})
	v.spawn(func() {
		for event := range events {
			program.Send(event)
		}
	})
}

// input is a visitor's keyboard.
type input struct {
	from     io.Reader
	left     int
	touch    func()
	overflow func(error)
}

func (in *input) Read(p []byte) (int, error) {
	n, err := in.from.Read(p)
	if n > 0 {
		in.touch()
	}
	if in.left -= n; in.left < 0 {
		in.overflow(ending("Closed: this session sent far more than a keyboard can."))
		return 0, io.EOF
	}
	return n, err
}
