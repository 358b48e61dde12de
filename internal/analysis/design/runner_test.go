package design

import (
	"context"
	"errors"
	"testing"

	"snapscope/internal/files/setup"
	"snapscope/internal/numeric/effort"
)

func TestWorkAloneCountsTowardsTheLimit(t *testing.T) {
	r := newRunner(t.Context(), Options{Workers: 2}, setup.Setup{}, 5000, 1000)
	var failures [2]error
	r.each(2, func(ctx context.Context, i int) {
		for range 10_000 {
			failures[i] = ctx.Err()
		}
		for n := 0; i == 1 && failures[i] == nil && n < 100; n++ {
			failures[i] = effort.Spend(ctx, 100)
		}
	})
	if failures[0] != nil || !errors.Is(failures[1], errCostly) || r.spent != 2*jobWork+1000 || r.done() {
		t.Errorf("%v, after %d of work", failures, r.spent)
	}
}
