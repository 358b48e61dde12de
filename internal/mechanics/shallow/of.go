package shallow

import (
	"snapscope/internal/mechanics/element"
	"snapscope/truss"
)

// Of returns the arch behind a force law, if there is one.
func Of(law truss.ForceLaw) (*Arch, bool) {
	provider, ok := law.(element.Provider)
	if !ok {
		return nil, false
	}
	arch, ok := provider.Element().(*Arch)
	return arch, ok
}
