package setup

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"snapscope/truss"
)

// Unbuilt is what [Source.Bind] returns for values that make no unit. [truss.Rig.Validate] gives the cause, so
// a sweep, a scatter or a search that wanders there has no answer at that point, and says why.
func Unbuilt(cause error) truss.RigUnit {
	return truss.RigUnit{Law: noLaw{unbuiltError{cause}}, Range: [2]float64{0, 1}}
}

type unbuiltError struct{ error }

func (e unbuiltError) Unwrap() error { return e.error }

type noLaw struct{ cause error }

func (l noLaw) Unbuilt() error              { return l.cause }
func (noLaw) Energy(_, _ float64) float64   { return math.NaN() }
func (noLaw) Reaction(_, _ float64) float64 { return math.NaN() }

func (noLaw) Derivatives(_, _ float64) truss.Derivatives {
	return truss.Derivatives{Y: math.NaN(), YY: math.NaN()}
}

// CheckUnits returns why the first unit that is [Unbuilt] is so.
func (s Structure) CheckUnits() error {
	for i, u := range s.units.All() {
		if u.Law == "" || i > 0 && u.alike(s.units.At(i-1)) {
			continue
		}
		if none, unbuilt := s.lawOf(i).unit(u.Own, truss.Exact).Law.(noLaw); unbuilt {
			return fmt.Errorf("unit %d: %w", i+1, none.cause)
		}
	}
	return nil
}

// Doubter is a [Source] whose answers may need a warning.
type Doubter interface {
	// Doubts returns a clause for each.
	Doubts(value Valuer) []string
}

// Doubts returns what the units' laws have to say of their values. Each names its units, unless it holds for all.
func (s Structure) Doubts() (doubts []string) {
	units := map[string][]string{}
	for i, u := range s.units.All() {
		law := s.lawOf(i)
		source, doubting := law.Source.(Doubter)
		if !doubting {
			continue
		}
		for _, doubt := range source.Doubts(law.valuer(u.Own)) {
			if units[doubt] == nil {
				doubts = append(doubts, doubt)
			}
			units[doubt] = append(units[doubt], strconv.Itoa(i+1))
		}
	}
	for k, doubt := range doubts {
		switch numbers := units[doubt]; len(numbers) {
		case s.Units():
		case 1:
			doubts[k] = "unit " + numbers[0] + ": " + doubt
		default:
			doubts[k] = "units " + strings.Join(numbers, ", ") + ": " + doubt
		}
	}
	return doubts
}

// AssumedKeys returns a clause for each key whose default is a guess, and which some unit was not given.
// It leaves out those that are about to be replaced, as by a sweep.
func (s Structure) AssumedKeys(replaced ...*Parameter) (clauses []string) {
	for i, u := range s.units.All() {
		law := s.lawOf(i)
		for _, key := range law.Keys() {
			if key.Assumed == "" || law.gives(u.Own, key.Name) {
				continue
			}
			replaces := func(p *Parameter) bool { return p.key == key.Name && (p.Of == 0 || p.Of == i+1) }
			clause := key.Name + " was not given, so it is " + key.Assumed
			if !slices.ContainsFunc(replaced, replaces) && !slices.Contains(clauses, clause) {
				clauses = append(clauses, clause)
			}
		}
	}
	return clauses
}
