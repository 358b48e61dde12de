package console

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"

	"snapscope/internal/testing/repository"
)

// Environ describes a modern terminal, and nothing of this machine.
var Environ = []string{"TERM=xterm-256color", "COLORTERM=truecolor"}

// Root returns the top of the repository.
func Root() string { return repository.Path() }

// QuickLink is a flag for [WithBinary] that leaves out the tables for a debugger, to spare the linker.
const QuickLink = "-ldflags=-w"

// WithBinary builds snapscope with the given flags, and removes it after use.
func WithBinary(use func(binary string) error, flags ...string) error {
	folder, err := os.MkdirTemp("", "snapscope")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	binary := filepath.Join(folder, "snapscope")
	if out, err := exec.Command("go", append([]string{"build", "-C", Root(), "-o", binary}, flags...)...).CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	return use(binary)
}

// Explore starts the explorer on a modern terminal, with any further variables.
func Explore(binary string, o Options, env []string, args ...string) (*Process, error) {
	cmd := exec.Command(binary, args...)
	cmd.Env, cmd.Dir = append(append([]string{}, Environ...), env...), o.Dir
	return Start(cmd, o)
}

// Server is a running snapscope serve.
type Server struct {
	Cmd         *exec.Cmd
	Address     string
	Fingerprint string
	log         bytes.Buffer
}

// Serve starts a server on a free loopback port, with no terminal and no
// environment but a home folder.
func Serve(binary, home string, args ...string) (*Server, error) {
	s := &Server{Cmd: exec.Command(binary, append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)}
	s.Cmd.Env, s.Cmd.Dir, s.Cmd.Stderr = []string{"HOME=" + home}, home, &s.log
	stdout, err := s.Cmd.StdoutPipe()
	if err == nil {
		err = s.Cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	var port int
	var host string
	if _, err := fmt.Fscanf(bufio.NewReader(stdout), "Students type: ssh -p %d %s\nHost key: %s\n", &port, &host, &s.Fingerprint); err != nil {
		log, _ := s.Stop(os.Kill)
		return nil, fmt.Errorf("%w: %s", err, log)
	}
	s.Address = fmt.Sprintf("%s:%d", host, port)
	return s, nil
}

// Stop signals the server, waits for it, and returns its log.
func (s *Server) Stop(signal os.Signal) (string, error) {
	if err := s.Cmd.Process.Signal(signal); errors.Is(err, os.ErrProcessDone) {
		return s.log.String(), nil
	}
	err := s.Cmd.Wait()
	return s.log.String(), err
}

var ownGoroutine = regexp.MustCompile(`snapscope/|charm|x/crypto|x/sync`)

// Goroutines ends the server with a stack dump, and counts the goroutines that are not the runtime's.
func (s *Server) Goroutines() (n int, dump string) {
	dump, _ = s.Stop(syscall.SIGQUIT)
	for _, stack := range strings.Split(dump, "\ngoroutine ")[1:] {
		if ownGoroutine.MatchString(stack) {
			n++
		}
	}
	return n, dump
}
