package safetext

import (
	"regexp"
	"sync"
)

// Pattern compiles a regular expression on first use. Compiling those of all readers at the
// start would cost every command as much as a dozen releases.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
