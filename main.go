// Snapscope explores how two coupled snap-through units choose their pathway.
package main

import (
	"os"

	"snapscope/internal/cli"
)

// version is set by the release build.
var version string

func main() {
	os.Exit(cli.Main(os.Args[1:], cli.Program{Version: version, Keys: keymap(), Stdout: os.Stdout, Stderr: os.Stderr}))
}
