package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// sizes compares whole commands on the disordered chains of 100 and 1,000 units.
func sizes(binary string) error {
	var files [2]string
	for i, units := range []int{100, 1000} {
		files[i] = filepath.Join(filepath.Dir(binary), fmt.Sprint("chain", units, ".toml"))
		if err := os.WriteFile(files[i], []byte(chain(units).file), 0o600); err != nil {
			return err
		}
	}
	commands := []string{"folds"}
	for _, damping := range []string{"0.2", "10"} {
		for _, rate := range []string{"1e-2", "1e-3", "1e-4", "1e-5", "1e-6", "1e-9"} {
			commands = append(commands, "run --damping "+damping+" --rate "+rate)
		}
	}
	fmt.Println("From 100 units to 1,000:")
	for _, command := range commands {
		seconds, peak := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{}
		for i := range 3 * len(files) {
			i %= len(files)
			cmd := exec.Command(binary, append(strings.Fields(command), "--config", files[i], "--format", "csv")...)
			resident, err := runWatched(cmd, time.Millisecond)
			if err != nil {
				return fmt.Errorf("%s: %w", command, err)
			}
			seconds[i] = min(seconds[i], (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
			peak[i] = max(peak[i], resident)
		}
		fmt.Printf("  %-32s %4.0f to %4.0f ms, %4.1f times; %3.0f to %3.0f MB, %.1f times\n",
			command, 1e3*seconds[0], 1e3*seconds[1], seconds[1]/seconds[0], peak[0], peak[1], peak[1]/peak[0])
	}
	return nil
}
