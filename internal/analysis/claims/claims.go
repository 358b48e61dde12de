// Package claims holds the paper against the computation. Only the claimed values
// are written here; every computed value and verdict is worked out on each run.
package claims

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"snapscope/bifurcation"
	"snapscope/internal/analysis/statics"
	"snapscope/internal/files/numeral"
	"snapscope/internal/files/setup"
	"snapscope/sim"
	"snapscope/theory"
	"snapscope/truss"
)

// Paper cites the paper.
const Paper = `"Tunable Pathway Selection in Coupled Multistable Snap-Through Systems" ` +
	`by W. Huang, K. Huang, J. Zhang and M. Liu`

// The values at which the paper reports A→B→D, A→D and A→C→D.
var (
	StaticCouplings = [3]float64{0.004, 0.007, 0.010}
	DynamicRates    = [3]float64{1e-4, 1e-3, 1e-2}
	sequence        = [3]truss.Pathway{truss.ABD, truss.AD, truss.ACD}
)

const (
	printedDigits = 5e-5 // half the last digit of 3.4039 and 2.3381
	closely       = 0.1  // the relative error allowed where the paper says "agrees closely"
	slopeSlack    = 0.01
)

// Verdict is one claim and what the computation makes of it.
type Verdict struct {
	ID                string
	Claim             string
	Claimed, Computed string
	Holds             bool
	Note              string
}

// checker collects verdicts, and keeps the first error.
type checker struct {
	ctx       context.Context
	potential truss.Potential
	paper     *statics.Statics
	verdicts  []Verdict
	err       error
}

// Check recomputes every claim, with statics and theory from the given potential.
func Check(ctx context.Context, p truss.Potential) ([]Verdict, error) {
	key := statics.Key{Structure: setup.Paper.Release().Structure, Potential: p}
	paper, err := statics.NewCache().Statics(ctx, key, nil)
	if err != nil {
		return nil, err
	}
	c := checker{ctx: ctx, potential: p, paper: paper}
	for _, check := range []func(){c.staticPathways, c.dynamicPathways, c.constants, c.exponents, c.prefactors,
		c.criticalFalls, c.agreement} {
		if check(); c.err != nil {
			return nil, c.err
		}
	}
	return c.verdicts, nil
}

func (c *checker) add(v Verdict) { c.verdicts = append(c.verdicts, v) }

func (c *checker) ok(err error) bool {
	if c.err == nil {
		c.err = err
	}
	return c.err == nil
}

func (c *checker) release(damping, rate float64) sim.Outcome {
	r, err := c.paper.Solver.Release(c.ctx, damping, rate, sim.Options{})
	c.ok(err)
	return r
}

func (c *checker) delay(unit int, damping, rate float64, criterion truss.Criterion) float64 {
	delay, _ := c.paper.Delay(c.release(damping, rate), unit, criterion)
	return delay
}

// regimes returns the pathways met as K12 grows, and a sentence that lists them.
func (c *checker) regimes(s truss.Structure) (pathways []truss.Pathway, text string) {
	curves, err := bifurcation.FoldCurves(c.ctx, s, c.potential)
	c.ok(err)
	regimes, err := bifurcation.Regimes(c.ctx, s, c.potential, curves)
	c.ok(err)
	var parts []string
	for _, r := range regimes {
		pathways = append(pathways, r.Pathway)
		parts = append(parts, fmt.Sprintf("%s up to K12 = %s", statics.Arrows(r.Pathway), numeral.Digits(r.To, 4)))
	}
	return pathways, strings.Join(parts, ", then ")
}

func (c *checker) staticPathways() {
	s := truss.Paper().Structure
	_, printed := c.regimes(s)
	for i, k12 := range StaticCouplings {
		s.K12 = k12
		slow, err := bifurcation.Follow(c.ctx, s.Assembly(), c.potential, nil)
		if !c.ok(err) {
			return
		}
		v := Verdict{
			ID: fmt.Sprintf("static_%.3f", k12), Claim: fmt.Sprintf("Quasi-static pathway at K12 = %.3f", k12),
			Claimed: statics.Arrows(sequence[i]), Computed: statics.Arrows(slow.Pathway()),
			Holds: slow.Pathway() == sequence[i],
		}
		if !v.Holds {
			v.Note = "The printed parameters give " + printed + "."
		}
		c.add(v)
	}
	pathways, text := c.regimes(truss.ThreePathways().Structure)
	kinds := len(slices.Compact(slices.Sorted(slices.Values(pathways))))
	c.add(Verdict{
		ID: "static_mechanism", Claim: "K12 selects all three (other geometry)", Claimed: "3 regimes",
		Computed: fmt.Sprintf("%d regimes", kinds),
		Holds:    kinds == len(sequence),
		Note:     "This is tested on the preset three-pathways, which gives " + text + ".",
	})
}

