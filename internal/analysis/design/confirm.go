package design

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"snapscope/internal/analysis/statics"
	"snapscope/internal/analysis/study"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/sim"
)

// Design is the answer of [Meet]. All of it comes from the code of the ordinary commands.
type Design struct {
	Setup    setup.Setup
	Met      bool
	Verdicts []Verdict // one for each wish
	// Tolerance is the relative change in any one free parameter that the wished outcomes survive, up to
	// [MaxTolerance]. It is 0 unless there are some and the design is met.
	Tolerance float64
	Delicate  Delicacy // likewise, among all parameters
	Yield     *Yield   // nil unless one was sought, and the wishes are met
	AtBounds  []*setup.Parameter
	Idle      []*setup.Parameter // free, but no wish depends on them
}

// Verdict is what a design gives for one wish.
type Verdict struct {
	Wish    Wish
	Got     study.Field
	Met     bool
	Smooth  bool             // it is met, but no unit has a fold: each passes its middle without a snap
	Spread  float64          // as in the record of run or drive: above 0, the simulation did not converge
	Err     error            // why there is no result
	Fragile *setup.Parameter // the outcome is right, but is lost when this changes by [Robustness]
}

// Field returns the field that was wished for, as the design has it.
func (v Verdict) Field() study.Field {
	f := v.Wish.Truth
	if !f.Exists {
		return v.Got
	}
	f.Text = strconv.FormatBool(v.Got.Exists && v.Got.Number < 0)
	return f
}

// Shortcoming says in one sentence, with no full stop, why a design is not met.
func (d Design) Shortcoming() string {
	var clauses []string
	if !d.Yield.Reached() {
		clauses = append(clauses, d.Yield.Shortcoming())
	}
	// Beside a wish that is missed, the fragility of the others only tells where the search stopped.
	missed := slices.ContainsFunc(d.Verdicts, func(v Verdict) bool { return !v.Met && v.Fragile == nil })
	for _, v := range d.Verdicts {
		closest := v.Got.Text
		if !v.Wish.IsOutcome() {
			closest = numeral.Digits(v.Got.Number, 6)
		}
		if v.Wish.Truth.Exists {
			closest = v.Got.Name + "=" + closest
		}
		switch {
		case v.Met, v.Fragile != nil && missed:
		case v.Err != nil:
			clauses = append(clauses, fmt.Sprintf("%s is not met: %v", v.Wish, v.Err))
		case v.Fragile != nil:
			clauses = append(clauses,
				fmt.Sprintf("%s does not survive a change of %g%% in %s", v.Wish, 100*Robustness, v.Fragile.Name))
		case !v.Got.Exists:
			clauses = append(clauses, fmt.Sprintf("%s is not met: the closest setup has no %s", v.Wish, v.Got.Name))
		default:
			clauses = append(clauses, fmt.Sprintf("%s is not met: the closest is %s", v.Wish, closest))
		}
	}
	if len(d.Idle) > 0 {
		clauses = append(clauses, "no wish depends on "+names(d.Idle))
	}
	if len(d.AtBounds) > 0 {
		clauses = append(clauses, atBound(d.AtBounds))
	}
	return strings.Join(clauses, "; ")
}

// names lists parameters, as in "k12, k2s and damping".
func names(parameters []*setup.Parameter) string {
	all := setup.NamesOf(parameters)
	if last := len(all) - 1; last > 0 {
		return strings.Join(all[:last], ", ") + " and " + all[last]
	}
	return strings.Join(all, "")
}

func atBound(parameters []*setup.Parameter) string {
	if len(parameters) == 1 {
		return names(parameters) + " is at a bound"
	}
	return names(parameters) + " are at a bound"
}

// judge computes trials as the ordinary commands do.
func (d *designer) judge(s setup.Setup, trials []trial) []Verdict {
	verdicts := make([]Verdict, len(trials))
	d.runner.unlimited(func() {
		d.runner.each(len(trials), func(ctx context.Context, i int) {
			v := Verdict{Wish: d.wishes[trials[i].wish], Err: ctx.Err()}
			if v.Err == nil {
				at := trials[i].over(v.Wish.Over(s))
				v.Got, v.Spread, v.Err = v.Wish.study.Value(ctx, v.Wish.Want.Name, at, sim.Options{})
			}
			if v.Wish.IsOutcome() {
				v.Met = v.Got.Text == v.Wish.Want.Text
			} else {
				_, tolerances := v.Wish.miss(v.Got, s)
				v.Met = tolerances <= 1
			}
			verdicts[i] = v
		})
	})
	return verdicts
}

// markSmooth finds the wishes on a release that are met by a structure in which nothing jumps.
func (d Design) markSmooth(ctx context.Context) {
	cache := statics.NewCache()
	for i, v := range d.Verdicts {
		if v.Met && v.Wish.study != study.Drive && v.Wish.study != study.Curve {
			folds, err := cache.Folds(ctx, statics.KeyOf(v.Wish.Over(d.Setup)), nil)
			d.Verdicts[i].Smooth = err == nil && !folds.Jumps()
		}
	}
}

func unmet(v Verdict) bool { return !v.Met }

func (d *designer) confirm(s setup.Setup) Design {
	// Half the change is tried too, for an outcome that comes and goes in stripes.
	trials := append(d.trials(Robustness), d.trials(Robustness / 2)[len(d.wishes):]...)
	verdicts := d.judge(s, trials)
	for i, t := range trials {
		if v := &verdicts[t.wish]; v.Met && !verdicts[i].Met {
			v.Met = false
			v.Fragile = t.free.Parameter
		}
	}
	verdicts = verdicts[:len(d.wishes)]
	return Design{Setup: s, Met: !slices.ContainsFunc(verdicts, unmet), Verdicts: verdicts}
}

// tolerance tries the free parameters, from the change that the design is known to survive. Its steps are
// small, since the answer is a promise and an outcome can come and go in stripes.
func (d *designer) tolerance(s setup.Setup) float64 {
	const growth = 1.25
	d.runner.budget = math.MaxInt
	return d.runner.mostDelicate(d.free, Robustness, growth, func(ctx context.Context, f Free, factor float64) bool {
		return !slices.ContainsFunc(d.outcomes(), func(w Wish) bool {
			return w.dependsOn(f.Parameter, d.start) && w.lost(ctx, f.changed(w.Over(s), factor))
		})
	}).Tolerance
}

// delicacy tries every parameter of the outcomes, also those that their conditions set.
func (d *designer) delicacy(s setup.Setup) Delicacy {
	var parameters []*setup.Parameter
	for _, w := range d.outcomes() {
		for _, p := range w.study.Inputs(w.Over(s)) {
			if !slices.Contains(parameters, p) {
				parameters = append(parameters, p)
			}
		}
	}
	return d.runner.delicacy(s, parameters, func(ctx context.Context, f Free, factor float64) bool {
		return !slices.ContainsFunc(d.outcomes(), func(w Wish) bool {
			return w.lost(ctx, f.changed(w.Over(s), factor))
		})
	})
}
