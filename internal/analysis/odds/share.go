package odds

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

// tail is the chance that the truth lies beyond each end of an interval.
const tail = 0.025

// Share is the part of all builds that have some outcome, with its 95% interval.
type Share struct {
	Outcome          Outcome
	Value, Low, High float64
}

// NewShare returns the share of some builds among all. Its interval is Clopper and Pearson's, which
// covers the truth at least 95% of the time, however rare the outcome.
func NewShare(outcome Outcome, some, all int) Share {
	k, n := float64(some), float64(all)
	s := Share{Outcome: outcome, Value: k / n, High: 1}
	if some > 0 {
		s.Low = mathext.InvRegIncBeta(k, n-k+1, tail)
	}
	if some < all {
		s.High = mathext.InvRegIncBeta(k+1, n-k, 1-tail)
	}
	return s
}

// Shares returns those of the outcomes of some builds, the likeliest first.
func Shares(outcomes []Outcome) []Share {
	counts := map[Outcome]int{}
	for _, o := range outcomes {
		counts[o]++
	}
	shares := make([]Share, 0, len(counts))
	byCount := map[int]Share{} // many outcomes are rare, and an interval costs 10 µs
	for outcome, count := range counts {
		share, known := byCount[count]
		if !known {
			share = NewShare("", count, len(outcomes))
			byCount[count] = share
		}
		share.Outcome = outcome
		shares = append(shares, share)
	}
	slices.SortFunc(shares, func(a, b Share) int {
		return cmp.Or(cmp.Compare(b.Value, a.Value), cmp.Compare(a.Outcome, b.Outcome))
	})
	return shares
}
