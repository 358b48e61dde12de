//go:build unix

package commands

import (
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// closedPipeErrors are what a write gives once its reader has gone.
var closedPipeErrors = []error{syscall.EPIPE}

func inForeground(terminal *os.File) bool {
	group, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	return err != nil || group == syscall.Getpgrp() // only the controlling terminal has a background
}

func hasInput(terminal *os.File) bool {
	var readable unix.FdSet
	readable.Set(int(terminal.Fd()))
	n, err := unix.Select(int(terminal.Fd())+1, &readable, nil, nil, &unix.Timeval{})
	return err == nil && n > 0
}

func enableEscapes(*os.File) bool { return true }
