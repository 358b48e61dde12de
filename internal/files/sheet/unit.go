package sheet

import (
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Dimension is a kind of quantity, named by its SI unit.
type Dimension string

// The dimensions whose usual units are known.
const (
	Pure      Dimension = ""
	Angle     Dimension = "rad"
	Length    Dimension = "m"
	Time      Dimension = "s"
	Mass      Dimension = "kg"
	Force     Dimension = "N"
	Strain    Dimension = "m/m"
	Speed     Dimension = "m/s"
	ForceRate Dimension = "N/s"
	Stiffness Dimension = "N/m"
	Torque    Dimension = "N·m"
	Damping   Dimension = "N·s/m"
)

// sizes gives the size in SI units of each spelling of a unit.
type sizes map[string]float64

const (
	inch    = 0.0254
	pound   = 0.45359237
	gravity = 9.80665 // the standard one, which defines lbf and kgf
)

var knownUnits = sync.OnceValue(func() map[Dimension]sizes {
	length := sizes{
		"km": 1e3, "m": 1, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9, "micron": 1e-6, "microns": 1e-6,
		"in": inch, "inch": inch, "inches": inch, "mil": inch / 1000, "mils": inch / 1000, "ft": 12 * inch,
		"м": 1, "см": 1e-2, "мм": 1e-3, "мкм": 1e-6,
	}
	for prefix, size := range (sizes{"": 1, "centi": 1e-2, "milli": 1e-3, "micro": 1e-6}) {
		for _, name := range []string{"metre", "metres", "meter", "meters"} {
			length[prefix+name] = size
		}
	}
	time := sizes{"s": 1, "sec": 1, "seconds": 1, "ms": 1e-3, "us": 1e-6, "min": 60, "h": 3600, "с": 1, "мин": 60}
	force := sizes{
		"kn": 1e3, "dan": 10, "n": 1, "cn": 1e-2, "mn": 1e-3, "un": 1e-6, "nn": 1e-9, "newton": 1, "newtons": 1,
		"lbf": pound * gravity, "lb": pound * gravity, "lbs": pound * gravity, "ozf": pound * gravity / 16,
		"kip": 1000 * pound * gravity, "kips": 1000 * pound * gravity,
		"kgf": gravity, "gf": gravity / 1000, "кн": 1e3, "н": 1, "кгс": gravity,
	}
	mass := sizes{"kg": 1, "g": 1e-3, "mg": 1e-6}
	damping := force.times(time).over(length)
	maps.Copy(damping, mass.over(time))
	torque := force.times(length)
	maps.Copy(torque, length.times(force))
	return map[Dimension]sizes{
		Pure:   {"-": 1, "1": 1, "dimensionless": 1},
		Angle:  {"rad": 1, "mrad": 1e-3, "deg": math.Pi / 180, "°": math.Pi / 180},
		Length: length, Time: time, Mass: mass, Force: force, Damping: damping, Torque: torque,
		Strain: length.over(length), Speed: length.over(time), ForceRate: force.over(time), Stiffness: force.over(length),
	}
})

func (a sizes) times(b sizes) sizes { return a.combine(b, 1, " ", "") }

// over also spells a quotient with a space, which stands for the underscore in a name like speed_m_s.
func (a sizes) over(b sizes) sizes { return a.combine(b, -1, "/", " ") }

func (a sizes) combine(b sizes, power float64, joints ...string) sizes {
	combined := sizes{}
	for _, left := range a.symbols() {
		for _, right := range b.symbols() {
			for _, joint := range joints {
				combined[left+joint+right] = a[left] * math.Pow(b[right], power)
			}
		}
	}
	return combined
}

// symbols returns, in a fixed order, the spellings that are used in compounds: not whole words.
func (a sizes) symbols() []string {
	const longest = len("inch")
	return slices.DeleteFunc(slices.Sorted(maps.Keys(a)), func(name string) bool {
		return utf8.RuneCountInString(name) > longest && !strings.Contains(name, " ")
	})
}

var unitSigns = strings.NewReplacer(
	"µ", "u", "μ", "u", "·", " ", "⋅", " ", "*", " ", "_", " ", ".", " ", " per ", "/", "⁻¹", "-1", "^-1", "-1",
	"(", "", ")", "", "[", "", "]", "", "（", "", "）", "",
)

// spelling returns a unit as the tables spell it.
func spelling(unit string) string {
	words := strings.Fields(unitSigns.Replace(strings.ToLower(unit)))
	unit = strings.ReplaceAll(strings.Join(words, " "), " / ", "/")
	if at := strings.LastIndex(unit, " "); at > 0 && strings.HasSuffix(unit, "-1") {
		return unit[:at] + "/" + strings.TrimSuffix(unit[at+1:], "-1")
	}
	return unit
}

// Size returns the size of a unit in SI units, if it is one of this dimension. Case matters only
// where it tells two units apart.
func (d Dimension) Size(unit string) (float64, bool) {
	switch {
	case d == Force && unit == "MN":
		return 1e6, true
	case d == Length && strings.EqualFold(unit, "nm") && unit != "nm":
		return 0, false
	}
	size, known := knownUnits()[d][spelling(unit)]
	return size, known
}

// longestUnit is the length in bytes of the longest spelling, with room for spaces and brackets.
const longestUnit = 24

// isUnit reports whether a text is a known unit of any dimension.
func isUnit(text string) bool {
	if len(text) > longestUnit || text == "" {
		return false
	}
	text = spelling(text)
	for d, units := range knownUnits() {
		if _, known := units[text]; known && d != Pure {
			return true
		}
	}
	return false
}

var brackets = [][2]string{{"(", ")"}, {"[", "]"}, {"（", "）"}}

// cutBrackets cuts the brackets that end a text from what stands before them.
func cutBrackets(text string) (before, inside string, found bool) {
	for _, pair := range brackets {
		if rest, closed := strings.CutSuffix(text, pair[1]); closed {
			if at := strings.LastIndex(rest, pair[0]); at >= 0 {
				return strings.TrimSpace(rest[:at]), strings.TrimSpace(rest[at+len(pair[0]):]), true
			}
		}
	}
	return text, "", false
}

// cutUnit parts a name like "Load (kN)", "F/N", "Weg in mm" or speed_m_s into a label and a unit.
func cutUnit(name string) (label, unit string) {
	if label, unit, found := cutBrackets(name); found {
		return label, unit
	}
	const joints = " _/,:;-."
	for at, r := range name {
		if at == 0 || !strings.ContainsRune(joints, r) {
			continue
		}
		label := strings.TrimRight(name[:at], joints)
		unit := strings.TrimLeft(name[at:], joints)
		if rest, found := strings.CutPrefix(unit, "in "); found && isUnit(rest) {
			return label, rest
		}
		if isUnit(unit) && strings.ContainsFunc(label, unicode.IsLetter) {
			return label, unit
		}
	}
	return name, ""
}
