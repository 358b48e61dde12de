//go:build !linux

package main

import "time"

var started = time.Now()

// processorTime stands in with the time on the wall.
func processorTime() time.Duration { return time.Since(started) }
