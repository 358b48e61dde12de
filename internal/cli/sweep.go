package cli

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"snapscope/internal/setup"
)

const (
	maxJobs  = 1024
	maxChunk = 16 // points handed to a worker at once
)

// study is a command that gives one record for each set of parameters.
type study struct {
	inputs    []*setup.Parameter
	criterion bool // the results depend on it
	// compute appends the results. It appends the same fields, empty, when it fails.
	compute func(context.Context, setup.Setup, *record) error
	// describe lays one record out for people.
	describe func(setup.Setup, record, *report)

	grid   setup.Grid
	jobs   int
	format format
}

func formatFlag(cmd *cobra.Command, to *format) {
	*to = tableFormat
	choiceFlag(cmd, to, "format", "output", formats)
}

func (a *app) attach(cmd *cobra.Command, s *study) *cobra.Command {
	formatFlag(cmd, &s.format)
	cmd.Flags().Var(flagValue{"NAME=FROM:TO:N[:log]", func(text string) error {
		sweep, err := setup.ParseSweep(text)
		if err == nil && !slices.Contains(s.inputs, sweep.Parameter) {
			err = fmt.Errorf("%s does not depend on %s", cmd.Name(), sweep.Parameter.Name)
		}
		if err == nil {
			s.grid, err = s.grid.With(sweep)
		}
		return err
	}}, "vary", "sweep a parameter; repeat it for a grid")
	var names []string
	for _, p := range s.inputs {
		names = append(names, p.Name+"=")
	}
	complete(cmd, "vary", cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoSpace|cobra.ShellCompDirectiveNoFileComp))
	s.jobs = runtime.GOMAXPROCS(0)
	countFlag(cmd, &s.jobs, "jobs", "workers for a sweep (default: one for each core)", maxJobs)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if len(s.grid) > 0 {
			return failed(a.sweep(cmd.Context(), s))
		}
		r, err := s.record(cmd.Context(), a.setup, nil)
		if err != nil {
			return failed(err)
		}
		if s.format != tableFormat {
			return a.writeRecords(s.format, []record{r})
		}
		text := a.newReport()
		s.describe(a.setup, r, text)
		return text.writeTo(a.Stdout)
	}
	return cmd
}

// record computes one point, reusing the memory of an earlier record.
func (s *study) record(ctx context.Context, at setup.Setup, r record) (record, error) {
	r = r[:0]
	for _, p := range s.inputs {
		r.number(p.Name, p.Get(at.Release), true)
		r[len(r)-1].fixed = !slices.ContainsFunc(s.grid, func(v setup.Sweep) bool { return v.Parameter == p })
	}
	r.text("potential", string(at.Potential))
	if s.criterion {
		r.text("criterion", string(at.Criterion))
	}
	for i := len(s.inputs); i < len(r); i++ {
		r[i].fixed = true
	}
	err := s.compute(ctx, at, &r)
	return r, err
}

// chunk is a run of points and, once a worker has done them, their lines.
type chunk struct {
	from, to int
	lines    chan []byte
}

func (s *study) encode(ctx context.Context, base setup.Setup, c chunk) (lines []byte) {
	var r record
	for i := c.from; i < c.to && ctx.Err() == nil; i++ {
		var err error
		cause := ""
		if r, err = s.record(ctx, s.grid.At(base, i), r); err != nil {
			cause = explain(err)
		}
		if r.text("error", cause); i == 0 {
			lines = s.format.header(lines, r)
		}
		lines = s.format.line(lines, r)
	}
	return lines
}

// sweep streams the grid's records in order. Only a few chunks for each worker are
// ever under way, so memory does not grow with the grid.
func (a *app) sweep(ctx context.Context, s *study) error {
	// The live heap is small, and collecting it often would take a core from the workers.
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	n := s.grid.Len()
	size := min(max(n/(16*s.jobs), 1), maxChunk)
	work, inOrder := make(chan chunk, 8*s.jobs), make(chan chunk, 8*s.jobs)
	go func() {
		defer close(work)
		defer close(inOrder)
		for from := 0; from < n; from += size {
			c := chunk{from, min(from+size, n), make(chan []byte, 1)}
			select {
			case inOrder <- c:
				work <- c
			case <-ctx.Done():
				return
			}
		}
	}()
	for range s.jobs {
		go func() {
			for c := range work {
				c.lines <- s.encode(ctx, a.setup, c)
			}
		}()
	}

	bar := progressBar{total: n, due: time.Now().Add(barInterval), shared: isTerminal(a.Stdout)}
	if isTerminal(a.Stderr) {
		bar.terminal = a.Stderr
	}
	defer bar.erase()
	for c := range inOrder {
		lines := <-c.lines
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := bar.write(a.Stdout, lines, c.to); err != nil {
			return err
		}
	}
	return ctx.Err()
}

const barInterval = 100 * time.Millisecond

type progressBar struct {
	terminal io.Writer // nil for no bar
	shared   bool      // the records go to the same screen
	total    int
	due      time.Time
	showing  bool
}

// write passes lines on, and shows that done points are finished.
func (b *progressBar) write(out io.Writer, lines []byte, done int) error {
	redraw := b.shared && b.showing
	if redraw {
		b.erase()
	}
	_, err := out.Write(lines)
	if now := time.Now(); b.terminal != nil && (redraw || now.After(b.due)) {
		const width = 30
		filled := width * done / b.total
		fmt.Fprintf(b.terminal, "\r[%s%s] %3d%%  %d of %d", strings.Repeat("#", filled), strings.Repeat("-", width-filled), 100*done/b.total, done, b.total)
		b.showing, b.due = true, now.Add(barInterval)
	}
	return err
}

func (b *progressBar) erase() {
	if b.showing {
		fmt.Fprint(b.terminal, "\r\x1b[K")
		b.showing = false
	}
}
