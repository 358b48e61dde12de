// Package effort lets a long computation report the work that it has done. That is where a
// scheduler takes its turn and a search charges its budget, so a context's Err only reports.
package effort

import "context"

// Work counts computation. One of it is about what an integration step costs for one unit, half a
// microsecond. The count depends on the computation alone, and not on the machine.
type Work int

// Hook is told of work as it is done, on the goroutine that did it. It may block, and its error
// ends the computation.
type Hook func(Work) error

type key struct{}

// With returns a context whose work goes to the hook, and then to those of ctx.
func With(ctx context.Context, hook Hook) context.Context {
	outer, nested := ctx.Value(key{}).(Hook)
	if !nested {
		return context.WithValue(ctx, key{}, hook)
	}
	return context.WithValue(ctx, key{}, Hook(func(w Work) error {
		if err := hook(w); err != nil {
			return err
		}
		return outer(w)
	}))
}

// Spend reports work, and returns an error if the computation must stop: a hook's, or the context's.
// A solver calls it about every tenth of a millisecond, and at least once a step.
func Spend(ctx context.Context, w Work) error {
	if hook, ok := ctx.Value(key{}).(Hook); ok {
		if err := hook(w); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// Uncounted returns a context that is cancelled with ctx, but whose work goes to no hook. It suits a
// result that is found once and shared, whose cost should not fall on whoever asks first.
func Uncounted(ctx context.Context) context.Context { return context.WithValue(ctx, key{}, nil) }
