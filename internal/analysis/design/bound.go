package design

import (
	"cmp"
	"math"
	"strings"

	"snapscope/internal/analysis/study"
	"snapscope/internal/files/measure"
	"snapscope/internal/files/setup"
	"snapscope/internal/terminal/safetext"
)

// Relation is how a wish compares a field with its value.
type Relation string

// The relations. All but the first make the wish a bound.
const (
	Equal   Relation = "="
	Below   Relation = "<"
	AtMost  Relation = "<="
	Above   Relation = ">"
	AtLeast Relation = ">="
)

var (
	relationSign    = safetext.Pattern(`\s*([<>]=?|=)\s*`)
	typographicSign = strings.NewReplacer("≤", string(AtMost), "≥", string(AtLeast))
)

// cutRelation splits FIELD=VALUE or a bound at its first sign.
func cutRelation(text string) (name string, r Relation, value string, found bool) {
	text = typographicSign.Replace(text)
	at := relationSign().FindStringSubmatchIndex(text)
	if at == nil {
		return "", "", "", false
	}
	return text[:at[0]], Relation(text[at[2]:at[3]]), text[at[1]:], true
}

// Holds reports whether a number stands in the relation to another.
func (r Relation) Holds(got, want float64) bool {
	switch r {
	case Below:
		return got < want
	case AtMost:
		return got <= want
	case Above:
		return got > want
	case AtLeast:
		return got >= want
	}
	return got == want
}

// Words returns a bound's relation as it is said, as in "at most".
func (r Relation) Words() string {
	return map[Relation]string{Below: "below", AtMost: "at most", Above: "above", AtLeast: "at least"}[r]
}

// IsBound reports whether the wish is met by any number on one side of its own.
func (w Wish) IsBound() bool { return w.Relation != Equal }

// setTruth turns the wish for a field that is true or false into the bound on the number that decides it.
func (w *Wish) setTruth(text string, s setup.Setup) error {
	truth, err := setup.Choose("value", text, []string{"true", "false"})
	if err != nil {
		return err
	}
	w.Truth = w.Want
	w.Truth.Text = truth
	w.Relation = Below
	if truth == "false" {
		w.Relation = AtLeast
	}
	name := w.Want.Spec.TrueBelowZero
	if w.Want.Unit > 0 {
		name = study.UnitField(name, w.Want.Unit-1)
	}
	return w.setField(name, s)
}

// miss returns how far a number is from the wish: as a residual, and as a multiple of the tolerance.
func (w Wish) miss(got study.Field, s setup.Setup) (residual, tolerances float64) {
	const absent = 200 // above the residual of any value that exists
	if !got.Exists {
		return absent, math.Inf(1)
	}
	residual, tolerances = w.distance(got, s)
	if !w.IsBound() {
		return residual, tolerances
	}
	// The search makes for a little inside the bound, so that rounding its answer does not take it back out.
	const inside = 1e-3
	outward := math.Abs(residual)
	if !w.Relation.Holds(got.Number, w.Want.Number) {
		return outward + inside, math.Inf(1)
	}
	return max(inside-outward, 0), max(1-2*outward/inside, 0)
}

// distance is [Wish.miss] for the wished number itself.
func (w Wish) distance(got study.Field, s setup.Setup) (residual, tolerances float64) {
	want := w.Want.Number
	if got.Spec.Dimension == measure.Force {
		// The force of a valley may have either sign, so the residual is linear around 0, and logarithmic beyond.
		scale := s.Scales().Stiffness * s.Scales().Length
		linear := marginScale * cmp.Or(min(math.Abs(want), scale), scale)
		tolerance := cmp.Or(NumberTolerance*math.Abs(want), DeltaTolerance*scale)
		return math.Asinh(got.Number/linear) - math.Asinh(want/linear), math.Abs(got.Number-want) / tolerance
	}
	if got.Spec.Dimension == measure.Control || want == 0 {
		off := (got.Number - want) / s.DeltaScale()
		if got.Spec.SI {
			off /= got.Spec.Dimension.Size(s.Scale)
		}
		return math.Asinh(off / marginScale), math.Abs(off) / DeltaTolerance
	}
	const least = 1e-9 // of the ratio; below it, and for the wrong sign, the residual goes on linearly
	ratio := got.Number / want
	return math.Log(max(ratio, least)) + math.Asinh(min(ratio, 0)), math.Abs(ratio-1) / NumberTolerance
}
