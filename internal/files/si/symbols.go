package si

import (
	"math"
	"strings"
	"sync"
)

// These three are exact by definition.
const (
	inch            = 0.0254     // m
	pound           = 0.45359237 // kg
	standardGravity = 9.80665    // m/s²
)

var (
	length = dimension{length: 1}
	mass   = dimension{mass: 1}
	time   = dimension{time: 1}
	angle  = dimension{angle: 1}
	force  = dimension{length: 1, mass: 1, time: -2}

	pressure = dimension{length: -1, mass: 1, time: -2}
	energy   = dimension{length: 2, mass: 1, time: -2}
)

// prefixes go alike with each of the prefixed symbols. Deci is left out, since ds and dN name differences.
var prefixes = map[string]float64{
	"p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "c": 1e-2, "": 1, "da": 10, "k": 1e3, "M": 1e6, "G": 1e9,
}

var prefixed = map[string]quantity{
	"m": {1, length}, "g": {1e-3, mass}, "s": {1, time}, "rad": {1, angle},
	"N": {1, force}, "gf": {standardGravity / 1000, force}, "Pa": {1, pressure}, "J": {1, energy},
}

// anyCase lists the spellings that are known in any case, as in MM and KN, where that does not make them
// a prefixed symbol. Nanometres are not among them, since NM is a torque.
var anyCase = []struct {
	spellings string
	quantity
}{
	{"km", quantity{1e3, length}},
	{"m metre metres meter meters м 米", quantity{1, length}},
	{"cm centimetre centimetres centimeter centimeters см 厘米", quantity{1e-2, length}},
	{"mm millimetre millimetres millimeter millimeters мм 毫米", quantity{1e-3, length}},
	{"um micrometre micrometres micrometer micrometers micron microns мкм 微米", quantity{1e-6, length}},
	{"in inch inches", quantity{inch, length}},
	{"mil mils", quantity{inch / 1000, length}},
	{"ft", quantity{12 * inch, length}},

	{"h", quantity{3600, time}},
	{"min мин", quantity{60, time}},
	{"s sec seconds с 秒", quantity{1, time}},
	{"ms", quantity{1e-3, time}},
	{"us", quantity{1e-6, time}},

	{"kn kilonewton kilonewtons кн 千牛", quantity{1e3, force}},
	{"dan", quantity{10, force}},
	{"n newton newtons н 牛 牛顿 牛頓", quantity{1, force}},
	{"cn", quantity{1e-2, force}},
	{"mn millinewton millinewtons", quantity{1e-3, force}},
	{"un", quantity{1e-6, force}},
	{"nn", quantity{1e-9, force}},
	{"kgf кгс", quantity{standardGravity, force}},
	{"gf", quantity{standardGravity / 1000, force}},
	{"kip kips", quantity{1000 * pound * standardGravity, force}},
	{"lbf lb lbs", quantity{pound * standardGravity, force}},
	{"ozf", quantity{pound * standardGravity / 16, force}},

	{"kg kilogram kilograms 千克", quantity{1, mass}},
	{"g gm gram grams gramm 克", quantity{1e-3, mass}},
	{"mg", quantity{1e-6, mass}},
	{"lb lbs pound pounds", quantity{pound, mass}},
	{"oz ounce ounces", quantity{pound / 16, mass}},

	{"gpa", quantity{1e9, pressure}},
	{"mpa", quantity{1e6, pressure}},
	{"kpa", quantity{1e3, pressure}},
	{"pa", quantity{1, pressure}},
	{"psi", quantity{pound * standardGravity / (inch * inch), pressure}},
	{"ksi", quantity{1000 * pound * standardGravity / (inch * inch), pressure}},
	{"cc ml", quantity{1e-6, dimension{length: 3}}},

	{"rad", quantity{1, angle}},
	{"mrad", quantity{1e-3, angle}},
	{"deg degree degrees °", quantity{math.Pi / 180, angle}},
}

// tables returns the meanings of the symbols whose case matters, and of the others in lower case.
var tables = sync.OnceValues(func() (exact, folded map[string][]quantity) {
	exact = map[string][]quantity{}
	for prefix, factor := range prefixes {
		for name, q := range prefixed {
			exact[prefix+name] = []quantity{{factor * q.size, q.dimension}}
		}
	}
	// No specimen is measured in megametres or megaseconds, and a capital often just starts a cell.
	delete(exact, "Mm")
	delete(exact, "Ms")
	delete(exact, "mPa") // nor is a modulus in millipascals
	folded = map[string][]quantity{}
	for _, row := range anyCase {
		for name := range strings.FieldsSeq(row.spellings) {
			folded[name] = append(folded[name], row.quantity)
		}
	}
	return exact, folded
})

// symbol returns the meanings of one symbol or word, or of the square or the cube of a length. The slice is shared.
func symbol(name string) []quantity {
	exact, folded := tables()
	if meanings, found := exact[name]; found {
		return meanings
	}
	if base := strings.TrimRight(name, "23"); len(base) == len(name)-1 {
		for _, q := range symbol(base) {
			if power := int(name[len(base)] - '0'); q.dimension == length {
				return []quantity{{math.Pow(q.size, float64(power)), dimension{length: power}}}
			}
		}
	}
	return folded[strings.ToLower(name)]
}
