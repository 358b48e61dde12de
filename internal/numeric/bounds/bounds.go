// Package bounds holds the error of a number outside its bounds, so that the library can name the number
// in its terms and a setup can name it again in the user's.
package bounds

import "fmt"

// Error reports a field whose value the model has no meaning for.
type Error struct {
	Field string // as the library names it
	Unit  int    // that has the field, from 1; 0 if none does
	Value float64
	Want  string // as in "at least 0"
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s is %g, and must be finite and %s", e.Field, e.Value, e.Want)
}