func (c *checker) dynamicPathways() {
	for i, rate := range DynamicRates {
		got := c.release(truss.Paper().Damping, rate).Pathway
		c.add(Verdict{
			ID: "dynamic_" + numeral.Scientific(rate), Claim: "Pathway at rate " + numeral.Scientific(rate),
			Claimed: statics.Arrows(sequence[i]), Computed: statics.Arrows(got), Holds: got == sequence[i],
		})
	}
}

func (c *checker) constants() {
	constant := func(id, claim string, claimed, computed float64) {
		v := Verdict{
			ID: id, Claim: claim, Claimed: numeral.Format(claimed), Computed: fmt.Sprintf("%.5f", computed),
			Holds: math.Abs(claimed-computed) < printedDigits,
		}
		if !v.Holds {
			v.Note = fmt.Sprintf("The printed value is off by only %.2f%%, as if the integration had stopped a little before "+
				"the blow-up. No conclusion depends on it.", 100*math.Abs(claimed/computed-1))
		}
		c.add(v)
	}
	constant("escape_underdamped", "Underdamped escape time", theory.PaperUnderdamped, theory.EscapeTime(0))
	constant("escape_overdamped", "Overdamped escape time", 2.3381, theory.AiryZero())

	damping := truss.Overdamped().Damping
	lo := math.Inf(1)
	hi := 0.0
	miss := 0.0
	for unit := range 2 {
		form, _ := c.paper.Exact.Form(unit)
		for _, rate := range []float64{1e-6, 1e-5, 1e-4, 1e-3} {
			prefactor := form.Prefactor(c.delay(unit, damping, rate, truss.Min), damping, rate)
			lo = min(lo, prefactor)
			hi = max(hi, prefactor)
			if off, holds := c.matchedError(unit, damping, rate); holds {
				miss = max(miss, math.Abs(off))
			}
		}
	}
	c.add(Verdict{
		ID: "prefactor_min", Claim: "Overdamped prefactor of the minimum",
		Claimed:  numeral.Format(theory.PaperOverdamped),
		Computed: fmt.Sprintf("%.2f to %.2f", lo, hi),
		Holds:    max(hi/theory.PaperOverdamped-1, 1-lo/theory.PaperOverdamped) < closely,
		Note: fmt.Sprintf("Measured for both units at Υ = %g and rates 1e-6 to 1e-3. The paper's appendix calls 3.31 a "+
			"fit, and it serves as one; it would count as a constant if it held within %g%% throughout. It drifts because "+
			"the fall itself takes time: the matched law, which adds that, gives these prefactors within %.1f%% wherever it "+
			"is in range.", damping, 100*closely, 100*miss),
	})
}

func (c *checker) exponents() {
	fit := func(id, claim, claimed string, want, damping, slowest float64, criterion truss.Criterion) {
		rates := []float64{slowest, 3 * slowest, 10 * slowest}
		var delays []float64
		for _, rate := range rates {
			delays = append(delays, c.delay(0, damping, rate, criterion))
		}
		got, ok := theory.Exponent(rates, delays)
		c.add(Verdict{
			ID: id, Claim: claim, Claimed: claimed, Computed: fmt.Sprintf("%.4f", got),
			Holds: ok && math.Abs(got-want) < slopeSlack,
		})
	}
	fit("exponent_underdamped", "Delay exponent at Υ = 0", "4/5", 4.0/5, 0, 1e-6, truss.Min)
	fit("exponent_overdamped", "Delay exponent at Υ = 10", "2/3", 2.0/3, truss.Overdamped().Damping, 1e-8, truss.Zero)
}

var limits = []struct {
	law     theory.Law
	release truss.Release
}{{theory.Underdamped, truss.Paper()}, {theory.Overdamped, truss.Overdamped()}}

func (c *checker) prefactors() {
	for _, l := range limits {
		c1 := c.paper.Forms[0].Delay(l.law, 1, 1, truss.Min)
		c2 := c.paper.Forms[1].Delay(l.law, 1, 1, truss.Min)
		c.add(Verdict{
			ID: "c1_c2_" + string(l.law), Claim: "Delay prefactors, " + string(l.law), Claimed: "C1 > C2",
			Computed: fmt.Sprintf("%.2f and %.2f", c1, c2), Holds: c1 > c2,
		})
	}
}

