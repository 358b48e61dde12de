package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/mechanics/shallow"
	"snapscope/internal/testing/reference"
	"snapscope/internal/testing/repository"
	"snapscope/internal/testing/rigs"
	"snapscope/truss/forcelaw"
)

const stripsFile = `version = 4
k12 = %g
damping = 0.01
rate = 1e-3
delta0 = 0
delta_end = %g
[law.strip]
arch = "clamped"
span = %g
width = %g
thickness = %g
modulus = %g
density = %g
squeeze = %[2]g
walls = 1
`

// chainOfStrips is strips that differ only in their thickness and the tilt of their left clamp.
func chainOfStrips(k12 float64, all ...forcelaw.Arch) model {
	first := all[0]
	m := model{name: "strips", units: len(all), span: first.Squeeze, header: "arches.hpp", criteria: []string{"zero"}}
	m.numbers = fmt.Sprintln(k12, m.span)
	m.file = fmt.Sprintf(stripsFile, k12, m.span, first.Span, first.Width, first.Thickness, first.Modulus, first.Density)
	for _, strip := range all {
		m.file += fmt.Sprintf("[[unit]]\nlaw = \"strip\"\nthickness = %g\ntilt_left = %g\n", strip.Thickness, strip.TiltLeft)
		a, _ := rigs.ArchLaw(strip).Element().(*shallow.Arch)
		layout := a.Layout()
		m.inner += len(a.Lean) - 1
		m.loose = layout.Accuracy
		scalars := []float64{a.Middle, layout.Width, a.Axial, a.Stretch, a.Walls}
		for _, x := range slices.Concat(scalars, a.Lean, layout.Masses, layout.Drags, a.Bending, a.Geometric) {
			m.numbers += fmt.Sprintln(x)
		}
	}
	return m
}

// strips is the preset of that name.
func strips() model { return chainOfStrips(0.02, rigs.Strip(2e-4, 0.15), rigs.Strip(6e-4, 0.14)) }

// timed runs a command several times on one core, and returns its least processor time and its output.
func timed(times int, binary string, args ...string) (seconds float64, output []byte, err error) {
	seconds = math.Inf(1)
	for range times {
		cmd := exec.Command(binary, args...)
		cmd.Env = []string{"GOMAXPROCS=1"}
		if output, err = cmd.Output(); err != nil {
			return 0, nil, fmt.Errorf("%s: %w", strings.Join(args, " "), err)
		}
		seconds = min(seconds, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	}
	return seconds, output, nil
}

// turns are the forces that a curve is compared by.
type turns struct {
	Peak   float64 `json:"peak_force"`
	Valley float64 `json:"valley_force"`
}

// againstCalculiX compares the whole command curve with finite elements, for the preset beam and a deeper one.
func againstCalculiX(binary string) error {
	fmt.Println("curve --preset beam, against CalculiX")
	beam := rigs.Beam()
	for _, beam.Rise = range []float64{beam.Rise, 0.083 * beam.Span} {
		peerSeconds, peer, err := calculiX(beam)
		if err != nil {
			return err
		}
		seconds, output, err := timed(repeats, binary, "curve", "--preset=beam", fmt.Sprint("--set=rise=", beam.Rise), "--format=json")
		var own turns
		if err == nil {
			err = json.Unmarshal(output, &own)
		}
		if err != nil {
			return err
		}
		fmt.Printf("  rise %.3g of the span: %.4g and %.4g N in %.1f ms, against %.4g and %.4g N in %.1f s; %.0f times as fast\n",
			beam.Rise/beam.Span, own.Peak, own.Valley, 1e3*seconds, peer.Peak, peer.Valley, peerSeconds, peerSeconds/seconds)
	}
	return nil
}

func calculiX(a forcelaw.Arch) (seconds float64, t turns, err error) {
	args := strings.Fields(fmt.Sprintln(a.Ends, a.Span, a.Rise, a.Thickness, a.Width, a.Modulus))
	cmd := exec.Command(repository.Path("bench", "peers", "calculix.py"), args...)
	var messages strings.Builder
	cmd.Env, cmd.Stderr = append(os.Environ(), "OMP_NUM_THREADS=1"), &messages
	output, err := cmd.Output()
	if err == nil {
		seconds, err = strconv.ParseFloat(strings.TrimSpace(messages.String()), 64)
	}
	if err != nil {
		return 0, t, fmt.Errorf("calculix.py, which needs calculix-ccx and python3-numpy: %w\n%s", err, &messages)
	}
	for _, line := range strings.Split(string(output), "\n") {
		var travel, force float64
		if n, _ := fmt.Sscanf(line, "%g,%g", &travel, &force); n == 2 && travel < a.Rise {
			t.Peak = max(t.Peak, force)
		} else if n == 2 {
			t.Valley = min(t.Valley, force)
		}
	}
	return seconds, t, nil
}

// longerChainsOfArches times the whole command run on disordered chains of strips, with weak springs.
func longerChainsOfArches(binary string) error {
	fmt.Println("run on eight times the strips")
	for _, rate := range []string{"1e-2", "1e-3", "1e-4"} {
		for _, few := range []int{4, 16} {
			var seconds [2]float64
			for i, units := range []int{few, 8 * few} {
				random := reference.Seeded(1)
				all := make([]forcelaw.Arch, units)
				for k := range all {
					all[k] = rigs.Strip(random.Between(2e-4, 6e-4), random.Between(0.12, 0.16))
				}
				path := filepath.Join(filepath.Dir(binary), "chain.toml")
				err := os.WriteFile(path, []byte(chainOfStrips(0.002, all...).file), 0o600)
				if err == nil {
					seconds[i], _, err = timed(2, binary, "run", "--config", path, "--rate", rate, "--format=csv")
				}
				if err != nil {
					return err
				}
			}
			fmt.Printf("  rate %s, %d to %d: %.0f to %.0f ms, %.0f times\n", rate, few, 8*few, 1e3*seconds[0], 1e3*seconds[1], seconds[1]/seconds[0])
		}
	}
	return nil
}
