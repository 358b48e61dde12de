package specimen

import (
	"slices"
	"strings"

	"snapscope/internal/files/sheet"
	"snapscope/internal/terminal/safetext"
)

// format3Units are the spellings, in lower case, that the releases of setup format 3 knew in a column of
// travel or force. This list is closed.
var format3Units = strings.Fields(`km m cm mm um µm μm nm micron microns in inch inches mil mils ft м см мм мкм
	metre metres meter meters centimetre centimetres centimeter centimeters
	millimetre millimetres millimeter millimeters micrometre micrometres micrometer micrometers
	kn dan n cn mn un µn μn nn newton newtons lbf lb lbs ozf kip kips kgf gf кн н кгс`)

// asFormat3 returns the headings less the units that format 3 overlooked. A setup of that format, or of
// none, may be written in the bare numbers of such a file, and must go on working.
func (r *recording) asFormat3(headings [2]sheet.Heading) [2]sheet.Heading {
	if r.Columns == nil && len(r.block.Header) > 2 {
		return headings // without their units the columns were not found
	}
	kept := headings
	var names [2]string
	for k, h := range headings {
		names[k] = safetext.Excerpt(h.Unit)
		if h.Unit == "" {
			names[k] = string(roles[k].unit)
		} else if overlooked(h, headings[1-k]) {
			kept[k].Unit = ""
		}
	}
	if kept != headings {
		r.remark("its bare numbers were kept, since the setup may be written in them; "+
			"to convert them, give the law units = [%q, %q]", names[travel], names[force])
	}
	return kept
}

// overlooked reports whether format 3 read a column as if it stated no unit. An unknown unit in
// brackets, or in a row beside a known one, was refused instead.
func overlooked(h, other sheet.Heading) bool {
	known := func(h sheet.Heading) bool { return slices.Contains(format3Units, strings.ToLower(h.Unit)) }
	endsIn := func(closers string) bool { return strings.TrimRight(h.Name, closers) != h.Name }
	switch {
	case h.Decoded, h.UnitPlace == sheet.InNextCell, h.UnitPlace == sheet.InPreamble:
		return true
	case h.UnitPlace == sheet.InUnitRow:
		return !known(h) && !known(other)
	case endsIn(")]）"):
		return false
	}
	return !known(h) || endsIn("］】〕")
}
