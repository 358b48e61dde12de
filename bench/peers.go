package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/testing/reference"
	"snapscope/sim"
	"snapscope/truss"
)

const (
	accuracy = 1e-6
	rates    = 64 // in a sweep
	// timing is how long each side repeats its sweep, so that neither best time is luckier.
	timing = time.Second
)

// sweep is three decades of rates, on the paper's truss or a disordered chain.
type sweep struct {
	units            int
	damping, slowest float64
	peers            []solverName // the first gives the reference
	exact            float64      // at this tolerance
}

var either = []solverName{odeint, cvode}

var sweeps = []sweep{
	{2, 0, 1e-5, either[:1], 1e-13}, {2, 0.003, 1e-5, either[:1], 1e-13},
	{2, 0.02, 1e-5, either, 1e-13}, {2, 0.2, 1e-5, either, 1e-13},
	{2, 3, 1e-5, either, 1e-13}, {2, 10, 1e-6, either, 1e-13},
	{8, 0.2, 1e-5, either[:1], 1e-11}, {64, 0.2, 1e-5, either[:1], 1e-11}, {512, 0.2, 1e-5, either[:1], 1e-10},
	{8, 10, 1e-6, either[1:], 1e-12}, {64, 10, 1e-6, either[1:], 1e-12}, {512, 10, 1e-6, either[1:], 1e-12},
}

func (s sweep) String() string { return fmt.Sprintf("%d@%g", s.units, s.damping) }

// rate counts from the fastest, which is the cheapest and most often the least accurate.
func (s sweep) rate(k int) float64 {
	return s.slowest * math.Pow(1000, 1-float64(k)/float64(rates-1))
}

func (s sweep) assembly() truss.Assembly {
	if s.units == 2 {
		return truss.Paper().Assembly()
	}
	return reference.Seeded(1).Chain(s.units)
}

// outcome is the best processor time of a sweep, and its largest error.
type outcome struct {
	name           string
	seconds, error float64
}

// peers runs the sweeps that the arguments name, as 64@0.2, 64@ or @0.2, or else all.
func peers(binary string) error {
	runtime.GOMAXPROCS(1)
	for _, s := range sweeps {
		names := func(arg string) bool {
			units, damping, _ := strings.Cut(arg, "@")
			return (units == "" || units == fmt.Sprint(s.units)) && (damping == "" || damping == fmt.Sprint(s.damping))
		}
		if len(os.Args) > 2 && !slices.ContainsFunc(os.Args[2:], names) {
			continue
		}
		if err := s.compare(binary); err != nil {
			return err
		}
	}
	return nil
}

func (s sweep) compare(binary string) error {
	var outcomes []outcome
	exact, fastest := make([][]float64, rates), math.Inf(1)
	for _, name := range s.peers {
		p, err := name.start(filepath.Dir(binary), s.assembly())
		if err != nil {
			return err
		}
		for k := 0; k < rates && err == nil && name == s.peers[0]; k++ {
			_, exact[k], err = p.release(s.damping, s.rate(k), s.exact)
		}
		theirs, tuneErr := s.tune(p, exact)
		if err := errors.Join(err, tuneErr, p.stop()); err != nil {
			return err
		}
		theirs.name = string(name) + theirs.name
		outcomes, fastest = append(outcomes, theirs), min(fastest, theirs.seconds)
	}
	ours, err := best(func() (outcome, error) { return s.runSnapscope(exact) })
	if err != nil {
		return err
	}
	whole, err := best(func() (outcome, error) { return s.runCommand(binary) })
	if err != nil {
		return err
	}
	fmt.Printf("%v, %d rates from %g: %.1f times as fast, and %.1f as a whole command\n",
		s, rates, s.slowest, fastest/ours.seconds, fastest/whole.seconds)
	for _, o := range append(outcomes, ours) {
		fmt.Printf("  %-16s %8.1f ms, largest error %.1e\n", o.name, 1e3*o.seconds, o.error)
	}
	fmt.Printf("  %-16s %8.1f ms\n", whole.name, 1e3*whole.seconds)
	return nil
}

// runCommand adds the process's start, the folds, the laws and the output, which no peer is charged for.
func (s sweep) runCommand(binary string) (outcome, error) {
	args := []string{
		"run", "--format=csv", fmt.Sprint("--damping=", s.damping),
		fmt.Sprintf("--vary=rate=%g:%g:%d:log", s.slowest, s.rate(0), rates),
	}
	if s.units > 2 {
		file := filepath.Join(filepath.Dir(binary), "chain.toml")
		if err := os.WriteFile(file, chainFile(s.units), 0o600); err != nil {
			return outcome{}, err
		}
		args = append(args, "--config", file)
	}
	cmd := exec.Command(binary, args...)
	cmd.Env = []string{"GOMAXPROCS=1"}
	if err := cmd.Run(); err != nil {
		return outcome{}, err
	}
	spent := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	return outcome{name: "whole command", seconds: spent.Seconds()}, nil
}

// tune times a peer at the loosest tolerance, in half decades, that keeps the accuracy.
func (s sweep) tune(p *peer, exact [][]float64) (outcome, error) {
	for tolerance := 1e-4; tolerance > s.exact; tolerance /= math.Sqrt(10) {
		o, err := best(func() (outcome, error) { return s.runPeer(p, tolerance, exact) })
		if err != nil || o.error <= accuracy {
			return o, err
		}
	}
	return outcome{}, fmt.Errorf("%v: %s does not reach the accuracy", s, p.cmd.Path)
}

// best repeats an accurate sweep and returns its fastest run.
func best(run func() (outcome, error)) (outcome, error) {
	o, err := run()
	for spent := o.seconds; err == nil && o.error <= accuracy && spent < timing.Seconds(); {
		var again outcome
		again, err = run()
		o.seconds, spent = min(o.seconds, again.seconds), spent+again.seconds
	}
	return o, err
}

// runPeer stops at the first release that is too far off.
func (s sweep) runPeer(p *peer, tolerance float64, exact [][]float64) (outcome, error) {
	o := outcome{name: fmt.Sprintf(" at %.0e", tolerance)}
	for k := 0; k < rates && o.error <= accuracy; k++ {
		seconds, events, err := p.release(s.damping, s.rate(k), tolerance)
		if err != nil {
			return o, err
		}
		o.seconds, o.error = o.seconds+seconds, max(o.error, floats.Distance(events, exact[k], math.Inf(1)))
	}
	return o, nil
}

// runSnapscope releases as the command run does, with the check for chaos. Its time includes
// finding the start, and for two units the statics and pathways, which the peers leave out.
func (s sweep) runSnapscope(exact [][]float64) (outcome, error) {
	o, assembly, began := outcome{name: "snapscope"}, s.assembly(), processorTime()
	solver, err := sim.NewAssembly(assembly)
	for k := 0; k < rates && err == nil; k++ {
		var r sim.Outcome
		r, err = solver.Release(context.Background(), s.damping, s.rate(k), sim.Options{})
		for i, u := range r.Units {
			o.error = max(o.error, math.Abs(u.Zero.Delta-exact[k][2*i]), math.Abs(u.Min.Delta-exact[k][2*i+1]))
		}
	}
	o.seconds = (processorTime() - began).Seconds()
	return o, err
}
