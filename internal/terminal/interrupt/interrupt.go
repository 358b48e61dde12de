// Package interrupt recognises ctrl+c, however a terminal reports it.
package interrupt

import uv "github.com/charmbracelet/ultraviolet"

// cyrillicEs is on the key of c. A terminal without alternate keys reports only that letter.
const cyrillicEs = '\u0441'

// Is reports whether a key is ctrl+c, in any layout and with any locks on.
func Is(k uv.Key) bool {
	k.Mod &^= uv.ModCapsLock | uv.ModNumLock | uv.ModScrollLock
	return k.Keystroke() == "ctrl+c" || k.Mod == uv.ModCtrl && k.Code == cyrillicEs
}
