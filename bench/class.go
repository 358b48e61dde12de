package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sync/errgroup"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/console"
	"snapscope/sim"
	"snapscope/truss"
)

const (
	students = 100
	resting  = 30
	moves    = 16 // by each student, one a second; during the second half, one more student draws maps
)

func class(binary string) error {
	if err := errors.Join(broadcast(binary), votes(binary)); err != nil {
		return err
	}
	home := filepath.Dir(binary)
	unused, err := console.Serve(binary, home)
	if err != nil {
		return err
	}
	time.Sleep(100 * time.Millisecond)
	baseline, _ := unused.Goroutines()

	server, err := console.Serve(binary, home)
	if err != nil {
		return err
	}
	defer func() { _, _ = server.Stop(os.Kill) }()
	if err := errors.Join(load(server), slowLink(server)); err != nil {
		return err
	}
	time.Sleep(time.Second)
	after, _ := server.Goroutines()
	fmt.Printf("Goroutines: %d on a new server, %d after all have left\n", baseline, after)
	return nil
}

func join(server *console.Server) (*console.Visitor, error) {
	client, err := server.Dial("student")
	if err != nil {
		return nil, err
	}
	v, err := client.Visit(terminal, console.Environ...)
	if err != nil {
		return nil, err
	}
	return v, v.Await("This release A→B→D")
}

// answer returns what the screen shows once it has the trajectory of a release.
func answer(r truss.Release) ([]string, error) {
	solver, err := sim.New(r.Structure)
	if err != nil {
		return nil, err
	}
	result, err := solver.Trace(context.Background(), r.Damping, r.Rate, func(sim.Sample) {})
	// The plane's title names a pathway only while the path is current.
	return []string{
		" " + setup.K12.Show(r.K12) + " This release", "plane: A→",
		fmt.Sprintf("Δsnap %.4f %.4f", result.Units[0].Min.Delta, result.Units[1].Min.Delta),
	}, err
}

// load gives each student a geometry of their own, so that no result is shared, and
// has them step K12, the slider that invalidates the most.
func load(server *console.Server) error {
	pid := server.Cmd.Process.Pid
	empty := megabytes(pid, "VmRSS")
	visitors := make([]*console.Visitor, students)
	answers := make([][moves + 1][]string, students)
	for i := range visitors {
		var err error
		r := truss.Paper()
		r.K2s = numeral.Round(19+float64(i)/students, 4)
		for move := 0; move <= moves && err == nil; move++ {
			answers[i][move], err = answer(r)
			r.K12 = setup.K12.Slider.Step(r.K12, 1, false)
		}
		if err == nil {
			visitors[i], err = join(server)
		}
		if err != nil {
			return err
		}
		visitors[i].Type("g\r" + numeral.Format(r.K2s) + "\rg")
	}
	time.Sleep(time.Second)

	var group errgroup.Group
	latencies := make([][]time.Duration, students)
	began := time.Now()
	mapper, err := join(server)
	if err != nil {
		return err
	}
	group.Go(func() error {
		// Undamped maps, each on a new geometry before the last is done, keep every worker busy.
		time.Sleep(time.Until(began.Add((moves/2 + 1) * time.Second)))
		mapper.Type("j\r0\r5g")
		for range 2 * moves {
			mapper.Type("L")
			time.Sleep(time.Second / 4)
		}
		return nil
	})
	for i, v := range visitors {
		group.Go(func() error {
			for move := 1; move <= moves; move++ {
				due := time.Duration(move)*time.Second + time.Duration(i)*time.Second/students
				time.Sleep(time.Until(began.Add(due)))
				pressed := time.Now()
				v.Type(console.Right)
				if err := v.Await(answers[i][move]...); err != nil {
					return err
				}
				latencies[i] = append(latencies[i], time.Since(pressed))
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	_ = mapper.Close()
	for half, when := range []string{"alone", "beside endless maps"} {
		var all []time.Duration
		for _, own := range latencies {
			all = append(all, own[half*moves/2:][:moves/2]...)
		}
		fmt.Printf("%d sessions %s: key to new plot, median %v, 95%% %v, slowest %v\n",
			students, when, percentile(all, 50), percentile(all, 95), percentile(all, 100))
	}
	fmt.Printf("Memory: %.1f MB a session at the peak\n", (megabytes(pid, "VmHWM")-empty)/students)

	for _, v := range visitors[resting:] {
		_ = v.Close()
	}
	time.Sleep(2 * time.Second)
	received := func() (sum int64) {
		for _, v := range visitors[:resting] {
			sum += v.Line.Received.Load()
		}
		return sum
	}
	before := received()
	share := cpuShare(pid, 5*time.Second)
	fmt.Printf("%d sessions at rest for 5 s: %.1f%% of a core, %d bytes\n", resting, share, received()-before)
	for _, v := range visitors[:resting] {
		_ = v.Close()
	}
	return nil
}

// slowLink holds the arrow keys at 30 a second on a line of 256 kbit/s.
func slowLink(server *console.Server) error {
	v, err := join(server)
	if err != nil {
		return err
	}
	defer func() { _ = v.Close() }()
	v.Line.BytesPerSecond.Store(256_000 / 8)
	const swing, swings = 14, 10
	r := truss.Paper()
	for i := range swing*swings + 1 { // the last key goes where none went before
		key := console.Right
		direction := 1
		if i/swing%2 == 1 || i == swing*swings {
			key = console.Left
			direction = -1
		}
		time.Sleep(time.Second / 30)
		v.Type(key)
		r.K12 = setup.K12.Slider.Step(r.K12, direction, false)
	}
	released := time.Now()
	want, err := answer(r)
	if err == nil {
		err = v.Await(want...)
	}
	fmt.Printf("A key held for %d s at 256 kbit/s: current %v after letting go\n",
		swing*swings/30, time.Since(released).Round(time.Millisecond))
	return err
}
