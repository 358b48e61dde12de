package formula

import (
	"fmt"
	"strings"
	"testing"
)

func TestDefinitionsAreWrittenOut(t *testing.T) {
	definitions := map[string]string{
		"Q": "h/t", "R": "Q - 1", "α₁": "y·Δ", "cosh": "2", "e": "3", "A": "1 + B", "B": "C", "C": "h*B", "d0": "y",
	}
	for i := range 60 {
		definitions[fmt.Sprint("d", i+1)] = fmt.Sprintf("d%d*d%[1]d", i)
	}
	find := func(name string) (Definition, bool) {
		text, defined := definitions[name]
		return Definition{name, text}, defined
	}
	for text, want := range map[string]string{
		"y/Q + QQ":       "y/(h/t) + QQ",
		"Q²*R":           "(h/t)²*((h/t) - 1)",
		"π·α₁ − Ｑ":       "π·(y·Δ) − (h/t)",
		"cosh*cosh[1e3]": "(2)*cosh[1e3]",
		"y*A":            "error: B is defined by itself: B → C → B;",
		"d60":            "error: with its parameters' formulas written out, it has more than 2000",
	} {
		got, err := Expand(text, find)
		if err != nil {
			got = "error: " + err.Error()
		}
		if got != want && (err == nil || !strings.HasPrefix(got, want)) {
			t.Errorf("%s gives %.100q, want %q", text, got, want)
		}
	}
}
