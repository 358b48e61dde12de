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
	gap := forms[1].Delta - forms[0].Delta
	lead := func(rate float64) float64 {
		return forms[0].Delay(law, damping, rate, c) - forms[1].Delay(law, damping, rate, c)
	}
	if !(gap*lead(1) > 0) {
		return 0, false
	}
	switch law {
	case Underdamped:
		return math.Pow(gap/lead(1), 5.0/4), true
	case Overdamped:
		return math.Pow(gap/lead(1), 3.0/2), true
	default:
		// Damping only widens the difference of the delays, so this rate is too fast.
		above := math.Log10(math.Pow(gap/(forms[0].Delay(Underdamped, 0, 1, c)-forms[1].Delay(Underdamped, 0, 1, c)),
			5.0/4)) + 0.1
		excess := func(x float64) float64 { return lead(math.Pow(10, x))/gap - 1 }
		below := above - 1
		for excess(below) > 0 {
			below--
		}
		return math.Pow(10, rootfind.Find(excess, below, above, excess(below), excess(above), 1e-12)), true
	}
}
