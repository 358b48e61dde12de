package commands

import (
	"bufio"

	"snapscope/internal/files/atomicfile"
)

// standardOutput stands for it wherever a flag takes a file to write.
const standardOutput = "-"

// writeOutput writes what a flag has named. Every such flag goes through here.
func (a *app) writeOutput(path string, content atomicfile.Content) error {
	if path != standardOutput {
		if err := a.keepCurves(path); err != nil {
			return err
		}
		return atomicfile.Replace(path, content)
	}
	w := bufio.NewWriter(a.Stdout)
	if err := content(w); err != nil {
		return err
	}
	return w.Flush()
}
