package console

import (
	"errors"
	"io"
	"net"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/ssh"
)

// Line is a connection that counts what it receives, and can be slowed or stalled.
type Line struct {
	net.Conn
	Received       atomic.Int64
	BytesPerSecond atomic.Int64 // 0 for no limit
	Stalled        atomic.Bool
}

func (l *Line) Read(p []byte) (int, error) {
	for l.Stalled.Load() {
		time.Sleep(10 * time.Millisecond)
	}
	limit := l.BytesPerSecond.Load()
	if limit > 0 {
		p = p[:min(len(p), 1024)]
	}
	n, err := l.Conn.Read(p)
	l.Received.Add(int64(n))
	if limit > 0 {
		time.Sleep(time.Duration(n) * time.Second / time.Duration(limit))
	}
	return n, err
}

// Client is an SSH connection.
type Client struct {
	*ssh.Client
	Line *Line
}

// Anyone logs in where students need no key or password, but presenters have keys.
var Anyone = ssh.KeyboardInteractive(func(string, string, []string, []bool) ([]string, error) { return nil, nil })

// Dial logs in, and checks the host key against the fingerprint that the server printed.
func (s *Server) Dial(user string, auth ...ssh.AuthMethod) (*Client, error) {
	raw, err := net.Dial("tcp", s.Address)
	if err != nil {
		return nil, err
	}
	line := &Line{Conn: raw}
	conn, channels, requests, err := ssh.NewClientConn(line, s.Address, &ssh.ClientConfig{
		User: user, Auth: auth,
		HostKeyCallback: func(_ string, _ net.Addr, key ssh.PublicKey) error {
			if ssh.FingerprintSHA256(key) != s.Fingerprint {
				return errors.New("the host key is not the one that was printed")
			}
			return nil
		},
	})
	if err != nil {
		return nil, err
	}
	return &Client{ssh.NewClient(conn, channels, requests), line}, nil
}

// Visitor is a session with a terminal.
type Visitor struct {
	*Console
	*Client
	Session *ssh.Session
}

// Visit opens a session that has only the given variables, TERM among them.
func (c *Client) Visit(o Options, env ...string) (*Visitor, error) {
	shell, err := c.Shell(o, env...)
	if err != nil {
		return nil, err
	}
	return &Visitor{Attach(shell.Output, shell.Keyboard, o), c, shell.Session}, nil
}

// Shell is a session whose output no emulator reads.
type Shell struct {
	Session  *ssh.Session
	Output   io.Reader
	Keyboard io.Writer
}

// Shell is like [Client.Visit], and leaves the output to the caller.
func (c *Client) Shell(o Options, env ...string) (*Shell, error) {
	session, err := c.NewSession()
	if err != nil {
		return nil, err
	}
	term := ""
	for _, pair := range env {
		if name, value, _ := strings.Cut(pair, "="); name == "TERM" {
			term = value
		} else {
			err = errors.Join(err, session.Setenv(name, value))
		}
	}
	keyboard, err1 := session.StdinPipe()
	stdout, err2 := session.StdoutPipe()
	stderr, err3 := session.StderrPipe()
	err = errors.Join(err, err1, err2, err3, session.RequestPty(term, o.Height, o.Width, nil), session.Shell())
	if err != nil {
		return nil, err
	}
	return &Shell{session, io.MultiReader(stdout, stderr), keyboard}, nil
}
