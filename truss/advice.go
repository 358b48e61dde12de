package truss

// advised is an error with advice on what to change in the rig. A caller whose user cannot
// follow that advice finds it with errors.As, by its method Cause.
type advised struct {
	cause  error
	advice string
}

func (a advised) Error() string { return a.cause.Error() + "; " + a.advice }
func (a advised) Unwrap() error { return a.cause }

// Cause returns the error without the advice.
func (a advised) Cause() error { return a.cause }
