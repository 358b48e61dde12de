//go:build unix

package ui

import (
	"os"
	"regexp"
	"strconv"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

// jobControl reports whether a shell would see this process stop, and could resume it. Such a shell
// gives each job a process group of its own. In the session's first group, as under tmux or ssh -t,
// the kernel discards the stop signal, and Bubble Tea would wait for ever to be resumed.
var jobControl = sync.OnceValue(func() bool {
	session, err := unix.Getsid(0)
	return err == nil && session != syscall.Getpgrp() && !stopIgnored()
})

// stopIgnored reports whether SIGTSTP was ignored at the start, which only Linux tells a Go program.
func stopIgnored() bool {
	status, _ := os.ReadFile("/proc/self/status")
	m := regexp.MustCompile(`SigIgn:\s*(\w+)`).FindSubmatch(status)
	if m == nil {
		return false
	}
	ignored, _ := strconv.ParseUint(string(m[1]), 16, 64)
	return ignored&(1<<(syscall.SIGTSTP-1)) != 0
}
