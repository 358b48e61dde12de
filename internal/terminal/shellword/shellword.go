// Package shellword quotes the words of a command line that the user is to paste.
package shellword

import (
	"strings"

	"snapscope/internal/terminal/safetext"
)

// expanded matches what PowerShell or cmd.exe would replace between double quotes.
var expanded = safetext.Pattern("[`“”„]|\\$[\\pL\\pN_{($?^:]|%.+%")

// PathFlag returns a flag with a path as one word, for the shells of a system named as in GOOS.
func PathFlag(system, flag, path string) string {
	path = safetext.Inert(path)
	switch {
	case system != "windows":
		return flag + "='" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	case expanded().MatchString(path):
		// No quoting suits both shells here. This is PowerShell's, which also ends a string at ‘ and ’.
		return "'" + flag + "=" + strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’").Replace(path) + "'"
	}
	return flag + `="` + path + `"` // a name on Windows cannot hold a double quote
}
