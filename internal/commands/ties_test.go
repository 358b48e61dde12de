package commands

import (
	"strings"
	"testing"
)

func TestEqualUnitsInSeriesGetANotice(t *testing.T) {
	const equal = "run --preset stack --set strength.2=1 --set damping_factor.2="
	for line, want := range map[string]bool{equal + "9": true, equal + "3": false, "run --preset stack": false} {
		if _, said, status := call(line); status != 0 || strings.Contains(said, "units 1 and 2 are equal") != want {
			t.Errorf("%s: status %d, %q", line, status, said)
		}
	}
}
