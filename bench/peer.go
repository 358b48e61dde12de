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
	"snapscope/truss"
)

// solverName names a compiled solver by its source in bench/peers.
type solverName string

const (
	odeint solverName = "odeint"
	cvode  solverName = "cvode"
)

// peer is a running compiled solver that holds one chain.
type peer struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	answers  *bufio.Reader
	units    int
}

// build compiles the solver for a number of units into dir, unless it is there.
func (name solverName) build(dir string, units int) (string, error) {
	program := filepath.Join(dir, fmt.Sprint(name, units))
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	source := filepath.Join(console.Root(), "bench", "peers", string(name)+".cpp")
	args := []string{"-std=c++17", "-O3", "-march=native", fmt.Sprint("-DUNITS=", units), "-o", program, source}
	if name == cvode {
		args = append(args, "-lsundials_cvode", "-lsundials_nvecserial")
	}
	if out, err := exec.Command("g++", args...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("cannot build %s, which needs g++, libboost-dev and libsundials-dev: %w\n%s", name, err, out)
	}
	return program, nil
}

func (name solverName) start(dir string, chain truss.Assembly) (*peer, error) {
	program, err := name.build(dir, len(chain.Units))
	if err != nil {
		return nil, err
	}
	p := &peer{cmd: exec.Command(program), units: len(chain.Units)}
	requests, inErr := p.cmd.StdinPipe()
	answers, outErr := p.cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, p.cmd.Start()); err != nil {
		return nil, err
	}
	p.requests, p.answers = requests, bufio.NewReader(answers)
	fmt.Fprintln(requests, chain.K12, chain.Delta0)
	for _, u := range chain.Units {
		fmt.Fprintln(requests, u.Ks, u.Kt, u.Alpha)
	}
	return p, nil
}

// release returns the processor time of one release, and each unit's zero and min.
func (p *peer) release(damping, rate, tolerance float64) (seconds float64, events []float64, err error) {
	fmt.Fprintln(p.requests, damping, rate, tolerance)
	numbers := make([]float64, 1+2*p.units)
	for i := range numbers {
		if _, err := fmt.Fscan(p.answers, &numbers[i]); err != nil {
			return 0, nil, fmt.Errorf("%s stopped: %w", p.cmd.Path, err)
		}
	}
	return numbers[0], numbers[1:], nil
}

func (p *peer) stop() error { return errors.Join(p.requests.Close(), p.cmd.Wait()) }
