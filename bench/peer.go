package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"snapscope/internal/testing/console"
)

// solverName names a compiled solver by its source in bench/peers.
type solverName string

const (
	odeint solverName = "odeint"
	cvode  solverName = "cvode"
)

// peer is a running compiled solver that holds one model.
type peer struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
	events   int // of all units
}

// build compiles the solver for a model into dir, unless it is there.
func (name solverName) build(dir string, m model) (string, error) {
	program := filepath.Join(dir, fmt.Sprint(name, m.header, m.units))
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	source := filepath.Join(console.Root(), "bench", "peers", string(name)+".cpp")
	args := []string{"-std=c++17", "-O3", "-march=native", "-o", program, source}
	args = append(args, fmt.Sprint("-DUNITS=", m.units), fmt.Sprint("-DCOORDINATES=", m.units+m.inner), fmt.Sprintf("-DMODEL=%q", m.header))
	if name == cvode {
		args = append(args, "-lsundials_cvode", "-lsundials_nvecserial")
	}
	if out, err := exec.Command("g++", args...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build %s, which needs g++, libboost-dev and libsundials-dev: %w\n%s", name, err, out)
	}
	return program, nil
}

func (name solverName) start(dir string, m model) (*peer, error) {
	program, err := name.build(dir, m)
	if err != nil {
		return nil, err
	}
	p := &peer{cmd: exec.Command(program), events: m.units * len(m.criteria)}
	requests, inErr := p.cmd.StdinPipe()
	answers, outErr := p.cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, p.cmd.Start()); err != nil {
		return nil, err
	}
	p.requests = requests
	p.answers = bufio.NewReader(answers)
	fmt.Fprint(requests, m.numbers)
	return p, nil
}

// release returns the processor time of one release, and each unit's snap points.
func (p *peer) release(damping, rate, tolerance float64) (seconds float64, events []float64, err error) {
	fmt.Fprintln(p.requests, damping, rate, tolerance)
	numbers := make([]float64, 1+p.events)
	for i := range numbers {
		if _, err := fmt.Fscan(p.answers, &numbers[i]); err != nil {
			return 0, nil, fmt.Errorf("%s stopped: %w", p.cmd.Path, err)
		}
	}
	return numbers[0], numbers[1:], nil
}

func (p *peer) stop() error { return errors.Join(p.requests.Close(), p.cmd.Wait()) }
