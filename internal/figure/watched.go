package figure

import (
	"fmt"

	"snapscope/internal/files/setup"
)

// Watched says what moves and what drives it, for someone who has just come in. It fits one line of 80 columns.
func Watched(s setup.Setup) string {
	switch s.Units() {
	case 1:
		return "A truss, Y1 high, stands between walls whose separation Δ grows."
	case 2:
		return "Two trusses, Y1 and Y2 high, stand between walls whose separation Δ grows."
	}
	return fmt.Sprintf("%d trusses, each Y high, stand between walls whose separation Δ grows.", s.Units())
}
