package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"snapscope/internal/files/setup"
	"snapscope/internal/files/setupfile"
	"snapscope/sim"
	"snapscope/truss"
)

const (
	rates = 64 // in a sweep
	// timing is how long each side repeats its sweep, so that neither best time is luckier.
	timing = time.Second
)

// sweep is three decades of rates on one model.
type sweep struct {
	model
	damping, slowest float64
	peers            []solverName // the first gives the reference
	tightest         float64      // at this tolerance

	exact [rates][]float64 // the reference's snap points at each rate
}

func sweeps() []*sweep {
	either := []solverName{odeint, cvode}
	explicit, implicit := either[:1], either[1:]
	on := func(m model, damping, slowest float64, peers []solverName, tightest float64) *sweep {
		return &sweep{model: m, damping: damping, slowest: slowest, peers: peers, tightest: tightest}
	}
	return []*sweep{
		on(paper(), 0, 1e-5, explicit, 1e-13),
		on(paper(), 0.003, 1e-5, explicit, 1e-13),
		on(paper(), 0.02, 1e-5, either, 1e-13),
		on(paper(), 0.2, 1e-5, either, 1e-13),
		on(paper(), 3, 1e-5, either, 1e-13),
		on(paper(), 10, 1e-6, either, 1e-13),
		on(chain(8), 0.2, 1e-5, explicit, 1e-11),
		on(chain(64), 0.2, 1e-5, explicit, 1e-11),
		on(chain(512), 0.2, 1e-5, explicit, 1e-10),
		on(chain(8), 10, 1e-6, implicit, 1e-12),
		on(chain(64), 10, 1e-6, implicit, 1e-12),
		on(chain(512), 10, 1e-6, implicit, 1e-12),
		on(typed(), 0.2, 1e-5, either, 1e-13),
		on(typed(), 3, 1e-5, either, 1e-13),
		on(typed(), 10, 1e-6, either, 1e-13),
		on(stack(3), 1, 1e-4, either, 1e-13),
		on(stack(3), 10, 1e-5, implicit, 1e-13),
		// With much less damping the long stack is chaotic, and no solver keeps the accuracy. CVODE
		// misses it even here.
		on(stack(64), 10, 3e-3, explicit, 1e-12),
		on(strips(), 0.01, 1e-4, either, 1e-10),
	}
}

func (s *sweep) String() string { return fmt.Sprintf("%s@%g", s.name, s.damping) }

// matches tells whether an argument such as 64@0.2, 64@ or @0.2 names the sweep.
func (s *sweep) matches(arg string) bool {
	name, damping, _ := strings.Cut(arg, "@")
	return (name == "" || name == s.name) && (damping == "" || damping == fmt.Sprint(s.damping))
}

// rate counts from the fastest, which is the cheapest and most often the least accurate.
func (s *sweep) rate(k int) float64 {
	return s.slowest * math.Pow(1000, 1-float64(k)/float64(rates-1))
}

// miss returns the largest error in the snap points at a rate.
func (s *sweep) miss(k int, points []float64) float64 {
	return floats.Distance(points, s.exact[k], math.Inf(1)) / s.span
}

// outcome is the best processor time of a sweep, and its largest error.
type outcome struct {
	name           string
	seconds, error float64
}

// peers runs the sweeps that the arguments name, or else all, and then the other comparisons of arches.
func peers(binary string) error {
	runtime.GOMAXPROCS(1)
	for _, s := range sweeps() {
		if len(os.Args) > 2 && !slices.ContainsFunc(os.Args[2:], s.matches) {
			continue
		}
		if err := s.compare(binary); err != nil {
			return fmt.Errorf("%v: %w", s, err)
		}
	}
	if len(os.Args) > 2 && !slices.Contains(os.Args[2:], "arches") {
		return nil
	}
	return errors.Join(againstCalculiX(binary), longerChainsOfArches(binary))
}

func (s *sweep) compare(binary string) error {
	fmt.Printf("%v, %d rates from %g\n", s, rates, s.slowest)
	report := func(o outcome, err error) (float64, error) {
		if err == nil {
			fmt.Printf("  %-16s %8.1f ms, largest error %.1e\n", o.name, 1e3*o.seconds, o.error)
		}
		if err == nil && !(o.error <= s.accuracy()) {
			fmt.Println("    which misses the accuracy, so that its ratio does not count")
		}
		return o.seconds, err
	}
	fastest := math.Inf(1)
	for _, name := range s.peers {
		seconds, err := report(s.timePeer(name, filepath.Dir(binary)))
		if err != nil {
			return err
		}
		fastest = min(fastest, seconds)
	}
	solver, err := report(s.best(s.runSolver))
	if err != nil {
		return err
	}
	whole, err := report(s.best(func() (outcome, error) { return s.runCommand(binary) }))
	if err != nil {
		return err
	}
	fmt.Printf("  %.1f times as fast, and %.1f as a whole command\n", fastest/solver, fastest/whole)
	return nil
}

