package main

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"

	"snapscope/internal/console"
	"snapscope/sim"
	"snapscope/truss"
)

const (
	rates    = 64
	accuracy = 1e-6
	timing   = 2 * time.Second
)

type sweep struct {
	damping, slowest float64
	peer             string
	libraries        []string
}

var sweeps = []sweep{
	{0.2, 1e-5, "odeint", nil},
	{10, 1e-6, "cvode", []string{"-lsundials_cvode", "-lsundials_nvecserial"}},
}

// outcome is the best time of a sweep, and zero1, zero2, min1 and min2 of each release.
type outcome struct {
	seconds float64
	events  []float64
}

func (o outcome) errorAgainst(reference outcome) (worst float64) {
	for i, e := range o.events {
		worst = max(worst, math.Abs(e-reference.events[i]))
	}
	return worst
}

// peers runs each sweep's peer at the loosest tolerance that keeps the accuracy.
// Errors are measured against that peer at 1e-13.
func peers(binary string) error {
	runtime.GOMAXPROCS(1)
	for _, s := range sweeps {
		program := filepath.Join(filepath.Dir(binary), s.peer)
		source := filepath.Join(console.Root(), "bench", "peers", s.peer+".cpp")
		if out, err := exec.Command("g++", append([]string{"-std=c++17", "-O3", "-march=native", "-o", program, source}, s.libraries...)...).CombinedOutput(); err != nil {
			return fmt.Errorf("cannot build %s, which needs g++, libboost-dev and libsundials-dev: %w\n%s", s.peer, err, out)
		}
		reference, err := s.runPeer(program, 1e-13, 1)
		tolerance, theirs := 1e-3, outcome{}
		for err == nil && (theirs.events == nil || theirs.errorAgainst(reference) > accuracy) {
			tolerance /= math.Sqrt(10)
			theirs, err = s.runPeer(program, tolerance, 1)
		}
		if err != nil {
			return err
		}
		// Both get about two seconds, so that neither best time is luckier.
		if theirs, err = s.runPeer(program, tolerance, int(timing.Seconds()/theirs.seconds)+1); err != nil {
			return err
		}
		ours, err := s.runSnapscope()
		if err != nil {
			return err
		}
		fmt.Printf("Υ = %g, %d rates from %g: %.1f times as fast as %s\n", s.damping, rates, s.slowest, theirs.seconds/ours.seconds, s.peer)
		fmt.Printf("  %-10s %6.1f ms, largest error %.1e, at tolerance %.0e\n", s.peer, 1e3*theirs.seconds, theirs.errorAgainst(reference), tolerance)
		fmt.Printf("  %-10s %6.1f ms, largest error %.1e\n", "snapscope", 1e3*ours.seconds, ours.errorAgainst(reference))
	}
	return nil
}

func (s sweep) runPeer(program string, tolerance float64, repeats int) (outcome, error) {
	out, err := exec.Command(program, fmt.Sprint(s.damping), fmt.Sprint(s.slowest), fmt.Sprint(tolerance), fmt.Sprint(repeats)).Output()
	if err != nil {
		return outcome{}, err
	}
	var numbers []float64
	for word := range strings.FieldsSeq(string(out)) {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return outcome{}, err
		}
		numbers = append(numbers, x)
	}
	return outcome{numbers[0], numbers[1:]}, nil
}

// runSnapscope times the statics too, and the pathways, which the peers leave out.
func (s sweep) runSnapscope() (outcome, error) {
	o := outcome{seconds: math.Inf(1)}
	for start := time.Now(); time.Since(start) < timing; {
		began := time.Now()
		solver, err := sim.New(truss.Paper().Structure)
		o.events = o.events[:0]
		for k := 0.0; k < rates && err == nil; k++ {
			var r sim.Result
			r, err = solver.Release(context.Background(), s.damping, s.slowest*math.Pow(1000, k/(rates-1)))
			o.events = append(o.events, r.Units[0].Zero.Delta, r.Units[1].Zero.Delta, r.Units[0].Min.Delta, r.Units[1].Min.Delta)
		}
		if err != nil {
			return o, err
		}
		o.seconds = min(o.seconds, time.Since(began).Seconds())
	}
	return o, nil
}
