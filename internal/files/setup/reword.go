package setup

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"snapscope/internal/numeric/bounds"
)

// Reword returns an error of the library about a number out of range in the names that a setup has for it.
// So it does for a unit that is [Unbuilt]. It returns any other error as it is.
func (s Structure) Reword(err error) error {
	if _, unbuilt := errors.AsType[unbuiltError](err); unbuilt {
		return cmp.Or(s.CheckUnits(), err)
	}
	outside, ok := errors.AsType[*bounds.Error](err)
	if !ok || outside.Unit > s.Units() {
		return err
	}
	candidates := wholeTable
	if unit := outside.Unit - 1; unit >= 0 {
		candidates = append(s.lawOf(unit).parametersOf(unit), MountOf(unit)...)
	}
	i := slices.IndexFunc(candidates, func(p *Parameter) bool { return p.field == outside.Field })
	if i < 0 {
		return err
	}
	want := strings.ReplaceAll(outside.Want, Delta0.field, Delta0.Name)
	if math.IsInf(outside.Value, 0) {
		want = "finite"
	}
	return reworded{fmt.Sprintf("%s is %.3g, and must be %s", candidates[i].Name, outside.Value, want), err}
}

// withoutCategory returns an error's text, less the general error of the library with which it starts.
func withoutCategory(err error, categories ...error) string {
	text := err.Error()
	for _, category := range categories {
		text = strings.TrimPrefix(text, category.Error()+": ")
	}
	return text
}

type reworded struct {
	text  string
	cause error
}

func (r reworded) Error() string { return r.text }

func (r reworded) Unwrap() error { return r.cause }
