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

// enableEscapes turns on a console's virtual-terminal processing, which those before Windows 10 lack.
func enableEscapes(console *os.File) bool {
	const wanted = windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	var mode uint32
	handle := windows.Handle(console.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil && windows.SetConsoleMode(handle, mode|wanted) == nil
}
