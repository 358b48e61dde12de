package figure

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/setup"
)

// Unquotable tells of each placeholder in text that stands for nothing in a setup.
func Unquotable(text string, s setup.Setup) (doubts []string) {
	for _, name := range placeholder.FindAllString(text, -1) {
		key := strings.Trim(name, "{}")
		_, isResult := lookup(key, s)
		switch {
		case key == "state" && !s.HasDrive():
			doubts = append(doubts, name+" has no value, since the step has no drive")
		case isResult || quotedParameter(key, s) != nil:
		case lacksPair(key, s):
			doubts = append(doubts, fmt.Sprintf("%s is for two units, and the step has %s", name, s.Size()))
		default:
			doubts = append(doubts, fmt.Sprintf("%s stands for nothing here, and is shown as it is; the nearest is {%s}",
				name, setup.Nearest(key, placeholderNames(s))))
		}
	}
	return doubts
}

func quotedParameter(name string, s setup.Setup) *setup.Parameter {
	if p, ok := s.Lookup(name); ok && s.Has(p) == nil {
		return p
	}
	return nil
}

func placeholderNames(s setup.Setup) []string {
	names := slices.Collect(maps.Keys(quantities))
	names = slices.AppendSeq(names, maps.Keys(pairQuantities))
	for kind := range unitQuantities {
		names = append(names, kind+"1")
	}
	for _, giver := range study.Studies {
		for _, f := range giver.Results(s) {
			if _, ok := fieldQuantity(giver, f); ok && f.Unit <= 1 {
				names = append(names, f.Name)
			}
		}
	}
	for _, p := range s.Parameters() {
		names = append(names, p.Name)
	}
	slices.Sort(names)
	return names
}

// WithoutResults returns text with a question mark for each placeholder but those of parameters.
func WithoutResults(text string, s setup.Setup) string {
	return placeholder.ReplaceAllStringFunc(text, func(name string) string {
		if quotedParameter(strings.Trim(name, "{}"), s) == nil {
			return "?"
		}
		return name
	})
}
