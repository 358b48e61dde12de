package figure

import (
	"strings"
	"testing"
)

func TestCaptionGivesOnlyValuesThatUnitsHave(t *testing.T) {
	withoutFirst := func(text string) string { return strings.Replace(text, "'dome'\ns = 1\n", "'dome'\n", 1) }
	otherLaw := func(text string) string { return strings.Replace(text, "]\ns = 1\n", "]\ns = 7\n", 1) }
	for text, want := range map[string]string{
		otherLaw(domes(2, 1)):               "K12=2, l=1, s.1=1, s.2=1.05,",
		otherLaw(withoutFirst(domes(2, 1))): "K12=2, s=7, l=1, s.2=1.05,",
		otherLaw(domes(5, 1)):               "K12=2, s=1 to 1.2, l=1, Δ0",
		otherLaw(withoutFirst(domes(5, 1))): "K12=2, s=1.05 to 7, l=1, Δ0",
	} {
		contains(t, Caption(setupOf(t, text).Setup), want)
	}
}
