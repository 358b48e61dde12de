package figure

import "snapscope/internal/files/setup"

// Watched is [setup.Structure.Watched].
func Watched(s setup.Setup) string { return s.Watched() }
