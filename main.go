// Snapscope explores how two coupled snap-through units choose their pathway.
package main

import (
	"os"

	"snapscope/internal/commands"
)

// version is set by the release build.
var version string

func main() {
	os.Exit(commands.Main(os.Args[1:], commands.Program{Version: version, Keys: keymap(), Stdout: os.Stdout, Stderr: os.Stderr}))
}
