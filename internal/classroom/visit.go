package classroom

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"
	"golang.org/x/crypto/ssh"

	"snapscope/internal/terminal/safetext"
	"snapscope/ui"
)

const (
	onlyExplorer  = "This server offers the snapscope explorer and nothing else."
	needsTerminal = "snapscope needs a terminal: connect with ssh -t, and give no command."
	shuttingDown  = "The server is shutting down."
	// partingTime is how long a client may take to accept the last bytes of its session.
	partingTime = 5 * time.Second
	// answerTime is how long after the start a terminal may still tell its background colour.
	answerTime = time.Second
)

// terminalVariables are those of a client's environment that describe its terminal.
var terminalVariables = []string{"TERM", "COLORTERM", "COLORFGBG", "NO_COLOR", "LANG", "LC_ALL", "LC_CTYPE"}

// visit is one session.
type visit struct {
	*server
	log       *slog.Logger
	presenter bool
	conn      *connection
	login     *ssh.ServerConn

	channel  ssh.Channel
	requests <-chan *ssh.Request
	env      map[string]string
	window   *ui.Window // nil without a terminal
}

// The payloads of RFC 4254, §6.
type (
	ptyRequest struct {
		Term                         string
		Columns, Rows, Width, Height uint32
		Modes                        string
	}
	windowChange struct{ Columns, Rows, Width, Height uint32 }
	envRequest   struct{ Name, Value string }
	exitStatus   struct{ Status uint32 }
)

// window keeps a size within an int of any width. The explorer uses less still.
func window(columns, rows uint32) *ui.Window {
	return &ui.Window{Width: int(min(columns, 1000)), Height: int(min(rows, 1000))}
}

func (v *visit) run(ctx context.Context, request ssh.NewChannel) {
	var err error
	v.channel, v.requests, err = request.Accept()
	if err != nil {
		return
	}
	defer func() { _ = v.channel.Close() }()
	v.env = map[string]string{}

	refusal := v.negotiate(ctx)
	if refusal == "" && !v.presenter && !take(v.seats) {
		refusal = v.fullMessage()
	}
	if refusal != "" {
		v.log.Info("refused", "cause", refusal)
		go ssh.DiscardRequests(v.requests)
		v.part(func() { fmt.Fprint(v.channel.Stderr(), refusal, "\r\n") }, 1)
		return
	}
	if !v.presenter {
		defer func() { <-v.seats }()
	}
	v.conn.explorers.Add(1)
	defer v.conn.explorers.Add(-1)
	v.log.Info("joined", "presenter", v.presenter, "sessions", len(v.seats))
	v.explore(ctx)
}

// negotiate reads requests up to the one that starts the session, and returns why it cannot, if so.
func (v *visit) negotiate(ctx context.Context) (refusal string) {
	timeout := time.After(v.HandshakeTimeout)
	for {
		select {
		case <-ctx.Done():
			return shuttingDown
		case <-timeout:
			return fmt.Sprintf("The session did not start within %s.", Brief(v.HandshakeTimeout))
		case r, open := <-v.requests:
			if !open {
				return "The client left."
			}
			starts := r.Type == "shell" || r.Type == "exec"
			_ = r.Reply(starts || v.note(r), nil)
			switch {
			case r.Type == "exec" || r.Type == "subsystem":
				return onlyExplorer + " " + needsTerminal
			case starts && v.window == nil:
				return needsTerminal
			case starts:
				return ""
			}
		}
	}
}

// note records what a request says of the terminal, and reports whether it was of that kind.
func (v *visit) note(r *ssh.Request) bool {
	var (
		pty    ptyRequest
		resize windowChange
		env    envRequest
	)
	switch {
	case r.Type == "pty-req" && ssh.Unmarshal(r.Payload, &pty) == nil:
		v.env["TERM"], v.window = safetext.Excerpt(pty.Term), window(pty.Columns, pty.Rows)
	case r.Type == "window-change" && v.window != nil && ssh.Unmarshal(r.Payload, &resize) == nil:
		v.window = window(resize.Columns, resize.Rows)
	case r.Type == "env" && ssh.Unmarshal(r.Payload, &env) == nil && slices.Contains(terminalVariables, env.Name):
		v.env[env.Name] = safetext.Excerpt(env.Value)
	default:
		return false
	}
	return true
}

// ending is a reason to end a session that the visitor is told.
type ending string

func (e ending) Error() string { return string(e) }

func (v *visit) explore(serving context.Context) {
	ctx, end := context.WithCancelCause(context.Background())
	defer end(nil)
	defer context.AfterFunc(serving, func() { end(ending(shuttingDown)) })()
	idle := time.AfterFunc(v.IdleTimeout, func() {
		end(ending("Closed after " + Brief(v.IdleTimeout) + " without input (the idle limit). Connect again to go on."))
	})
	defer idle.Stop()

	visitor := v.hall.enter(v.login)
	defer visitor.leave()
	options := v.Explorer
	options.Seat = &visitor.Seat
	options.Window = *v.window
	options.Environ = nil
	for name, value := range v.env {
		options.Environ = append(options.Environ, name+"="+value)
	}
	out := newLink(v.channel)
	defer out.close()
	display := &display{model: ui.New(ctx, options), link: out, visitor: visitor}
	program := display.program(options.Environ)
	out.resume = func() { program.Send(lineClear{}) }
	// Unlike Quit, Send waits for a program that has yet to start.
	context.AfterFunc(ctx, func() { program.Send(tea.Quit()) })
	answered := make(chan struct{})
	unanswered := time.After(answerTime)
	v.feed(program, keyboard{touch: func() { idle.Reset(v.IdleTimeout) }, overflow: end, answered: answered})

	sent := make(chan struct{})
	v.spawn(func() { defer close(sent); out.send() })
	v.spawn(out.confirm)
	v.spawn(func() {
		defer end(nil)
		for r := range v.requests {
			changed := r.Type == "window-change" && v.note(r)
			_ = r.Reply(changed, nil)
			if changed {
				program.Send(resized(*v.window))
			}
		}
	})

	_, _ = io.WriteString(out, enterScreen)
	_, err := program.Run()
	visitor.quit = err == nil && ctx.Err() == nil
	visitor.leave()
	select { // a late answer would land at the visitor's shell prompt
	case <-answered:
	case <-unanswered:
	case <-ctx.Done():
	}
	_, _ = io.WriteString(out, leaveScreen)
	status := uint32(0)
	reason, told := errors.AsType[ending](context.Cause(ctx))
	if err != nil {
		reason = "This session ended in an error. Connect again to go on."
		told = true
		status = 1
	}
	if told {
		v.log.Info("ended", "cause", cmp.Or(err, error(reason)))
		fmt.Fprint(out, reason, "\r\n")
	} else {
		v.log.Info("left")
	}
	out.close()
	v.part(func() { <-sent }, status)
}

func (v *visit) spawn(work func()) {
	go func() {
		defer v.contain()
		work()
	}()
}

// part says the last words and the exit status, and hangs up on a client that will not take them.
func (v *visit) part(lastWords func(), status uint32) {
	defer time.AfterFunc(partingTime, func() { _ = v.conn.Close() }).Stop()
	lastWords()
	_, _ = v.channel.SendRequest("exit-status", false, ssh.Marshal(exitStatus{status}))
}
