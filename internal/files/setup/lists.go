package setup

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/files/numeral"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// A weight may be negative, which makes a rig.
var weightKey = Parameter{Name: "weight", Min: -1000, Max: 1000}

// tablesOf returns the [[key]] tables within t, and whether the key is there at all.
func tablesOf(t *table, key string) (tables []*table, given bool, err error) {
	e, given := t.find(key)
	if e.scalar != nil || e.list != nil || e.table != nil {
		return nil, given, e.errorf("each %s must start with [[%s]]", key, key)
	}
	return e.tables, given, nil
}

// readStructure reads the laws, units and springs within t, once its other keys are known.
func (r *reading) readStructure(l *Layer, t *table, base Setup) (err error) {
	l.laws, err = r.readLaws(t)
	if err != nil {
		return err
	}
	if key, err := l.takeUnitsOfTables(); err != nil {
		return blame(t, key, err)
	}
	units, _, err := tablesOf(t, "unit")
	if err != nil {
		return err
	}
	l.units, err = readUnits(units, slices.Concat(l.laws, base.Laws()), base.Scale)
	if err != nil {
		return err
	}
	if key, err := l.lawMisfit(base); err != nil {
		return blame(t, key, err)
	}
	s := l.structureOver(base)
	for _, law := range l.laws {
		if i := findLaw(s.laws.laws, law.Name); !s.laws.used[i] {
			all, _ := t.find("law")
			e, _ := all.table.find(law.Name)
			r.notice(e.line, "no unit and no link has the law %s, so it has no effect", law.Name)
		}
	}
	springs, listed, err := tablesOf(t, "spring")
	if err != nil || !listed {
		return err
	}
	if l.Links != Series {
		if l.Links != "" && l.units == nil && base.links == Series {
			return blame(t, "links", errors.New("listed springs leave a stack in series; list its units too, to undo that"))
		}
		l.Links = Listed
	}
	l.springs, err = r.readSprings(springs, s.Structure)
	return err
}

// readDrive reads the legs within t, once the range and the rate are known.
func (l *Layer) readDrive(t *table, base Setup) error {
	legs, listed, err := tablesOf(t, "leg")
	if err != nil || !listed {
		return err
	}
	for _, p := range []*Parameter{Turn, Hold} {
		if l.gives(p) && len(legs) > 0 {
			return legs[0].errorf("%s and [[leg]] both describe the drive; keep one of them", p.Name)
		}
	}
	packed, err := readLegs(legs, l.Over(base))
	l.legs = &packed
	return err
}

// cells collects the numbers of one table. Each may have two keys, of which the table gives one.
type cells struct {
	row
	from [3]string // the key that gave each
}

func (c *cells) reader(column int, parse func(string) (float64, error)) func(entry) error {
	return func(e entry) error {
		if c.from[column] != "" {
			return e.errorf("%s and %s give the same quantity; keep one of them", c.from[column], e.key)
		}
		c.from[column] = e.key
		return scalar(func(text string) (err error) {
			c.row[column], err = parse(text)
			return err
		})(e)
	}
}

// endSeparator parts the two ends of a spring that are not written as a TOML list.
var endSeparator = safetext.Pattern(`\s*[,;–-]\s*|\s+`)

func (r *reading) readSprings(tables []*table, s Structure) (rows, error) {
	if len(tables) > truss.MaxSprings {
		return "", tables[truss.MaxSprings].errorf("%w", errTooManySprings)
	}
	var spring truss.Spring
	keys := readers{
		"between": func(e entry) (err error) {
			spring.Between, err = readEnds(e, s)
			return err
		},
		"weight": number(weightKey, &spring.Weight),
	}
	springs := make([]row, len(tables))
	firstLine := map[[2]int]int{}
	told := false
	for i, t := range tables {
		spring = truss.Spring{Weight: 1}
		if err := keys.read(t); err != nil {
			return "", err
		}
		if spring.Between == [2]int{} {
			return "", t.errorf("spring %d lacks between, the two units that it joins, as in [1, 2]", i+1)
		}
		ends := spring.Between
		slices.Sort(ends[:])
		if line, twice := firstLine[ends]; twice && !told {
			r.notice(t.line, "units %d and %d are joined on line %d already; both springs act, so their weights add up",
				ends[0]+1, ends[1]+1, line)
			told = true
		}
		firstLine[ends] = t.line
		springs[i] = springRow(spring)
	}
	return pack(springs...), nil
}

func readEnds(e entry, s Structure) (ends [2]int, err error) {
	texts := e.list
	if e.scalar != nil {
		texts = endSeparator().Split(strings.Trim(*e.scalar, "[]() "), 3)
	}
	if len(texts) != len(ends) {
		return ends, e.errorf("between takes two units, as in [1, 2]")
	}
	for i, text := range texts {
		number, err := numeral.Parse(strings.Trim(text, "“”"))
		if err != nil {
			return ends, e.errorf("between: %w", err)
		}
		if number < 1 || number > float64(s.Units()) || number != float64(int(number)) {
			return ends, e.errorf("between: there is no unit %s; the assembly has %s, counted from 1",
				numeral.Format(number), s.Size())
		}
		ends[i] = int(number) - 1
	}
	if ends[0] == ends[1] {
		return ends, e.errorf("between: the spring joins unit %d to itself", ends[0]+1)
	}
	return ends, nil
}

func readLegs(tables []*table, s Setup) (rows, error) {
	if len(tables) > truss.MaxLegs {
		return "", tables[truss.MaxLegs].errorf("%w", errTooManyLegs)
	}
	var leg cells
	keys := readers{}
	units := [3]float64{s.Scale.Length(), s.Rate * s.Scale.Speed(), s.Scale.Time()}
	for column, p := range s.legKeys() {
		keys[p.Name] = leg.reader(column, p.Parse)
		keys[p.Physical] = leg.reader(column, func(text string) (float64, error) {
			if !s.Physical() {
				return 0, fmt.Errorf("SI units need a [physical] table; without one, use %s", p.Name)
			}
			return p.parseIn(units[column], text)
		})
	}
	legs := make([]row, len(tables))
	for i, t := range tables {
		leg = cells{row: legRow(truss.Leg{RateFactor: 1})}
		if err := keys.read(t); err != nil {
			return "", err
		}
		if leg.from[0] == "" {
			return "", t.errorf("leg %d lacks to, the separation that it reaches, from %s", i+1, Turn.In(s).Range())
		}
		legs[i] = leg.row
	}
	return pack(legs...), nil
}
