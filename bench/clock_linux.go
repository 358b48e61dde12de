package main

import (
	"time"

	"golang.org/x/sys/unix"
)

// processorTime returns what this process has used, its garbage collector included.
func processorTime() time.Duration {
	var t unix.Timespec
	if err := unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &t); err != nil {
		panic(err)
	}
	return time.Duration(t.Nano())
}
