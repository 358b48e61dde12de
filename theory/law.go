package theory

import (
	"math"

	"snapscope/internal/numeric/rootfind"
	"snapscope/truss"
)

// The paper's constants, as it prints them.
const (
	// PaperUnderdamped is its escape time without damping, slightly below [EscapeTime](0).
	PaperUnderdamped = 3.4039
	// PaperOverdamped is its fitted prefactor for the criterion [truss.Min].
	PaperOverdamped = 3.31
)

// The bounds on Υ·T0 within which a limiting law is within 10% of the normal form.
const (
	underdampedBelow = 0.35
	overdampedAbove  = 7.0
)

// Law is a rule for the delay Δ_snap − Δc.
type Law string

// The three laws.
const (
	// Underdamped drops the damping: 3.4039·rate·T0.
	Underdamped Law = "underdamped"
	// Overdamped drops the inertia: c·(𝒜ℬ)^(−1/3)·(Υ·rate)^(2/3), with c = 3.31 for
	// [truss.Min] and [AiryZero] for [truss.Zero].
	Overdamped Law = "overdamped"
	// Uniform keeps both: τ(Υ·T0)·rate·T0, with τ = [EscapeTime]. It is not in the
	// paper. It tracks [truss.Min] at light damping and [truss.Zero] at heavy damping.
	Uniform Law = "uniform"
)

// Laws returns the three laws.
func Laws() [3]Law { return [3]Law{Underdamped, Overdamped, Uniform} }

// Delay returns the law's Δ_snap − Δc. Any law but the two limits is [Uniform].
func (n NormalForm) Delay(law Law, damping, rate float64, c truss.Criterion) float64 {
	t0 := n.Timescale(rate)
	switch law {
	case Underdamped:
		return PaperUnderdamped * rate * t0
	case Overdamped:
		if c == truss.Zero {
			return AiryZero() * n.viscousDelay(damping, rate)
		}
		return PaperOverdamped * n.viscousDelay(damping, rate)
	default:
		return EscapeTime(damping*t0) * rate * t0
	}
}

// Snap returns the law's Δ_snap.
func (n NormalForm) Snap(law Law, damping, rate float64, c truss.Criterion) float64 {
	return n.Delta + n.Delay(law, damping, rate, c)
}

func (n NormalForm) viscousDelay(damping, rate float64) float64 {
	return math.Cbrt(damping * damping * rate * rate / (n.A * n.B))
}

// Prefactor returns the c for which the [Overdamped] law gives a measured delay.
// The damping must be positive.
func (n NormalForm) Prefactor(delay, damping, rate float64) float64 {
	return delay / n.viscousDelay(damping, rate)
}

// Applies reports whether the term that the law drops is small for this release.
func (n NormalForm) Applies(law Law, damping, rate float64) bool {
	gamma := damping * n.Timescale(rate)
	return (law != Underdamped || gamma < underdampedBelow) && (law != Overdamped || gamma > overdampedAbove)
}

// CriticalRate returns the lowest rate at which the law gives two folds the same
// Δ_snap. It reports false if their order never reverses.
func CriticalRate(forms [2]NormalForm, law Law, damping float64, c truss.Criterion) (rate float64, found bool) {
	return criticalRate(forms, [2]float64{damping, damping}, law, c)
}

func criticalRate(forms [2]NormalForm, dampings [2]float64, law Law, c truss.Criterion) (float64, bool) {
	gap := forms[1].Delta - forms[0].Delta
	lead := func(law Law, rate float64) float64 {
		return forms[0].Delay(law, dampings[0], rate, c) - forms[1].Delay(law, dampings[1], rate, c)
	}
	limit := func(law Law, exponent float64) (float64, bool) {
		if ratio := gap / lead(law, 1); ratio > 0 && !math.IsInf(ratio, 0) {
			return math.Pow(ratio, exponent), true
		}
		return 0, false
	}
	light, lightFound := limit(Underdamped, 5.0/4)
	heavy, heavyFound := limit(Overdamped, 3.0/2)
	switch {
	case law == Underdamped:
		return light, lightFound
	case law == Overdamped:
		return heavy, heavyFound
	case !lightFound && !heavyFound:
		return 0, false
	}
	// The uniform law reverses the order near where one of its limits does.
	if !lightFound {
		light = heavy
	}
	excess := func(x float64) float64 { return lead(law, math.Pow(10, x))/gap - 1 }
	from := math.Log10(light) - 1
	if heavyFound {
		from = min(from, math.Log10(heavy)-1)
	}
	for excess(from) > 0 {
		from--
	}
	x, found := rootfind.First(excess, from, math.Log10(max(light, heavy))+2, 0.5, 1e-12)
	if !found {
		return 0, false
	}
	return math.Pow(10, x), true
}
