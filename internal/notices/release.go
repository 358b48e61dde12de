//go:build release

package notices

import _ "embed"

// shipped is written by release.sh, just before it builds.
//
//go:embed NOTICES.txt
var shipped string
