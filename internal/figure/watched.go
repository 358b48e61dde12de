package figure

import (
	"fmt"

	"snapscope/internal/files/setup"
)

// Watched says what moves and what drives it, for someone who has just come in. It fits one line of 80 columns.
func Watched(s setup.Setup) string {
	if !s.Shows(setup.Walls) {
		what := s.Size()
		if s.Links() == setup.Series && s.Units() > 1 {
			what += " in series"
		}
		cause := "as the control Δ grows"
		switch {
		case s.Shows(setup.Grips):
			cause = "pulled by a grip that has moved by Δ"
		case s.Shows(setup.Loads):
			cause = "under a load Δ that grows"
		}
		return fmt.Sprintf("%s, %sdeformed by y, %s.", what, when(s.Units() > 1, "each "), cause)
	}
	switch s.Units() {
	case 1:
		return "A truss, Y1 high, stands between walls whose separation Δ grows."
	case 2:
		return "Two trusses, Y1 and Y2 high, stand between walls whose separation Δ grows."
	}
	return fmt.Sprintf("%d trusses, each Y high, stand between walls whose separation Δ grows.", s.Units())
}
