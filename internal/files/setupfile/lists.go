package setupfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/cache/frozen"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

// A weight may be negative, which makes a rig.
var weightKey = setup.Parameter{Name: "weight", Min: -1000, Max: 1000}

// tablesOf returns the [[key]] tables within t, and whether the key is there at all.
func tablesOf(t *table, key string) (tables []*table, given bool, err error) {
	e, given := t.find(key)
	if e.scalar != nil || e.list != nil || e.table != nil {
		return nil, given, e.errorf("each %s must start with [[%s]]", key, key)
	}
	return e.tables, given, nil
}

// readStructure reads the laws, units and springs within t, once its other keys are known.
func (r *reading) readStructure(l *setup.Layer, t *table, base setup.Setup) (err error) {
	l.Laws, err = r.readLaws(t)
	if err != nil {
		return err
	}
	if key, err := takeUnitsOfTables(l); err != nil {
		return blame(t, key, err)
	}
	if err := r.checkLengths(measuresOf(*l, base)); err != nil {
		return err
	}
	units, _, err := tablesOf(t, "unit")
	if err != nil {
		return err
	}
	l.Units, err = readUnits(units, slices.Concat(l.Laws, base.Laws()), measuresOf(*l, base))
	if err != nil {
		return err
	}
	if key, err := l.LawMisfit(base); err != nil {
		return blame(t, key, err)
	}
	s := l.StructureOver(base)
	for _, law := range l.Laws {
		if !s.Uses(law.Name) {
			all, _ := t.find("law")
			e, _ := all.table.find(law.Name)
			r.notice(e.line, "no unit and no link has the law %s, so it has no effect", law.Name)
		}
	}
	springs, listed, err := tablesOf(t, "spring")
	if err != nil || !listed {
		return err
	}
	if l.Links != setup.Series {
		if l.Links != "" && l.Units == nil && base.Links() == setup.Series {
			return blame(t, "links", errors.New("listed springs leave a stack in series; list its units too, to undo that"))
		}
		l.Links = setup.Listed
	}
	l.Springs, err = r.readSprings(springs, s.Structure)
	return err
}

// measuresOf returns the units of measure in which a layer's units are written.
func measuresOf(l setup.Layer, base setup.Setup) measure.System {
	m := measure.System{Scale: base.Scale, SI: base.SI}
	if l.SI != nil {
		m.SI = *l.SI
	}
	return m
}

// readDrive reads the legs within t, once the range and the rate are known.
func readDrive(l *setup.Layer, t *table, base setup.Setup) error {
	legs, listed, err := tablesOf(t, "leg")
	if err != nil || !listed {
		return err
	}
	for _, p := range []*setup.Parameter{setup.Turn, setup.Hold} {
		if l.Gives(p) && len(legs) > 0 {
			return legs[0].errorf("%s and [[leg]] both describe the drive; keep one of them", p.Name)
		}
	}
	read, err := readLegs(legs, l.Over(base))
	l.Legs = &read
	return err
}

// endSeparator parts the two ends of a spring that are not written as a TOML list.
var endSeparator = safetext.Pattern(`\s*[,;–-]\s*|\s+`)

func (r *reading) readSprings(tables []*table, s setup.Structure) (none setup.Springs, err error) {
	if len(tables) > truss.MaxSprings {
		return none, tables[truss.MaxSprings].errorf("%w", setup.ErrTooManySprings)
	}
	var spring truss.Spring
	keys := readers{
		"between": func(e entry) (err error) {
			spring.Between, err = readEnds(e, s)
			return err
		},
		"weight": numberOf(weightKey, &spring.Weight),
	}
	springs := make([]truss.Spring, len(tables))
	firstLine := map[[2]int]int{}
	told := false
	for i, t := range tables {
		spring = truss.Spring{Weight: 1}
		if err := keys.read(t); err != nil {
			return none, err
		}
		if spring.Between == [2]int{} {
			return none, t.errorf("spring %d lacks between, the two units that it joins, as in [1, 2]", i+1)
		}
		ends := spring.Between
		slices.Sort(ends[:])
		if line, twice := firstLine[ends]; twice && !told {
			r.notice(t.line, "units %d and %d are joined on line %d already; both springs act, so their weights add up",
				ends[0]+1, ends[1]+1, line)
			told = true
		}
		firstLine[ends] = t.line
		springs[i] = spring
	}
	return frozen.Of(springs...), nil
}

func readEnds(e entry, s setup.Structure) (ends [2]int, err error) {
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

func readLegs(tables []*table, s setup.Setup) (none setup.Legs, err error) {
	if len(tables) > truss.MaxLegs {
		return none, tables[truss.MaxLegs].errorf("%w", setup.ErrTooManyLegs)
	}
	var leg cells
	keys := readers{}
	units := [3]float64{s.Scale.Length(), s.Rate * s.Scale.Speed(), s.Scale.Time()}
	legKeys := s.LegKeys()
	for column, p := range legKeys {
		keys[p.Name] = leg.reader(p.Name, under(s.Measures(), p.Parameter))
		keys[p.Physical] = leg.reader(p.Name, func(text string) (float64, error) {
			if !s.Physical() {
				return 0, fmt.Errorf("SI units need a [physical] table; without one, use %s", p.Name)
			}
			return p.ParseIn(units[column], text)
		})
	}
	legs := make([]truss.Leg, len(tables))
	for i, t := range tables {
		leg = cells{}
		if err := keys.read(t); err != nil {
			return none, err
		}
		if _, given := leg.values["to"]; !given {
			return none, t.errorf("leg %d lacks to, the Δ that it reaches, from %s", i+1, setup.Turn.In(s).Range())
		}
		legs[i].RateFactor = 1
		for _, key := range legKeys {
			if value, given := leg.values[key.Name]; given {
				*key.In(&legs[i]) = value
			}
		}
	}
	return frozen.Of(legs...), nil
}
