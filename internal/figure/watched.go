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
		switch {
		case s.Shows(setup.Grips):
			return what + ", pulled by a grip that moves by Δ."
		case s.Shows(setup.Loads):
			return what + ", deformed by y under a growing load Δ."
		}
		return what + ", deformed by y as the control Δ grows."
	}
	switch s.Units() {
	case 1:
		return "A truss, Y1 high, stands between walls whose separation Δ grows."
	case 2:
		return "Two trusses, Y1 and Y2 high, stand between walls whose separation Δ grows."
	}
	return fmt.Sprintf("%d trusses, each Y high, stand between walls whose separation Δ grows.", s.Units())
}
