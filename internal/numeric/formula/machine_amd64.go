package formula

import (
	"math"

	"snapscope/internal/numeric/simd"
)

// vector is one number in every lane of a register.
type vector [4]float64

func everyLane(x float64) vector { return vector{x, x, x, x} }

// kernelTable holds the constants of machine_amd64.s. Each series ends where its next term is
// below a rounding, on the interval given.
type kernelTable struct {
	one, half, sign, halfPi vector
	perPi, piHigh, piLow    vector
	perLn2, ln2High, ln2Low vector
	// round is 1.5·2⁵². Adding it rounds to a whole number, which the lowest bits then hold.
	round, rootHalf         vector
	lowestExp, highestExp   vector     // eˣ is a normal number between them
	smallest, largest       vector     // normal numbers
	saturated, largestAngle vector     // tanh x is ±1 beyond the first; π has too few digits beyond the second
	atan                    [18]vector // arctan(u)/u in u², for |u| ≤ 1
	exp                     [14]vector // (eʳ − 1)/r in r, for |r| ≤ ln(2)/2
	log                     [10]vector // ln((1 + s)/(1 − s))/s in s², for |s| ≤ 0.172
	sin                     [12]vector // sin(r)/r in r², for |r| ≤ π/2
}

var table *kernelTable //nolint:unused // machine_amd64.s reads it

func newKernelTable() *kernelTable {
	const piHigh, ln2High = 0x1.921fb54442d18p1, 0x1.62e42fefa39efp-1 // the nearest float64 to each
	t := &kernelTable{
		one:          everyLane(1),
		half:         everyLane(0.5),
		sign:         everyLane(math.Copysign(0, -1)),
		halfPi:       everyLane(math.Pi / 2),
		perPi:        everyLane(1 / math.Pi),
		piHigh:       everyLane(piHigh),
		piLow:        everyLane(math.Pi - piHigh),
		perLn2:       everyLane(math.Log2E),
		ln2High:      everyLane(ln2High),
		ln2Low:       everyLane(math.Ln2 - ln2High),
		round:        everyLane(0x1.8p52),
		rootHalf:     everyLane(math.Sqrt2 / 2),
		lowestExp:    everyLane(-708),
		highestExp:   everyLane(709),
		smallest:     everyLane(0x1p-1022),
		largest:      everyLane(math.MaxFloat64),
		saturated:    everyLane(20),
		largestAngle: everyLane(1e9),
	}
	for k, c := range simd.AngleSeries {
		t.atan[k] = everyLane(c / 2)
	}
	for k := range t.exp {
		t.exp[k] = everyLane(1 / math.Gamma(float64(k+2)))
	}
	for k := range t.log {
		t.log[k] = everyLane(2 / float64(2*k+1))
	}
	for k := range t.sin {
		t.sin[k] = everyLane(float64(1-k%2*2) / math.Gamma(float64(2*k+2)))
	}
	return t
}

func init() {
	if simd.AVX2 {
		table = newKernelTable()
		runVectors = runAVX2
	}
}

func runAVX2(passes []pass) (done int)
