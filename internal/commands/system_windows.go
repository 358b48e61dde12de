package commands

import (
	"os"
	"syscall"

	"golang.org/x/sys/windows"
)

// closedPipeErrors are what a write gives once its reader has gone.
var closedPipeErrors = []error{
	syscall.EPIPE, windows.ERROR_BROKEN_PIPE, windows.ERROR_NO_DATA, windows.ERROR_PIPE_NOT_CONNECTED,
}

func inForeground(*os.File) bool { return true }

// hasInput cannot tell here: a console's queue also holds key releases and changes of focus.
func hasInput(*os.File) bool { return false }
