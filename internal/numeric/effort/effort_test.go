package effort

import (
	"context"
	"errors"
	"testing"
)

func TestWorkReachesEveryHookUntilOneStopsIt(t *testing.T) {
	var outer, inner Work
	spent := errors.New("the budget is spent")
	ctx, cancel := context.WithCancel(t.Context())
	ctx = With(ctx, func(w Work) error {
		outer += w
		return nil
	})
	budgeted := With(ctx, func(w Work) error {
		inner += w
		if inner > 5 {
			return spent
		}
		return nil
	})
	if err := Spend(budgeted, 4); err != nil || outer != 4 || inner != 4 {
		t.Errorf("after 4: %v, outer %d, inner %d", err, outer, inner)
	}
	if err := Spend(budgeted, 4); !errors.Is(err, spent) || budgeted.Err() != nil {
		t.Errorf("past the budget: %v, and Err gives %v", err, budgeted.Err())
	}
	cancel()
	if err := Spend(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}
