package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"time"

	"snapscope/internal/background"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/truss"
)

const repeats = 25

func growth(binary string) error {
	undampedCurves()
	return errors.Join(slowerReleases(), corners(binary), longerSweeps(binary))
}

// undampedCurves times the explorer's solver from a cold start to the whole Δ_snap curves at Υ = 0,
// with their critical rate. The curves reach down to the rate slider's position.
func undampedCurves() {
	fmt.Println("Whole Δ_snap curves at Υ = 0, in processor time, and the slowest over K12:")
	paper := setup.Default(setup.Paper)
	for _, rate := range []float64{paper.Rate, 1e-5, 1e-6, 1e-7} {
		var times []time.Duration
		for _, k12 := range []float64{paper.K12, 0, 1e-4, 0.01, 0.03, 0.1, 1} {
			request := background.Request{Setup: paper, Needs: background.CurvePart}
			request.Setup.K12, request.Setup.Damping, request.Setup.Rate = k12, 0, rate
			ctx, cancel := context.WithCancel(context.Background())
			began, session := processorTime(), background.NewEngine().Start(ctx)
			session.Submit(request)
			for snapshot := range session.Updates() {
				if snapshot.Complete {
					break
				}
			}
			cancel()
			times = append(times, processorTime()-began)
		}
		fmt.Printf("  down to rate %.0e: %d ms, and %d ms\n", rate, times[0].Milliseconds(), slices.Max(times).Milliseconds())
	}
}

// slowerReleases times whole releases, each with its statics, and the integration alone.
func slowerReleases() error {
	fmt.Println("Largest cost of a release over that of one ten times faster, for rates 0.1 to 1e-9:")
	for _, damping := range []float64{0.01, 0.03, 0.1, 0.2, 1, 10, 100} {
		var whole, alone []float64
		for e := -1.0; e >= -9; e -= 0.5 {
			bestWhole, bestAlone := math.Inf(1), math.Inf(1)
			for range repeats {
				began := time.Now()
				pair, err := sim.New(truss.Paper().Structure)
				if err != nil {
					return err
				}
				prepared := time.Now()
				if _, err := pair.Release(context.Background(), damping, math.Pow(10, e)); err != nil {
					return err
				}
				bestWhole, bestAlone = min(bestWhole, time.Since(began).Seconds()), min(bestAlone, time.Since(prepared).Seconds())
			}
			whole, alone = append(whole, bestWhole), append(alone, bestAlone)
		}
		fmt.Printf("  Υ = %-5g %.1f with its statics, %.1f without; the dearest takes %.2f ms\n", damping, steepest(whole),
			steepest(alone), 1e3*slices.Max(whole))
	}
	return nil
}

// steepest returns the largest ratio between costs two half decades apart.
func steepest(costs []float64) (ratio float64) {
	for i := 2; i < len(costs); i++ {
		ratio = max(ratio, costs[i]/costs[i-2])
	}
	return ratio
}

func corners(binary string) error {
	var slowest time.Duration
	for _, k12 := range []string{"0", "1e-5", "1"} {
		for _, damping := range []string{"0", "0.01", "100"} {
			for _, rate := range []string{"1e-7", "0.1"} {
				began := time.Now()
				if out, err := exec.Command(binary, "run", "--k12", k12, "--damping", damping, "--rate", rate).CombinedOutput(); err != nil {
					return fmt.Errorf("%w: %s", err, out)
				}
				slowest = max(slowest, time.Since(began))
			}
		}
	}
	fmt.Printf("Slowest corner of the sliders: %.2f s\n", slowest.Seconds())
	began := time.Now()
	out, _ := exec.Command(binary, "run", "--damping", "0", "--rate", "1e-9").CombinedOutput() // its failure is the point
	fmt.Printf("Υ = 0 at rate 1e-9, after %.1f s: %s", time.Since(began).Seconds(), out)
	return nil
}

// longerSweeps reports the best of three runs of each sweep, taken in turn.
func longerSweeps(binary string) error {
	fmt.Println("run --vary k12=1e-4:0.1:N:log --vary rate=1e-5:1e-2:100:log --format csv:")
	sweeps := []gridRun{{couplings: 100, jobs: 2}, {couplings: 1000, jobs: 2}, {couplings: 1000, jobs: 1}}
	for i := range 3 * len(sweeps) {
		if err := sweeps[i%len(sweeps)].measure(binary); err != nil {
			return err
		}
	}
	for _, s := range sweeps {
		fmt.Printf("  %6d points, --jobs %d: %5.2f s, %.0f MB, output %x\n", 100*s.couplings, s.jobs, slices.Min(s.seconds),
			s.peak, s.digest[:4])
	}
	return nil
}

type gridRun struct {
	couplings, jobs int
	seconds         []float64
	peak            float64 // resident megabytes
	digest          []byte
}

func (g *gridRun) measure(binary string) error {
	cmd := exec.Command(binary, "run", "--vary", fmt.Sprintf("k12=1e-4:0.1:%d:log", g.couplings), "--vary",
		"rate=1e-5:1e-2:100:log", "--format", "csv", "--jobs", fmt.Sprint(g.jobs))
	digest := sha256.New()
	cmd.Stdout = digest
	began := time.Now()
	peak, err := runWatched(cmd, 50*time.Millisecond)
	g.seconds, g.peak, g.digest = append(g.seconds, time.Since(began).Seconds()), max(g.peak, peak), digest.Sum(nil)
	return err
}

// runWatched runs a command, and returns the peak of its resident megabytes as last seen. The figure
// that the kernel reports at its exit would include this process's own.
func runWatched(cmd *exec.Cmd, every time.Duration) (peak float64, err error) {
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case err := <-done:
			return peak, err
		case <-time.After(every):
			peak = max(peak, megabytes(cmd.Process.Pid, "VmHWM"))
		}
	}
}
