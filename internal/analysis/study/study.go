// Package study turns a setup into named fields. A [Table] declares each field once: its name, its words,
// its dimension, what it needs and how to get it. A [Study] is a computation with such a table.
package study

import (
	"context"
	"fmt"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// Study gives one record for a setup, so it can be swept, wished for and asked in a lesson.
type Study struct {
	Name string // of its command
	// Inputs returns the parameters on which it depends.
	Inputs  func(setup.Setup) []*setup.Parameter
	choices []choice
	check   func(setup.Setup) error // nil if it applies to any setup

	compute func(context.Context, statics.Cache, setup.Setup, sim.Options) (Result, error)
	results func(Record, setup.Setup, Result) Record
	// Specs describes its results.
	Specs func() []Spec
	// Get returns one field of a result, as [Table.Get] does.
	Get func(name string, at setup.Setup, result Result) (Field, bool)
}

// Studies lists them, the cheapest first.
var Studies = []*Study{Curve, Folds, Run, Critical, Drive}

// Result is what a study computes, such as a [RunResult].
type Result interface {
	// BeyondData returns a notice if the result rests on a measured curve outside its data.
	BeyondData(ctx context.Context) string
}

// choice is an input that is no number.
type choice func(setup.Setup) Field

func potential(at setup.Setup) Field { return Text("potential", TextKind, at.Potential) }
func criterion(at setup.Setup) Field { return Text("criterion", TextKind, at.Criterion) }

// newStudy completes a study with its computation and the table of what that gives.
func newStudy[R Result](
	s Study, compute func(context.Context, statics.Cache, setup.Setup, sim.Options) (R, error), fields Table[R],
) *Study {
	s.Specs = fields.Specs
	s.compute = func(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (Result, error) {
		result, err := compute(ctx, c, at, o)
		if err != nil {
			return nil, err
		}
		return result, nil
	}
	own := func(result Result) *R {
		if r, computed := result.(R); computed {
			return &r
		}
		return nil
	}
	s.results = func(r Record, at setup.Setup, result Result) Record { return fields.Append(r, at, own(result)) }
	s.Get = func(name string, at setup.Setup, result Result) (Field, bool) {
		return fields.Get(name, at, own(result))
	}
	return &s
}

// Check returns why the study does not apply to a setup, without computing anything.
func (s *Study) Check(at setup.Setup) error {
	if s.check == nil {
		return nil
	}
	return s.check(at)
}

// Require returns an error unless a structure has a feature. It names what needs that, and what to use instead.
func Require(what string, s setup.Structure, f setup.Feature, instead string) error {
	if err := s.Needs(f); err != nil {
		return fmt.Errorf("%s %w; use %s", what, err, instead)
	}
	return nil
}

// Compute does the study. After an error the result is nil.
func (s *Study) Compute(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (Result, error) {
	if err := s.Check(at); err != nil {
		return nil, err
	}
	return s.compute(ctx, c, at, o)
}

// Record returns the inputs and then the results, which have no values if result is nil.
func (s *Study) Record(at setup.Setup, result Result) Record {
	r := s.results(s.InputFields(at), at, result)
	r.Distinguish(at)
	return r
}

// InputFields returns the start of a record, which repeats the setup. These fields have no [Field.Spec].
func (s *Study) InputFields(at setup.Setup) Record {
	inputs := s.Inputs(at)
	r := make(Record, 0, 4*len(inputs)) // which leaves room for the results of most
	for _, p := range inputs {
		f := ParameterField(p, at)
		if p == setup.Turn || p == setup.Hold {
			f.Exists = at.Pulsed()
		}
		r = append(r, f)
	}
	for _, field := range s.choices {
		r = append(r, field(at))
	}
	return r
}

// Results returns the fields that the study computes for a setup, without their values.
func (s *Study) Results(at setup.Setup) Record { return s.results(nil, at, nil) }

// Value computes the named result, and the spread of the simulation, which is above 0 if that did not
// converge. It uses no cache, so its work is the same whatever ran before.
func (s *Study) Value(ctx context.Context, name string, at setup.Setup, o sim.Options) (Field, float64, error) {
	result, err := s.Compute(ctx, statics.Cache{}, at, o)
	value, _ := s.Get(name, at, result)
	spread, _ := s.Get(spreadField, at, result)
	return value, spread.Number, err
}

// Giving returns the cheapest study that computes the named field for a setup, and that field without its value.
func Giving(name string, at setup.Setup) (*Study, Field, bool) {
	for _, s := range Studies {
		if f, ok := s.Get(name, at, nil); ok {
			return s, f, true
		}
	}
	return nil, Field{}, false
}

// Lacking returns the conditions that keep a setup from having the named field, or 0 if there are none such.
func Lacking(name string, at setup.Setup) Need {
	for _, s := range Studies {
		for _, spec := range s.Specs() {
			if _, named := spec.names(name, at.Units()); named {
				return spec.Needs &^ needsMet(&at)
			}
		}
	}
	return 0
}
