package figure

import (
	"strings"
	"testing"
)

// said returns the sentences of all views, and the legends and labels that name a unit's fold.
func said(t *testing.T, text string) (sentences []string) {
	t.Helper()
	r := setupOf(t, text)
	r.Needs = Raster.Needs(r.Setup) | Accuracy.Needs(r.Setup)
	s := solve(t, r, Drive, Loop, History)
	return []string{
		s.Why(), s.WhyStatic(), s.Wells(), s.LawErrors(), s.Remembers(),
		panel(s, History), panel(s, Raster), words(s.Plots(Drive)[0]), words(s.Plots(Accuracy)[0]), words(s.Plots(Loop)[0]),
	}
}

func TestUnitsWithoutAFoldAreNotSaidToSnapAtOne(t *testing.T) {
	for _, units := range []int{2, 4} {
		// The force never falls, as that of a thick washer does not.
		const rising = "(y^2 - 3.2*y + 3.6)*l\"\nmiddle = 1"
		sentences := said(t, strings.Replace(domes(units, 1), `(y/l - 1.2)*(y/l - 2)"`, rising, 1))
		for _, sentence := range sentences[:5] {
			if !strings.Contains(sentence, "no fold") && !strings.Contains(sentence, "No unit has a fold") {
				t.Errorf("of %d units: %s", units, sentence)
			}
		}
		if loop := sentences[len(sentences)-1]; !strings.HasSuffix(loop, "very slow 0") {
			t.Errorf("the loop says %q", loop)
		}
	}
}

// Two equal units that push each other apart leave the symmetric state at a pitchfork.
const pushingTwins = `k12 = 0.3
damping = 1
rate = 1e-2
delta0 = -1
delta_end = 2
[law.w]
force = "y*(y-1.2)*(y-2)"
range = [-0.5, 2.6]
[[unit]]
law = "w"
load = 1
count = 2
[[spring]]
between = [1, 2]
weight = -0.5
`

func TestAPitchforkIsNotCalledAFold(t *testing.T) {
	s := solve(t, setupOf(t, pushingTwins), Raster, Accuracy, History)
	s.Unit = s.Statics.Exact.Order[0][0]
	contains(t, s.Wells(), "at its pitchfork")
	contains(t, s.LawErrors(), "at a pitchfork")
	contains(t, words(s.Plots(Accuracy)[0]), "it has a pitchfork")
	if picture := s.Figure(Raster).Text(100, 20, monochrome); strings.Contains(picture, "○ fold") {
		t.Errorf("the raster has a fold:\n%s", picture)
	}
}
