package figure

import (
	"testing"

	"snapscope/internal/analysis/odds"
	"snapscope/internal/background"
)

// counted returns a scene of the odds of four units, with so many builds for each order.
func counted(t *testing.T, builds ...int) *Scene {
	t.Helper()
	r := asking(setupOf(t, fourUnits+"[scatter]\nkt = '2%'\n"), Shares)
	r.Setup.Rate = 1e-2
	s := solve(t, r)
	given := background.Odds{Setup: s.Odds.Setup}
	for _, n := range builds {
		given.Builds += n
	}
	orders := []odds.Outcome{"1>2>3>4", "1>2>4>3", "1>3>2>4", "1>3>4>2", "2>1>3>4", "2>1>4>3", "4>3>2>1"}
	for i, n := range builds {
		given.Shares = append(given.Shares, odds.NewShare(orders[i], n, given.Builds))
	}
	s.Odds = &given
	return s
}

func TestTheLastBarHoldsAllOtherOutcomes(t *testing.T) {
	bars := counted(t, 40, 25, 15, 10, 5, 3, 2).Plots(Shares)[0].Bars
	if len(bars) != mostBars || bars[mostBars-1].Label != "all others" || bars[mostBars-1].Text != "10%" {
		t.Fatalf("the bars are %+v", bars)
	}
	sum := 0.0
	for _, bar := range bars {
		sum += bar.Value
	}
	near(t, "the sum of the shares", sum, 1, 1e-12)
}

// Clopper and Pearson's 95% interval for 40 of 100 is 30.3% to 50.3%.
func TestTheSentenceGivesTheIntervalFromLowToHigh(t *testing.T) {
	contains(t, counted(t, 40, 35, 25).whyOdds(), "40% of builds give 1>2>3>4 (30% to 50%).")
}
