package textfile

import "fmt"

// Notice tells of a doubt about a file that was read all the same: what it holds
// may not be what its author wrote. Whoever reads a file shows its notices, and
// keeps a copy of it before writing over it.
type Notice struct {
	Path string // empty for text that came from no file
	Line int    // from 1; 0 for the whole file
	Text string // the doubt, and its remedy
}

// String returns the notice in the form of an error message.
func (n Notice) String() string {
	switch {
	case n.Line == 0:
		return fmt.Sprintf("%s: %s", n.Path, n.Text)
	case n.Path == "":
		return fmt.Sprintf("line %d: %s", n.Line, n.Text)
	}
	return fmt.Sprintf("%s, line %d: %s", n.Path, n.Line, n.Text)
}
