package figure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"snapscope/internal/background"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/truss"
)

// shownNumbers are those of the read-outs, as a reader takes them from the screen.
type shownNumbers struct {
	snaps, folds []float64 // by unit; NaN where there is none
	tie          float64   // within which two are the same
}

func numbersOf(s *Scene) shownNumbers {
	at := s.Now.Setup
	read := func(delta float64, exists bool) float64 {
		value, err := strconv.ParseFloat(ShownDelta(at, delta), 64)
		if err != nil || !exists {
			return math.NaN()
		}
		return value
	}
	const lastDigits = 5e-4 // of the control's range: the rounding of two read-outs
	n := shownNumbers{tie: lastDigits * s.span() * at.Shown(measure.Control).Factor}
	for unit := range s.units() {
		snap := s.snapOf(s.Run, unit)
		change, changes := s.Statics.Exact.Sequence.Snap(unit)
		n.snaps = append(n.snaps, read(snap.Delta, snap.Happened))
		n.folds = append(n.folds, read(change.Delta, changes))
	}
	return n
}

func (n shownNumbers) level(values []float64) bool {
	return slices.Max(values)-slices.Min(values) <= n.tie
}

// of returns the value of a unit that a sentence names.
func of(values []float64, number float64) float64 { return values[int(number)-1] }

// statements are what a sentence can claim, each with its check. That is given the numbers in the pattern.
var statements = map[string]func(n shownNumbers, said []float64) bool{
	`together|as one`: func(n shownNumbers, _ []float64) bool { return n.level(n.snaps) },
	`folds together`:  func(n shownNumbers, _ []float64) bool { return n.level(n.folds) },
	`Unit (\d+) snaps first`: func(n shownNumbers, said []float64) bool {
		return of(n.snaps, said[0]) == slices.Min(n.snaps)
	},
	`Unit (\d+) passes its \w+ first .* unit (\d+) overtakes`: overtaken,
	`unit (\d+) would go before unit (\d+), .* overtaken`:     overtaken,
	`in the order of their folds`: func(n shownNumbers, _ []float64) bool {
		for i := range n.snaps {
			for j := range n.snaps {
				if n.folds[i] < n.folds[j] && n.snaps[i] > n.snaps[j]+n.tie {
					return false
				}
			}
		}
		return true
	},
	`snaps ([\d.e-]+)(?: \S+)? later`: func(n shownNumbers, said []float64) bool {
		return n.gapIs(said[0], n.snaps[0]-n.folds[0])
	},
	`unit (\d+) leads it, and the last follows ([\d.e-]+)`: func(n shownNumbers, said []float64) bool {
		var avalanche []float64
		for unit, fold := range n.folds {
			if fold == of(n.folds, said[0]) {
				avalanche = append(avalanche, n.snaps[unit])
			}
		}
		first := slices.Min(avalanche)
		return of(n.snaps, said[0]) == first && n.gapIs(said[1], slices.Max(avalanche)-first)
	},
}

func overtaken(n shownNumbers, said []float64) bool {
	return of(n.folds, said[0]) <= of(n.folds, said[1]) && of(n.snaps, said[0]) >= of(n.snaps, said[1])
}

func (n shownNumbers) gapIs(said, gap float64) bool {
	const threeDigits = 5e-3
	return said > 0 && math.Abs(said-gap) <= n.tie+threeDigits*gap
}

func TestSentencesAgreeWithTheNumbersBesideThem(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(28, 1))
	scatter := func(s *setup.Setup, p *setup.Parameter, below, above float64) {
		value := p.Get(*s) * math.Pow(10, below+(above-below)*random.Float64())
		p.Set(s, min(value, p.In(*s).Max))
	}
	twins := setup.Default(setup.Paper)
	twins.Release = setup.FromPair(truss.Release{
		Structure: truss.Structure{K12: 0.05, K2s: 1, K1t: 0.1, K2t: 0.1, Alpha1: -0.04, Alpha2: -0.04, Delta0: 0.5},
		Damping:   0.5, Rate: 1e-4,
	})
	made := map[string]int{}
	for _, family := range []struct {
		setup setup.Setup
		draws int
	}{
		{setup.Default(setup.Paper), 80}, {twins, 4}, {setup.Default(setup.ThreeUnits), 40},
		{setup.Default(setup.Stack), 12}, {setupOf(t, loaded(1, "y^3 - y")).Setup, 8},
		{setup.Default(setup.Strips), 6}, {setup.Default(setup.Beam), 3},
	} {
		for range family.draws {
			s := family.setup
			s.Potential = truss.Exact
			s.Criterion = setup.Criteria[random.IntN(len(setup.Criteria))]
			scatter(&s, setup.K12, -0.5, 1.5)
			scatter(&s, setup.Damping, -0.3, 0.7)
			scatter(&s, setup.Rate, -0.3, 2.3)
			scene := solve(t, background.Request{Setup: s, Needs: background.RunPart})
			sentence, numbers := scene.Why(), numbersOf(scene)
			for pattern, holds := range statements {
				match := regexp.MustCompile(pattern).FindStringSubmatch(sentence)
				if match == nil {
					continue
				}
				said := make([]float64, len(match)-1)
				for i := range said {
					_, err := fmt.Sscan(match[i+1], &said[i])
					must(t, err)
				}
				if made[pattern]++; !holds(numbers, said) {
					t.Errorf("%q stands beside %+v, for %s", sentence, numbers, Caption(s))
				}
			}
		}
	}
	for pattern := range statements {
		if made[pattern] == 0 {
			t.Errorf("no sentence has said %q", pattern)
		}
	}
}

func TestFoldsThatLookLikeOneLineHaveOneLabel(t *testing.T) {
	s := solve(t, usual(truss.Paper()), Snap)
	p := s.Plots(Snap)[0]
	for gap, want := range map[float64][]string{1e-4: {"folds 1, 2"}, 0.02: {"fold 1", "fold 2"}} {
		var got []string
		for _, label := range s.foldLabels(&p, map[int]float64{0: 0.85, 1: 0.85 + gap}, 13) {
			got = append(got, label.Text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("folds %g apart are labelled %q", gap, got)
		}
	}
}
