package specimen

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/files/sheet"
	"snapscope/internal/files/si"
	"snapscope/internal/terminal/safetext"
)

// unit is that of a column.
type unit struct {
	name string  // as written; empty for bare numbers
	size float64 // in m or N; 1 for bare numbers
}

var bare = unit{size: 1}

// show writes values for a message, as the file has them.
func (u unit) show(values ...float64) string {
	var texts []string
	for _, value := range values {
		texts = append(texts, numeral.Digits(value/u.size, 3))
	}
	return strings.TrimSpace(strings.Join(texts, " to ") + " " + safetext.Excerpt(u.name))
}

// CheckUnits returns an error unless the units are a length and a force, or a weight.
func CheckUnits(units [2]string) error {
	for k, role := range roles {
		if _, suits := role.size(units[k]); !suits {
			return fmt.Errorf("%q is no unit that converts to %s; name a length and a force, as in mm,gf",
				safetext.Excerpt(units[k]), role.unit)
		}
	}
	return nil
}

// unitsOf returns the units in which the two columns are taken.
func (r *recording) unitsOf(columns [2]*sheet.Column) (units [2]unit, err error) {
	var headings [2]sheet.Heading
	for k, c := range columns {
		headings[k] = c.Heading
		if c.Unit == "" && r.Units == nil {
			headings[k] = r.withPreambleUnit(roles[k], c.Heading)
		}
	}
	if r.KeepBare && r.Units == nil {
		headings = r.asFormat3(headings)
	}
	for k, h := range headings {
		if units[k], err = r.unitOf(k, h); err != nil {
			return units, fmt.Errorf("%s: %w", h, err)
		}
	}
	for k, h := range headings {
		_, isDirect := roles[k].unit.Size(units[k].name)
		switch {
		case units[k] == bare && units[1-k] != bare:
			r.remark("%s states no unit, and was taken in %s; for another, state both units, as in --units mm,N", h, roles[k].unit)
		case units[k] == bare:
		case !isDirect:
			r.remark("%s is in %s, and was taken as a weight under standard gravity", h, safetext.Excerpt(units[k].name))
		case h.UnitPlace == sheet.InPreamble:
			r.remark("%s was taken in %s, as the lines above the header say", h, safetext.Excerpt(h.Unit))
		}
	}
	return units, nil
}

// unitOf returns the unit of the column with a role. What the file states beats the options, since those
// apply to all the files of a command.
func (r *recording) unitOf(k int, h sheet.Heading) (unit, error) {
	size, suits := roles[k].size(h.Unit)
	if named, namesOne := roles[k].size(h.NamedUnit()); suits && namesOne && named != size {
		return bare, fmt.Errorf("the row of units says %s; keep one of the two units", safetext.Excerpt(h.Unit))
	}
	if r.Units != nil {
		given, _ := roles[k].size(r.Units[k])
		if !suits {
			return unit{r.Units[k], given}, nil
		}
		if rounded(given) != rounded(size) {
			r.remark("%s was taken in its own %s, and not in %s", h, safetext.Excerpt(h.Unit), safetext.Excerpt(r.Units[k]))
		}
	}
	if suits {
		return unit{h.Unit, size}, nil
	}
	if _, isPure := si.One.Size(h.Unit); isPure || h.Unit == "" {
		return bare, nil
	}
	if _, isTime := si.Second.Size(h.Unit); isTime && k == travel {
		return bare, errors.New("this is a time, and a force curve needs the travel; add a column of it, " +
			"which at a steady speed is that speed times the time")
	}
	return bare, fmt.Errorf("%q is no unit that converts to %s; give it in one that does, or in none, or say which with units",
		safetext.Excerpt(h.Unit), roles[k].unit)
}

// withPreambleUnit returns a heading with the unit that the lines above the header give its role, as in
// "Units: lbF" or "Travel unit = mm".
func (r *recording) withPreambleUnit(role role, h sheet.Heading) sheet.Heading {
	var found []string
	for _, line := range r.block.Preamble {
		subject, units := unitStatement(line)
		if subject != "" && !role.isNamed(subject) && !sameName(subject, h.Label) {
			continue
		}
		for _, u := range units {
			if _, suits := role.size(u); suits && !slices.Contains(found, u) {
				found = append(found, u)
			}
		}
	}
	switch {
	case len(found) == 1:
		h.Unit = found[0]
		h.UnitPlace = sheet.InPreamble
	case len(found) > 1:
		r.remark("the lines above the header give %s the units %s, so none was taken; say which with units",
			h, safetext.Excerpt(strings.Join(found, " and ")))
	}
	return h
}

// unitStatement returns the words that follow the word for "unit" in a line, and what they are the units of.
func unitStatement(line string) (subject string, units []string) {
	words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t,;:：=|\"#%()[]", r) })
	for i, word := range words {
		rest, found := sheet.CutUnitWord(word)
		if !found {
			continue
		}
		units = words[i+1:]
		if len(units) > 1 && units[0] == "in" && si.IsUnit(units[1]) && strings.Contains(line, " in "+units[1]) {
			units = units[1:] // a preposition, and not the inch
		}
		if slices.ContainsFunc(units, func(u string) bool { return u[0] >= '0' && u[0] <= '9' }) {
			break // a quantity, as in "Unit length: 5 mm"
		}
		return strings.TrimSpace(strings.Join(words[:i], " ") + " " + rest), units
	}
	return "", nil
}