func (c *checker) critical(k12, damping float64) statics.Critical {
	key := c.paper.Key
	key.Structure.K12 = k12
	solved, err := statics.Cache{}.Statics(c.ctx, key, nil)
	if !c.ok(err) {
		return statics.Critical{}
	}
	rates, err := solved.Critical(c.ctx, damping, truss.Min)
	c.ok(err)
	return rates
}

func (c *checker) criticalFalls() {
	for _, l := range limits {
		var rates []float64
		falls := true
		for i, k12 := range []float64{0.002, 0.01, 0.02, 0.03, 0.04} {
			rates = append(rates, c.critical(k12, l.release.Damping).Simulated)
			falls = falls && rates[i] > 0 && (i == 0 || rates[i] < rates[i-1])
		}
		c.add(Verdict{
			ID:       "critical_falls_" + string(l.law),
			Claim:    fmt.Sprintf("Critical rate as K12 grows, Υ = %g", l.release.Damping),
			Claimed:  "falls",
			Computed: numeral.ShortRate(rates[0]) + " to " + numeral.ShortRate(rates[len(rates)-1]), Holds: falls,
		})
	}
}

// lawError returns a law's relative error in a unit's delay.
func (c *checker) lawError(law theory.Law, unit int, damping, rate float64) float64 {
	return c.paper.Forms[unit].Delay(law, damping, rate, truss.Min)/c.delay(unit, damping, rate, truss.Min) - 1
}

// matchedError is lawError for the matched law, and tells whether that is in its range.
func (c *checker) matchedError(unit int, damping, rate float64) (off float64, holds bool) {
	law, err := c.paper.Matched(c.ctx, damping)
	if !c.ok(err) {
		return 0, false
	}
	delay, _ := law.Delay(unit, rate, truss.Min)
	return delay/c.delay(unit, damping, rate, truss.Min) - 1, law.Range(unit, rate, truss.Min) == theory.InRange
}

func (c *checker) agreement() {
	for i, l := range limits {
		r := l.release
		form := c.paper.Forms[0]
		rates := c.critical(r.K12, r.Damping)
		off := func(law theory.Law) float64 { return c.lawError(law, 0, r.Damping, r.Rate) }
		note := ""
		if !form.Applies(l.law, r.Damping, r.Rate) {
			matched, _ := c.matchedError(0, r.Damping, r.Rate)
			note = fmt.Sprintf("At Υ = %g and rate %s, Υ·T0 = %.1f, so the example is in neither limit. Keeping both terms "+
				"of the paper's normal form (the uniform law) brings the delay to %+.0f%% and the critical rate to %s. The "+
				"matched law gives %+.1f%% and %s.",
				r.Damping, numeral.ShortRate(r.Rate), r.Damping*form.Timescale(r.Rate), 100*off(theory.Uniform),
				numeral.ShortRate(rates.Laws[2]),
				100*matched, numeral.ShortRate(rates.Matched))
		}
		claimed := fmt.Sprintf("close (%g%%)", 100*closely)
		c.add(Verdict{
			ID:    "delay_" + string(l.law),
			Claim: fmt.Sprintf("Law against simulated delay, Υ = %g", r.Damping), Claimed: claimed,
			Computed: fmt.Sprintf("%+.0f%%", 100*off(l.law)), Holds: math.Abs(off(l.law)) < closely, Note: note,
		})
		if form.Applies(l.law, r.Damping, r.Rate) {
			note = fmt.Sprintf("The critical rate rests on the difference of two delays, so it magnifies the law's errors in "+
				"them: %+.0f%% for unit 1 and %+.0f%% for unit 2 at the simulated critical rate. The matched law gives %s.",
				100*c.lawError(l.law, 0, r.Damping, rates.Simulated),
				100*c.lawError(l.law, 1, r.Damping, rates.Simulated),
				numeral.ShortRate(rates.Matched))
		}
		c.add(Verdict{
			ID:       "critical_" + string(l.law),
			Claim:    fmt.Sprintf("Law against critical rate, Υ = %g", r.Damping),
			Claimed:  claimed,
			Computed: numeral.ShortRate(rates.Laws[i]) + " for " + numeral.ShortRate(rates.Simulated),
			Holds:    math.Abs(rates.Laws[i]/rates.Simulated-1) < closely, Note: note,
		})
	}
}
