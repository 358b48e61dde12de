package main

import (
	"fmt"
	"math/rand/v2"
	"time"

	"snapscope/internal/testing/console"
)

func local(binary string) error {
	var starts []time.Duration
	for range 20 {
		began := time.Now()
		explorer, err := console.Explore(binary, terminal, nil)
		if err != nil {
			return err
		}
		err = explorer.Await("This release A→B→D", "plane: A→B→D")
		starts = append(starts, time.Since(began))
		if explorer.Kill(); err != nil {
			return err
		}
	}
	fmt.Printf("Start to first plot: median %v, slowest %v\n", percentile(starts, 50), percentile(starts, 100))

	explorer, err := console.Explore(binary, terminal, nil)
	if err != nil {
		return err
	}
	defer explorer.Kill()
	explorer.Settle(time.Second)
	pid := explorer.Cmd.Process.Pid
	fmt.Printf("Resident at the start: %.0f MB\n", megabytes(pid, "VmRSS"))

	const moves = 10000
	random := rand.New(rand.NewPCG(1, 0))
	for i := range moves {
		if i%10 == 0 {
			explorer.Type(console.Down)
		}
		explorer.Type([]string{console.Left, console.Right}[random.IntN(2)])
		time.Sleep(5 * time.Millisecond)
	}
	explorer.Type("r")
	explorer.Settle(time.Second)
	fmt.Printf("After %d slider moves: %.0f MB, peak %.0f MB\n", moves, megabytes(pid, "VmRSS"), megabytes(pid, "VmHWM"))
	received := len(explorer.Raw())
	share := cpuShare(pid, 5*time.Second)
	fmt.Printf("At rest for 5 s: %.1f%% of a core, %d bytes\n", share, len(explorer.Raw())-received)
	return nil
}
