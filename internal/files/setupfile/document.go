package setupfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

// maxRepairs bounds the time spent on a file that is far from TOML.
const maxRepairs = 32 << 20 // bytes parsed in all

var (
	keyLine    = safetext.Pattern(`^\s*([^=\[#]+?)\s*=`)
	headerLine = safetext.Pattern(`^\s*\[\[?\s*([^,\]]+?)\s*\]`)
	unquoted   = strings.NewReplacer(`"`, "", "'", "")
)

// table is a TOML table with the lines that its keys stand on.
type table struct {
	entries []entry
	line    int
}

// entry is one key of a table. At most one of its values is set; none is for an empty list.
type entry struct {
	key     string // in lower case
	spelled string // the key in its own case
	line    int
	scalar  *string  // a string, number or boolean, as text
	list    []string // of scalars
	table   *table
	tables  []*table
}

// find returns the entry with a key, or with another name of that parameter.
func (t *table) find(key string) (entry, bool) {
	for _, e := range t.entries {
		if canonical(e.key) == key {
			return e, true
		}
	}
	return entry{}, false
}

// split returns the table's entries in two tables: those that meet a condition, and the rest.
func (t *table) split(meets func(entry) bool) (met, rest *table) {
	met = &table{line: t.line}
	rest = &table{line: t.line}
	for _, e := range t.entries {
		if meets(e) {
			met.entries = append(met.entries, e)
		} else {
			rest.entries = append(rest.entries, e)
		}
	}
	return met, rest
}

func canonical(key string) string {
	if p, ok := setup.Lookup(key); ok {
		return p.Name
	}
	return key
}

func (t *table) errorf(format string, args ...any) error {
	return entry{line: t.line}.errorf(format, args...)
}

func (e entry) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: "+format, append([]any{e.line}, args...)...)
}

// parseDocument reads TOML. A value that TOML rejects but people type, such as
// .001, 0,001 or a bare word, is read as if it were quoted.
func parseDocument(text string) (*table, []Notice, error) {
	lines := strings.Split(text, "\n")
	for budget := maxRepairs; ; budget -= len(text) {
		var raw map[string]any
		repaired := strings.Join(lines, "\n")
		if err := checkExtent(repaired); err != nil {
			return nil, nil, err
		}
		_, err := toml.Decode(repaired, &raw)
		if err == nil {
			root, err := indexLines(lines).table(raw, "", 1)
			return root, eatenBackslashes(repaired), err
		}
		syntax, ok := errors.AsType[toml.ParseError](err)
		if !ok {
			return nil, nil, err
		}
		if budget == maxRepairs && repairAll(lines) {
			continue
		}
		// An error at the very end of a line is reported on the next one.
		line := syntax.Position.Line
		if budget < 0 || !repair(lines, line-1) && !repair(lines, line-2) {
			message := safetext.Text(syntax.Message)
			if line >= 1 && line <= len(lines) && strings.Contains(lines[line-1], `\`) {
				message += "; " + backslashRemedy
			}
			return nil, nil, fmt.Errorf("line %d: %s", line, message)
		}
	}
}

func quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(safetext.Text(text)) + `"`
}

// lineIndex finds a key's line, which the TOML decoder does not tell. Its keys
// are paths such as ".rate" and ".step#1.title".
type lineIndex map[string]int

func indexLines(lines []string) lineIndex {
	index := lineIndex{}
	seen := map[string]int{} // the number of tables in each list
	section := ""
	for i, line := range lines {
		path := ""
		if m := headerLine().FindStringSubmatch(line); m != nil {
			m[1] = unquoted.Replace(m[1])
			path = "." + m[1]
			if parent, child, nested := strings.Cut(m[1], "."); nested && seen["."+parent] > 0 {
				path = "." + parent + "#" + strconv.Itoa(seen["."+parent]-1) + "." + child
			}
			section = path
			if strings.Contains(line, "[[") {
				section = path + "#" + strconv.Itoa(seen[path])
				seen[path]++
				index[section] = i + 1
			}
		} else if m := keyLine().FindStringSubmatch(line); m != nil {
			m[1] = unquoted.Replace(m[1])
			name, _, _ := strings.Cut(m[1], ".")
			path = section + "." + name
			index[section+"."+m[1]] = cmp.Or(index[section+"."+m[1]], i+1)
		}
		if index[path] == 0 {
			index[path] = i + 1
		}
	}
	return index
}

func (index lineIndex) table(raw map[string]any, path string, line int) (*table, error) {
	t := &table{line: line}
	for _, key := range slices.Sorted(maps.Keys(raw)) {
		e := entry{spelled: strings.TrimSpace(key), line: max(index[path+"."+key], line)}
		e.key = strings.ToLower(e.spelled)
		if err := index.fill(&e, raw[key], path+"."+key); err != nil {
			return nil, err
		}
		t.entries = append(t.entries, e)
	}
	slices.SortStableFunc(t.entries, func(a, b entry) int { return a.line - b.line })
	return t, nil
}

func (index lineIndex) fill(e *entry, value any, path string) (err error) {
	var items []map[string]any
	switch v := value.(type) {
	case map[string]any:
		e.table, err = index.table(v, path, e.line)
	case []map[string]any:
		items = v
	case []any:
		for _, item := range v {
			if t, ok := item.(map[string]any); ok {
				items = append(items, t)
			} else {
				e.list = append(e.list, fmt.Sprint(item))
			}
		}
	default:
		e.scalar = new(fmt.Sprint(v))
	}
	for i, item := range items {
		at := path + "#" + strconv.Itoa(i)
		t, err := index.table(item, at, max(index[at], e.line))
		if err != nil {
			return err
		}
		e.tables = append(e.tables, t)
	}
	return err
}
