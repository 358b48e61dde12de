package setup

import (
	"fmt"
	"slices"
	"strings"

	"snapscope/internal/terminal/safetext"
	"snapscope/truss"
)

var (
	weightKey = Parameter{Name: "weight", Min: 0, Max: 1000}

	// legKeys are the keys of a [[leg]] table, by column. A factor spans the range of rates from either end.
	legKeys = [3]Parameter{
		{Name: "to", Min: Turn.Min, Max: Turn.Max, Physical: "to_m", Unit: "m"},
		{Name: "rate_factor", Min: 1e-9, Max: 1e9, Physical: "speed_m_s", Unit: "m/s"},
		{Name: "hold", Min: Hold.Min, Max: Hold.Max, Physical: "hold_s", Unit: "s"},
	}
)

// relative ends the key of a unit's stiffness that is dimensionless even under [physical].
const relative = "_relative"

// tablesOf returns the [[key]] tables within t, and whether the key is there at all.
func tablesOf(t *table, key string) (tables []*table, given bool, err error) {
	e, given := t.find(key)
	if e.scalar != nil || e.list != nil || e.table != nil {
		return nil, given, e.errorf("each %s must start with [[%s]]", key, key)
	}
	return e.tables, given, nil
}

// readLists reads the units, springs and legs within t, once its other keys are known.
func (l *Layer) readLists(t *table, base Setup) error {
	units, _, err := tablesOf(t, "unit")
	if err == nil {
		l.units, err = readUnits(units, base.Scale)
	}
	if err != nil {
		return err
	}
	s := l.Over(base)
	springs, listed, err := tablesOf(t, "spring")
	if err == nil && listed {
		l.Links = Listed
		l.springs, err = readSprings(springs, s.Structure)
	}
	if err != nil {
		return err
	}
	legs, listed, err := tablesOf(t, "leg")
	if err != nil || !listed {
		return err
	}
	for _, p := range []*Parameter{Turn, Hold} {
		if _, given := l.Values[p]; given && len(legs) > 0 {
			return legs[0].errorf("%s and [[leg]] both describe the drive; keep one of them", p.Name)
		}
	}
	l.legs = new(rows)
	*l.legs, err = readLegs(legs, s)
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

func readUnits(tables []*table, scale truss.Scale) (rows, error) {
	var (
		units []row
		unit  cells
		count int
	)
	keys := readers{"count": scalar(func(text string) (err error) {
		count, err = ParseCount("count", text, truss.MaxUnits)
		return err
	})}
	for column, p := range unitKeys {
		keys[p.Name] = unit.reader(column, p.Parse)
		if scale != (truss.Scale{}) && p.toSI != nil {
			keys[p.Name+relative] = keys[p.Name]
			keys[p.Name] = unit.reader(column, func(text string) (float64, error) {
				return p.parseIn(p.toSI(scale), text)
			})
		}
	}
	for _, t := range tables {
		unit, count = cells{row: row{ksColumn: 1}}, 1
		if err := keys.read(t); err != nil {
			return "", err
		}
		switch number := len(units) + 1; {
		case unit.from[alphaColumn] == "":
			return "", t.errorf("unit %d lacks alpha, its stress-free angle, from %s", number, Alpha1.Range())
		case unit.from[ktColumn] == "":
			return "", t.errorf("unit %d lacks kt, its torsional stiffness", number)
		case number == 1 && unit.row[ksColumn] != 1:
			return "", blame(t, unit.from[ksColumn], firstStiffnessError(scale))
		case len(units)+count > truss.MaxUnits:
			return "", blame(t, "count", fmt.Errorf("this makes %d units; an assembly has at most %d",
				len(units)+count, truss.MaxUnits))
		}
		units = append(units, slices.Repeat([]row{unit.row}, count)...)
	}
	return pack(units...), nil
}

func firstStiffnessError(scale truss.Scale) error {
	if scale != (truss.Scale{}) {
		return fmt.Errorf("ks of unit 1 differs from k1s = %s N/m; with [physical], ks is in N/m", Format(scale.K1s))
	}
	return fmt.Errorf("ks of unit 1 must be 1, since stiffnesses are relative to it; for N/m, add a [physical] table")
}

// endSeparator parts the two ends of a spring that are not written as a TOML list.
var endSeparator = safetext.Pattern(`\s*[,;–-]\s*|\s+`)

func readSprings(tables []*table, s Structure) (rows, error) {
	if len(tables) > truss.MaxSprings {
		return "", tables[truss.MaxSprings].errorf("%w", errTooManySprings)
	}
	var spring truss.Spring
	keys := readers{
		"between": func(e entry) (err error) {
			spring.Between, err = readEnds(e, s)
			return err
		},
		"weight": scalar(func(text string) (err error) {
			spring.Weight, err = weightKey.Parse(text)
			return err
		}),
	}
	springs := make([]row, len(tables))
	for i, t := range tables {
		spring = truss.Spring{Weight: 1}
		if err := keys.read(t); err != nil {
			return "", err
		}
		if spring.Between == [2]int{} {
			return "", t.errorf("spring %d lacks between, the two units that it joins, as in [1, 2]", i+1)
		}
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
		number, err := ParseNumber(strings.Trim(text, "“”"))
		if err != nil {
			return ends, e.errorf("between: %w", err)
		}
		if number < 1 || number > float64(s.Units()) || number != float64(int(number)) {
			return ends, e.errorf("between: there is no unit %s; the assembly has %s, counted from 1",
				Format(number), s.Size())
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
	keys, units := readers{}, [3]float64{s.Scale.Length(), s.Rate * s.Scale.Speed(), s.Scale.Time()}
	for column, p := range legKeys {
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
		if leg.leg().To == 0 {
			return "", t.errorf("leg %d lacks to, the separation that it reaches, from %s", i+1, Turn.Range())
		}
		legs[i] = leg.row
	}
	return pack(legs...), nil
}
