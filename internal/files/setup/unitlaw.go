package setup

import (
	"slices"

	"snapscope/truss"
)

// UnitLaw is a law as some units have it: with their own values among its values, and with their range.
type UnitLaw struct {
	Law
	Units []int // from 0; nil for the law as its table gives it
}

// UnitLaws returns one for each set of units that are alike, trusses aside.
func (s Structure) UnitLaws() (laws []UnitLaw) {
	type likeness struct {
		law string
		own Values
	}
	index := map[likeness]int{}
	for i, u := range s.units.All() {
		if u.Law == "" {
			continue
		}
		like := likeness{u.Law, u.Own}
		if _, seen := index[like]; !seen {
			index[like] = len(laws)
			law := s.lawOf(i)
			for key, value := range u.Own.All() {
				law.Values = law.Values.With(key, value)
			}
			law.Range = law.unit(Values{}, truss.Exact).Range
			laws = append(laws, UnitLaw{Law: law})
		}
		laws[index[like]].Units = append(laws[index[like]].Units, i)
	}
	return laws
}

// Curves returns the laws whose force curves are worth showing, each with a range. A formula or a table comes
// once. A law whose range follows from its values, as an arch's does, comes for each of its [Structure.UnitLaws].
func (s Structure) Curves() (curves []UnitLaw) {
	for _, law := range s.laws.All() {
		own := law.Source.Bind(law, law.valuer(Values{}), truss.Exact).Range
		switch {
		case own == [2]float64{}:
			law.Range = law.Reach(s.Scales().Length)
			curves = append(curves, UnitLaw{Law: law})
		case s.Uses(law.Name):
			others := func(u UnitLaw) bool { return u.Name != law.Name }
			curves = append(curves, slices.DeleteFunc(s.UnitLaws(), others)...)
		default:
			law.Range = own
			curves = append(curves, UnitLaw{Law: law})
		}
	}
	return curves
}
