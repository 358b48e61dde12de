// Package console is a terminal emulator with a program in it, for tests,
// benchmarks and the pictures in the manual.
package console

import (
	"errors"
	"fmt"
	"image/color"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// Patience is how long a wait lasts before it fails. It guards against a hang and measures nothing.
const Patience = 60 * time.Second

// Keys that have no character.
const (
	Up    = "\x1b[A"
	Down  = "\x1b[B"
	Right = "\x1b[C"
	Left  = "\x1b[D"
	Enter = "\r"
)

// Console shows what a program writes, and types to it.
type Console struct {
	keyboard io.Writer
	typing   sync.Mutex
	ended    chan struct{}

	mu       sync.Mutex
	emulator *vt.Emulator
	raw      []byte
	last     time.Time
	changed  chan struct{}
}

// Options describes a terminal.
type Options struct {
	Width, Height int
	Light         bool
	Dir           string // in which a local program runs
	Mute          bool   // it answers no query
}

// Attach returns a console on a connection, which it reads until that ends.
func Attach(from io.Reader, keyboard io.Writer, o Options) *Console {
	c := &Console{
		keyboard: keyboard, emulator: vt.NewEmulator(o.Width, o.Height),
		ended: make(chan struct{}), changed: make(chan struct{}), last: time.Now(),
	}
	if o.Light {
		c.emulator.SetDefaultBackgroundColor(color.White)
		c.emulator.SetBackgroundColor(color.White)
	}
	go func() {
		if !o.Mute {
			_, _ = io.Copy(writerFunc(c.send), c.emulator)
		}
		_, _ = io.Copy(io.Discard, c.emulator)
	}()
	go func() {
		defer close(c.ended)
		_, _ = io.Copy(writerFunc(c.show), from)
		if replies, ok := c.emulator.InputPipe().(io.Closer); ok {
			_ = replies.Close()
		}
	}()
	return c
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func (c *Console) show(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.raw, c.last = append(c.raw, p...), time.Now()
	close(c.changed)
	c.changed = make(chan struct{})
	return c.emulator.Write(p)
}

// Type sends keys.
func (c *Console) Type(keys string) { _, _ = c.send([]byte(keys)) } // a failure shows in the next wait

func (c *Console) send(p []byte) (int, error) {
	c.typing.Lock()
	defer c.typing.Unlock()
	return c.keyboard.Write(p)
}

// Screen returns the text on screen.
func (c *Console) Screen() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.emulator.String()
}

// Arrival returns when the last bytes arrived.
func (c *Console) Arrival() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.last
}

// Raw returns every byte received.
func (c *Console) Raw() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return string(c.raw)
}

// Cells calls visit for each cell on screen.
func (c *Console) Cells(visit func(x, y int, cell *uv.Cell)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for y := range c.emulator.Height() {
		for x := range c.emulator.Width() {
			if cell := c.emulator.CellAt(x, y); cell != nil {
				visit(x, y, cell)
			}
		}
	}
}

// Restored reports whether the program has left the alternate screen.
func (c *Console) Restored() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return !c.emulator.IsAltScreen()
}

// Until waits for the screen to meet a condition.
func (c *Console) Until(condition func(screen string) bool) error {
	deadline := time.After(Patience)
	for {
		c.mu.Lock()
		screen, changed := c.emulator.String(), c.changed
		c.mu.Unlock()
		if condition(screen) {
			return nil
		}
		select {
		case <-changed:
			continue
		case <-c.ended:
		case <-deadline:
		}
		if screen = c.Screen(); !condition(screen) {
			return errors.New("the screen stayed:\n" + screen)
		}
	}
}

// Await waits until the screen holds all the texts. Runs of white space count as one space.
func (c *Console) Await(texts ...string) error {
	err := c.Until(func(screen string) bool {
		screen = strings.Join(strings.Fields(screen), " ")
		return !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(screen, text) })
	})
	if err != nil {
		return fmt.Errorf("waiting for %q, %w", texts, err)
	}
	return nil
}

// Settle waits until nothing has arrived for the given time.
func (c *Console) Settle(quiet time.Duration) {
	for start := time.Now(); time.Since(start) < Patience; {
		time.Sleep(quiet / 4)
		if time.Since(c.Arrival()) > quiet && time.Since(start) > quiet {
			return
		}
	}
}

// Process is a program on a pseudo-terminal.
type Process struct {
	*Console
	Cmd *exec.Cmd
	pty *os.File
}

// Start runs cmd on a new pseudo-terminal.
func Start(cmd *exec.Cmd, o Options) (*Process, error) {
	f, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: uint16(o.Width), Rows: uint16(o.Height)})
	if err != nil {
		return nil, err
	}
	return &Process{Console: Attach(f, f, o), Cmd: cmd, pty: f}, nil
}

// Resize changes the window. The emulator follows only to sizes that it can hold.
func (p *Process) Resize(width, height int) error {
	p.mu.Lock()
	p.emulator.Resize(min(max(width, 80), 500), min(max(height, 24), 150))
	p.mu.Unlock()
	return pty.Setsize(p.pty, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)})
}

// Wait waits for the program to end, and kills it if it hangs.
func (p *Process) Wait() error {
	defer time.AfterFunc(Patience, func() { _ = p.Cmd.Process.Kill() }).Stop()
	err := p.Cmd.Wait()
	<-p.ended
	return errors.Join(err, p.pty.Close())
}

// Kill ends the program if it is still running.
func (p *Process) Kill() {
	if p.Cmd.Process.Kill() == nil {
		_ = p.Wait()
	}
}
