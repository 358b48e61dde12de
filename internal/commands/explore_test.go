package commands

import "testing"

func TestTheExplorerRefusesTooManyUnitsInOneLine(t *testing.T) {
	files(t, map[string]string{"long.toml": "version = 2\n[[unit]]\nks = 1\nkt = 0.1\nalpha = -0.04\ncount = 65\n"})
	refused(t, "--config long.toml", exitWrongCall, "take up to 64 units, and the assembly has 65")
}
