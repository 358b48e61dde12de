package theory

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/rootfind"
	"snapscope/internal/numeric/sparse"
)

// τ(γ) is interpolated on unit intervals of log(1 + γ), each filled on first use.
// Beyond the last, the Airy limit is within 1e-7.
const (
	escapePieces = 11
	escapeNodes  = 9
)

var airyZero = sync.OnceValue(func() float64 {
	ai := func(t float64) float64 { return real(mathext.AiryAi(complex(-t, 0))) }
	return rootfind.Find(ai, 2, 3, ai(2), ai(3), 1e-14)
})

// AiryZero returns the first zero of Ai(−t), 2.33811: the blow-up time of y′ = t + y².
func AiryZero() float64 { return airyZero() }

// EscapeTime returns τ(γ) for γ ≥ 0, to 1e-6: the blow-up time of
//
//	y″ + γ·y′ = t + y²
//
// along the solution that starts on −√(−t). It runs from 3.41167 at γ = 0, a pole
// of the first Painlevé equation, to [AiryZero]·γ^(2/3).
func EscapeTime(gamma float64) float64 {
	u := math.Log1p(max(gamma, 0))
	if !(u < escapePieces) {
		return AiryZero() * math.Cbrt(gamma*gamma)
	}
	piece, x := math.Modf(u)
	values := escapeTable[int(piece)]()
	// Barycentric interpolation through the Chebyshev–Lobatto nodes.
	var sum, total float64
	for k, value := range values {
		if x == escapeNode[k] {
			return value
		}
		weight := float64(1-k%2*2) / (x - escapeNode[k])
		if k == 0 || k == escapeNodes-1 {
			weight /= 2
		}
		sum, total = sum+weight*value, total+weight
	}
	return sum / total
}

var escapeNode = func() (x [escapeNodes]float64) {
	for k := range x {
		x[k] = (1 - math.Cos(math.Pi*float64(k)/(escapeNodes-1))) / 2
	}
	return x
}()

var escapeTable = func() (table [escapePieces]func() *[escapeNodes]float64) {
	for piece := range table {
		table[piece] = sync.OnceValue(func() *[escapeNodes]float64 {
			var values [escapeNodes]float64
			for k, x := range escapeNode {
				values[k] = integrateEscape(math.Expm1(float64(piece) + x))
			}
			return &values
		})
	}
	return table
}()

// canonical is the normal form with 𝒜 = ℬ = rate = 1.
type canonical struct{}

func (canonical) Forces(t *ode.Row, y, g []ode.Row) {
	for j := range t {
		g[0][j] = -t[j] - y[0][j]*y[0][j]
	}
}

func (canonical) Stiffness(_ *ode.Row, y, _ []ode.Row, stage int, k []float64) {
	k[0] = -2 * y[0][stage]
}

func integrateEscape(gamma float64) float64 {
	// The solution's expansion for t → −∞, to the order of the first inertial term.
	lead := max(150, 20*math.Cbrt(gamma*gamma))
	s := math.Sqrt(lead)
	start := ode.State{T: -lead, Y: []float64{0}, V: []float64{0}}
	start.Y[0] = -s + gamma/(4*lead)*(-1+5*gamma/(8*lead*s)) - 1/(8*lead*lead)
	start.V[0] = 0.5/s - gamma/(4*lead*lead) - 1/(4*lead*lead*lead)

	accuracy := ode.Accuracy{Local: 1e-8, Iteration: 1e-10, Floor: []float64{1}}
	stepper := ode.NewStepper(canonical{}, ode.Body{Springs: sparse.NewNetwork(1, nil), Damping: gamma}, start, 0.1, accuracy)
	// Once inertia rules, y = 6/(τ − t)² gives the rest. Under heavy damping the
	// rest is negligible before that, and t could not resolve it.
	for stepper.Y[0] < 1e7*(1+gamma) {
		if stepper.Step(math.Inf(1)) != nil {
			break
		}
	}
	return stepper.T + 2*stepper.Y[0]/stepper.V[0]
}
