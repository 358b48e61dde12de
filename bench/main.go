// Bench measures snapscope on Linux. From the top of the repository:
//
//	go run ./bench peers      sweeps against Boost.Odeint and SUNDIALS CVODE, and a curve against CalculiX
//	go run ./bench sizes      time and memory from 100 units to 1,000
//	go run ./bench growth     slower releases, longer sweeps and the corners of the sliders
//	go run ./bench searches   design, fit and drive --write
//	go run ./bench local      the explorer's start, memory and rest, on a pseudo-terminal
//	go run ./bench latency    key to frame on a pseudo-terminal, beside any other builds named after it
//	go run ./bench class      a hundred SSH clients on loopback
//	go run ./bench broadcast  only the part of that in which they follow a lecturer
//	go run ./bench votes      only the part in which they vote
//
// Name sweeps after peers to run only those: 64@0.2 is 64 trusses at Υ = 0.2, and 2@, @10, formula@
// or stack64@ are several. The name arches stands for CalculiX and for longer chains of arches.
// The peers need g++ and Debian's libboost-dev, libsundials-dev, calculix-ccx and python3-numpy.
package main

import (
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"snapscope/internal/testing/console"
)

var benchmarks = map[string]func(binary string) error{
	"peers": peers, "sizes": sizes, "growth": growth, "searches": searches,
	"local": local, "latency": latency, "class": class, "broadcast": broadcast, "votes": votes,
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 || benchmarks[os.Args[1]] == nil {
		log.Fatal("usage: go run ./bench peers|sizes|growth|searches|local|latency|class|broadcast|votes")
	}
	if err := console.WithBinary(benchmarks[os.Args[1]]); err != nil {
		log.Fatal(err)
	}
}

var terminal = console.Options{Width: 120, Height: 36}

func percentile(times []time.Duration, p int) time.Duration {
	slices.Sort(times)
	return times[(len(times)-1)*p/100].Round(100 * time.Microsecond)
}

// megabytes reads a figure such as VmRSS from a process's status.
func megabytes(pid int, name string) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := regexp.MustCompile(name + `:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	kilobytes, _ := strconv.ParseFloat(string(match[1]), 64)
	return kilobytes / 1024
}

// cpuShare waits, and returns the percentage of a core that a process used meanwhile.
func cpuShare(pid int, wait time.Duration) float64 {
	seconds := func() float64 {
		stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		fields := strings.Fields(string(stat))
		user, _ := strconv.ParseFloat(fields[13], 64)
		system, _ := strconv.ParseFloat(fields[14], 64)
		return (user + system) / 100
	}
	before := seconds()
	time.Sleep(wait)
	return 100 * (seconds() - before) / wait.Seconds()
}