// timePeer times a peer at the loosest tolerance, in half decades, that keeps the accuracy.
func (s *sweep) timePeer(name solverName, dir string) (o outcome, err error) {
	p, err := name.start(dir, s.model)
	if err != nil {
		return o, err
	}
	defer func() { err = errors.Join(err, p.stop()) }()
	for k := 0; k < rates && name == s.peers[0]; k++ {
		if _, s.exact[k], err = p.release(s.damping, s.rate(k), s.tightest); err != nil {
			return o, err
		}
	}
	for tolerance := 100 * s.accuracy(); tolerance > s.tightest; tolerance /= math.Sqrt(10) {
		o, err = s.best(func() (outcome, error) { return s.runPeer(p, tolerance) })
		o.name = fmt.Sprintf("%s at %.0e", name, tolerance)
		if err != nil || o.error <= s.accuracy() {
			return o, err
		}
	}
	return o, fmt.Errorf("%s does not reach the accuracy", name)
}

// best repeats an accurate sweep and returns its fastest run.
func (s *sweep) best(run func() (outcome, error)) (outcome, error) {
	o, err := run()
	for spent := o.seconds; err == nil && o.error <= s.accuracy() && spent < timing.Seconds(); {
		var again outcome
		again, err = run()
		o.seconds = min(o.seconds, again.seconds)
		spent += again.seconds
	}
	return o, err
}

// runPeer stops at the first release that is too far off.
func (s *sweep) runPeer(p *peer, tolerance float64) (o outcome, err error) {
	for k := 0; k < rates && o.error <= s.accuracy(); k++ {
		seconds, points, err := p.release(s.damping, s.rate(k), tolerance)
		if err != nil {
			return o, err
		}
		o.seconds += seconds
		o.error = max(o.error, s.miss(k, points))
	}
	return o, nil
}

// runSolver releases as the command run does, with the check for chaos. Its time includes
// finding the start, and for two units the statics and pathways, which the peers leave out.
func (s *sweep) runSolver() (outcome, error) {
	o := outcome{name: "snapscope"}
	file, err := setupfile.Parse(s.file)
	if err != nil {
		return o, err
	}
	given := setupfile.Resolve(setup.Layer{}, file)
	rig := given.Structure.Rig(truss.Exact)
	began := processorTime()
	solver, err := sim.NewRig(context.Background(), rig)
	if err != nil {
		return o, err
	}
	solver = solver.By(given.Criterion)
	for k := range rates {
		r, err := solver.Release(context.Background(), s.damping, s.rate(k), sim.Options{})
		if err != nil {
			return o, err
		}
		var points []float64
		for _, u := range r.Units {
			points = append(points, []float64{u.Zero.Delta, u.Min.Delta}[:len(s.criteria)]...)
		}
		o.error = max(o.error, s.miss(k, points))
	}
	o.seconds = (processorTime() - began).Seconds()
	return o, nil
}

// runCommand adds the process's start, the folds, the laws and the output, which no peer is charged for.
func (s *sweep) runCommand(binary string) (outcome, error) {
	o := outcome{name: "whole command"}
	args := []string{
		"run", "--format=csv", fmt.Sprint("--damping=", s.damping),
		fmt.Sprintf("--vary=rate=%g:%g:%d:log", s.slowest, s.rate(0), rates),
	}
	if s.file != "" {
		path := filepath.Join(filepath.Dir(binary), s.name+".toml")
		if err := os.WriteFile(path, []byte(s.file), 0o600); err != nil {
			return o, err
		}
		args = append(args, "--config", path)
	}
	var output, messages strings.Builder
	cmd := exec.Command(binary, args...)
	cmd.Env = []string{"GOMAXPROCS=1"}
	cmd.Stdout = &output
	cmd.Stderr = &messages
	if err := cmd.Run(); err != nil {
		return o, fmt.Errorf("%w: %s", err, &messages)
	}
	o.seconds = (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	rows, err := csv.NewReader(strings.NewReader(output.String())).ReadAll()
	if err != nil {
		return o, err
	}
	if len(rows) != 1+rates {
		return o, fmt.Errorf("run gave %d rows", len(rows))
	}
	for k := range rates {
		points, err := s.snapPoints(rows[0], rows[rates-k])
		if err != nil {
			return o, err
		}
		o.error = max(o.error, s.miss(k, points))
	}
	return o, nil
}

// snapPoints reads a record of run. A point that never came is 0, as it is from a peer.
func (m model) snapPoints(fields, record []string) (points []float64, err error) {
	for unit := range m.units {
		for _, criterion := range m.criteria {
			column := slices.Index(fields, fmt.Sprint(criterion, unit+1))
			if column < 0 {
				return nil, fmt.Errorf("run gave no %s%d", criterion, unit+1)
			}
			point, err := strconv.ParseFloat(cmp.Or(record[column], "0"), 64)
			if err != nil {
				return nil, err
			}
			points = append(points, point)
		}
	}
	return points, nil
}
