package setupfile

import (
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/safetext"
)

var (
	// looseValue matches a line whose value is bare, or in typographic quotes.
	looseValue = safetext.Pattern(`^\s*([\pL\pN_"'.-]+)\s*=\s*(?:[“‘„](.*)[”’“]|([^#"'\[{]*?))\s*(?:#.*)?$`)
	// looseList matches the two ends of a spring, a range or a crop, however they are set apart.
	looseList = safetext.Pattern(`^\s*((?i)between|range|crop)\s*=\s*` +
		`([\[(]?[\d\s,;.“”−–+eE-]+[\])]|\d[\d\s,;-]*?)\s*(?:#.*)?$`)
	oddSpace = safetext.Pattern(`[\pZ\x{200b}]`)
	// bareName matches a line up to the end of its key or its table's name, if that has no quotes.
	bareName = safetext.Pattern(`^\s*(?:\[[\pL\pN_. -]+\]|[\pL\pN_.-]+\s*=)`)
	// foreignPart matches a part of it that TOML wants in quotes, such as α.
	foreignPart = safetext.Pattern(`[\w-]*[^\x00-\x7f][\pL\pN_-]*`)
)

// repairAll mends in one pass what may stand on thousands of lines: values and keys that TOML rejects,
// and odd spaces around them. It leaves strings alone, and reports whether it changed anything.
func repairAll(lines []string) (changed bool) {
	text := strings.Join(lines, "\n")
	prose, start := quotedOrComment().FindAllStringIndex(text, -1), 0
	for i, line := range lines {
		for len(prose) > 0 && prose[0][1] <= start {
			prose = prose[1:]
		}
		inString := len(prose) > 0 && prose[0][0] < start
		start += len(line) + 1
		if inString {
			continue
		}
		spaced := oddSpace().ReplaceAllString(line, " ")
		if name := bareName().FindString(spaced); foreignPart().MatchString(name) {
			spaced = foreignPart().ReplaceAllString(name, `"$0"`) + spaced[len(name):]
			lines[i] = spaced
		}
		if strings.HasPrefix(line, "```") { // the fence of an example that was copied with it
			lines[i] = ""
		} else if m := looseList().FindStringSubmatch(spaced); m != nil {
			lines[i] = m[1] + " = " + quote(m[2])
		} else if m := looseValue().FindStringSubmatch(spaced); m != nil && needsQuotes(m[2]+m[3]) {
			lines[i] = m[1] + " = " + quote(m[2]+m[3])
		} else if list, ok := repairTaskList(spaced); ok {
			lines[i] = list
		} else if !strings.ContainsAny(line, `"'=`) {
			lines[i] = spaced
		}
		changed = changed || lines[i] != line
	}
	return changed
}

// tomlNumber matches what TOML may take for a number or a date, such as 1_000.
var tomlNumber = safetext.Pattern(`^[+-]?(?:inf|nan|\d[\w.:+-]*(?: \d[\w.:+-]*)?)$`)

// needsQuotes reports whether a bare value can be put in quotes with no change of its meaning. One that
// ends in a comma may stand in an inline table.
func needsQuotes(text string) bool {
	_, err := numeral.Parse(text)
	return !strings.HasSuffix(text, ",") && (err == nil || !tomlNumber().MatchString(text))
}

func repair(lines []string, i int) bool {
	if i < 0 || i >= len(lines) {
		return false
	}
	if spaced := oddSpace().ReplaceAllString(lines[i], " "); spaced != lines[i] {
		lines[i] = spaced
		return true
	}
	if list, ok := repairTaskList(lines[i]); ok {
		lines[i] = list
		return true
	}
	m := looseValue().FindStringSubmatch(lines[i])
	if m == nil {
		return false
	}
	lines[i] = m[1] + " = " + quote(m[2]+m[3])
	return true
}

var (
	// looseTaskList matches a list of a task whose items are bare, or in typographic quotes.
	looseTaskList = safetext.Pattern(`^\s*((?i)choices|sliders)\s*=\s*\[([^"'\[\]]*)\]\s*(?:#.*)?$`)
	looseItem     = safetext.Pattern(`[“„]([^“”]*)[”“]|‘([^‘]*)’|([^,\s][^,]*)`)
)

// repairTaskList returns such a line as TOML.
func repairTaskList(line string) (string, bool) {
	m := looseTaskList().FindStringSubmatch(line)
	if m == nil {
		return "", false
	}
	var items []string
	for _, item := range looseItem().FindAllStringSubmatch(m[2], -1) {
		items = append(items, item[1]+item[2]+item[3])
	}
	var w writer
	w.texts(m[1], items)
	return strings.TrimSpace(string(w.out)), len(items) > 0
}
