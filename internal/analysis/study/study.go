// Package study turns a setup into the named fields of the commands run, folds, critical and drive.
package study

import (
	"context"
	"fmt"
	"slices"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// Study names a command that gives one record for a setup.
type Study string

// The studies.
const (
	Folds    Study = "folds"
	Run      Study = "run"
	Critical Study = "critical"
	Drive    Study = "drive"
)

// Studies lists them, the cheapest first.
var Studies = []Study{Folds, Run, Critical, Drive}

// Result is what a study computes: a [FoldsResult], a [RunResult], a [CriticalResult] or a [DriveResult].
type Result interface {
	// fields appends the results. A zero value appends the same fields, none of which exists.
	fields(at setup.Setup, r *Record)
}

// Inputs returns the parameters on which the study of a setup depends.
func (s Study) Inputs(at setup.Setup) []*setup.Parameter {
	switch s {
	case Folds:
		return at.Structure.Parameters()
	case Critical:
		return append(at.Structure.Parameters(), setup.Damping)
	case Run:
		return at.Release.Parameters()
	default:
		return at.Parameters()
	}
}

// Check returns why the study does not apply to a setup, without computing anything.
func (s Study) Check(at setup.Setup) error {
	switch s {
	case Critical:
		return Require(string(s), at.Structure, setup.Plane, "orders for the rates at which its order changes")
	case Drive:
		return at.CheckDrive()
	default:
		return nil
	}
}

// Require returns an error unless a structure has a feature. It names what needs that, and what to use instead.
func Require(what string, s setup.Structure, f setup.Feature, instead string) error {
	if err := s.Needs(f); err != nil {
		return fmt.Errorf("%s %w; use %s", what, err, instead)
	}
	return nil
}

// Compute does a study. The result is never nil: after an error it is the zero value.
func (s Study) Compute(ctx context.Context, c statics.Cache, at setup.Setup, o sim.Options) (Result, error) {
	if err := s.Check(at); err != nil {
		return s.nothing(), err
	}
	switch s {
	case Folds:
		return computeFolds(ctx, c, at, o.Progress)
	case Run:
		return computeRun(ctx, c, at, o)
	case Critical:
		return computeCritical(ctx, c, at)
	default:
		return computeDrive(ctx, c, at, o)
	}
}

func (s Study) nothing() Result {
	return map[Study]Result{
		Folds: FoldsResult{}, Run: RunResult{}, Critical: CriticalResult{}, Drive: DriveResult{},
	}[s]
}

// Record returns the inputs and then the results. Which fields there are depends only on the number of
// units and on whether the setup is physical. It reuses the memory of r.
func (s Study) Record(at setup.Setup, result Result, r Record) Record {
	r = s.InputFields(at, r)
	result.fields(at, &r)
	return r
}

// InputFields returns the start of a record, which repeats the setup. It reuses the memory of r.
func (s Study) InputFields(at setup.Setup, r Record) Record {
	r = r[:0]
	for _, p := range s.Inputs(at) {
		r.add(Number(p.Name, p.Get(at), at.Pulsed() || p != setup.Turn && p != setup.Hold))
	}
	if s != Drive {
		r.add(Text("potential", TextKind, at.Potential))
	}
	if s == Run || s == Critical {
		r.add(Text("criterion", TextKind, at.Criterion))
	}
	for i := range r {
		r[i].Input = true
	}
	return r
}

// Results returns the fields that the study computes for a setup, without their values.
func (s Study) Results(at setup.Setup) Record {
	return slices.DeleteFunc(s.Record(at, s.nothing(), nil), func(f Field) bool { return f.Input })
}

// Giving returns the cheapest study that computes the named field for a setup, and that field without its value.
func Giving(name string, at setup.Setup) (Study, Field, bool) {
	for _, s := range Studies {
		if f, ok := s.Results(at).Get(name); ok {
			return s, f, true
		}
	}
	return "", Field{}, false
}
