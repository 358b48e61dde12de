package formula

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// Definition gives a name to a formula, for use in others.
type Definition struct{ Name, Text string }

// Expand replaces each defined name in a formula by its own formula in brackets, until none is left.
// find returns the definition that a name stands for, if any. All the texts must be valid formulas.
func Expand(text string, find func(name string) (Definition, bool)) (string, error) {
	e := expansion{find: find}
	err := e.add(text)
	return string(e.text), err
}

type expansion struct {
	find func(name string) (Definition, bool)
	text []rune
	open []string // the definitions that are being written out, from the outermost
}

func (e *expansion) add(text string) error {
	typed := []rune(text)
	copied := 0
	for _, name := range variables(text) {
		d, defined := e.find(name.text)
		if !defined {
			continue
		}
		if first := slices.Index(e.open, d.Name); first >= 0 {
			return fmt.Errorf("%s is defined by itself: %s → %[1]s; give one of them a number",
				d.Name, strings.Join(e.open[first:], " → "))
		}
		e.text = append(append(e.text, typed[copied:name.at]...), '(')
		e.open = append(e.open, d.Name)
		if err := e.add(d.Text); err != nil {
			return err
		}
		e.open = e.open[:len(e.open)-1]
		e.text = append(e.text, ')')
		copied = name.at + utf8.RuneCountInString(name.text)
	}
	e.text = append(e.text, typed[copied:]...)
	if len(e.text) > MaxLength {
		return fmt.Errorf("with its parameters' formulas written out, it has more than %d characters", MaxLength)
	}
	return nil
}

// variables returns each mention of a name that is neither built in nor called.
func variables(text string) (names []token) {
	s := newScanner(text)
	var last token
	for {
		next, fault := s.scan()
		if last.kind == nameToken && !Reserved(last.text) && next.text != "(" {
			names = append(names, last)
		}
		if next.kind == endToken || fault != "" {
			return names
		}
		last = next
	}
}
