package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/testing/console"
	"snapscope/internal/testing/reference"
)

var sliders = []*setup.Parameter{setup.K12, setup.Damping, setup.Rate}

// latency times keys from positions drawn evenly over the three tracks. Other builds that are
// named on the command line take the same keys in turn.
func latency(binary string) error {
	const keys = 150
	binaries := append([]string{binary}, os.Args[2:]...)
	random, times := reference.Seeded(1), make([][]time.Duration, len(binaries))
	for key := range keys {
		values := drawSliders(random)
		for i, binary := range binaries {
			took, err := timeKey(binary, values, key%len(sliders))
			if err != nil {
				return err
			}
			times[i] = append(times[i], took)
		}
	}
	for i, name := range append([]string{"this build"}, binaries[1:]...) {
		fmt.Printf("Key to the new path, %s: median %v, 95%% within %v, slowest %v\n",
			name, percentile(times[i], 50), percentile(times[i], 95), percentile(times[i], 100))
	}
	return nil
}

// drawSliders leaves room for a step up, and avoids the corner in which a release has no pathway to wait for.
func drawSliders(random reference.Random) (values []float64) {
	for _, p := range sliders {
		values = append(values, p.Slider.Value(random.Between(0, 0.97)))
	}
	if damping, rate := values[1], values[2]; damping*rate > 0.02 {
		return drawSliders(random)
	}
	return values
}

// timeKey returns the time from a key on the chosen slider until the terminal has its value and path.
func timeKey(binary string, values []float64, chosen int) (time.Duration, error) {
	flags := []string{"--view", "explore"} // one who asks for it is spared the opening
	for i, p := range sliders {
		flags = append(flags, "--"+p.Name, numeral.Format(values[i]))
	}
	explorer, err := console.Explore(binary, terminal, nil, flags...)
	if err != nil {
		return 0, err
	}
	defer explorer.Kill()
	p := sliders[chosen]
	explorer.Type(strings.Repeat(console.Down, chosen))
	if err := explorer.Until(showsPath(p, values[chosen])); err != nil {
		return 0, err
	}
	explorer.Settle(100 * time.Millisecond)
	began := time.Now()
	explorer.Type(console.Right)
	err = explorer.Until(showsPath(p, p.Slider.Step(values[chosen], 1, false)))
	return explorer.Arrival().Sub(began), err
}

// showsPath relies on the plane's title, which goes on past its name only while the path is current.
func showsPath(p *setup.Parameter, value float64) func(screen string) bool {
	return func(screen string) bool {
		_, row, _ := strings.Cut(screen, "▸ ")
		row, _, _ = strings.Cut(row, "\n")
		words := strings.Fields(row)
		return slices.Contains(words, p.Symbol) && slices.Contains(words, p.Show(value)) && strings.Contains(screen, "plane: ")
	}
}
