package commands

import "testing"

// BenchmarkCommand times whole commands, less the start of the process.
func BenchmarkCommand(b *testing.B) {
	for _, line := range []string{"--version", "run --format csv", "run --rate 1e-2 --format csv", "folds --format csv"} {
		b.Run(line, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, said, status := call(line); status != 0 {
					b.Fatal(said)
				}
			}
		})
	}
}
