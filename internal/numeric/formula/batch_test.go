package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"snapscope/internal/numeric/simd"
	"snapscope/internal/testing/reference"
)

const (
	domeForce   = "strength*y*(y - 1.2)*(y - 2)"
	trussEnergy = "ks*(sqrt(delta^2 + y^2) - 1)^2 + kt*(atan(y/delta) - alpha)^2"
)

// elements returns random values for n elements, of which the first parameter is the same in all.
func elements(r *rand.Rand, p *Program, n int) (values [][]float64, y []simd.Row) {
	y = make([]simd.Row, n)
	for i := range y {
		own := make([]float64, len(p.parameters))
		for k := range own {
			own[k] = 0.5 + float64(min(k, 1))*r.Float64()
		}
		values = append(values, own)
		for j := range y[i] {
			y[i][j] = 3*r.Float64() - 1.5
		}
	}
	return values, y
}

func TestABatchAgreesWithItsLaws(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	texts := []string{"y", "delta", "a", "0", "a*delta^2", "y*b*delta + a", domeForce, trussEnergy, "max(0, y)^a"}
	for range 300 {
		texts = append(texts, randomFormula(r, 4))
	}
	for k, text := range append(texts, texts[:9]...) {
		p, err := Compile(text, Kind(k%2))
		if err != nil {
			t.Fatal(err)
		}
		n := []int{1, 2, 9, 35, 3}[k%5]
		if k%50 == 6 {
			n = 150
		}
		values, _ := elements(r, p, n)
		batch := NewBatch(p, values)
		for range 2 { // the second time with other memory
			_, y := elements(r, p, n)
			_, controls := elements(r, p, 1)
			delta, force := &controls[0], make([]simd.Row, n)
			first, stiffness := make([]float64, n), make([]float64, n)
			for i := range y {
				first[i] = y[i][0]
			}
			batch.Forces(delta, y, force)
			batch.Stiffnesses(delta[0], first, stiffness)
			for i := range y {
				law := p.Bind(values[i], 0)
				for j := range y[i] {
					want := law.Derivatives(y[i][j], delta[j])
					if !near(force[i][j], want[0], 1e-11) || j == 0 && !near(stiffness[i], want[1], 1e-11) {
						t.Fatalf("%s, element %d of %d: got %v and %v, want %v", text, i, n, force[i][j], stiffness[i], want[:2])
					}
				}
			}
		}
	}
}

func TestABatchWithPortableKernels(t *testing.T) { reference.Portable(t, "TestABatchAgrees") }

func TestKernelsAgreeWithTheMathLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	special := []float64{0, math.Copysign(0, -1), 1, -1, math.NaN(), math.Inf(1), math.Inf(-1), 5e-324, 710, -750, 1e300}
	// Each bound is relative. A series of the arctangent is less exact in that sense near zero, and a
	// power loses the digits of its logarithm.
	bounds := map[op]float64{opAtan: 1e-12, opPow: 2e-13}
	for o := opAdd; o <= opPow; o++ {
		for trial := range 3000 {
			var to, a, b, c simd.Row
			decade := math.Pow(10, float64(trial%21-12))
			for j := range a {
				a[j] = decade * r.Float64()
				b[j] = 6*r.Float64() - 3
				if trial%2 == 0 {
					a[j] *= b[j]
				}
			}
			if trial < 3*len(special)*len(special) {
				a[trial%lanes] = special[trial%len(special)]
				b[trial%lanes] = special[trial/len(special)%len(special)]
			}
			p := []pass{{op: o, rows: 1, to: column{first: &to}, a: column{first: &a}, b: column{first: &b}, c: column{first: &c}}}
			if runVectors(p) == 0 {
				continue
			}
			for j, got := range to {
				want := o.apply(a[j], b[j], c[j])
				room := max(bounds[o], 1e-15)*math.Abs(want) + 1e-307
				if o == opSin || o == opCos {
					room += 1e-22 * math.Abs(a[j]) // the library's own error near a zero
				}
				if got != want && !(math.IsNaN(got) && math.IsNaN(want)) && !(math.Abs(got-want) <= room) {
					t.Fatalf("operation %d of %v and %v: got %v, want %v", o, a[j], b[j], got, want)
				}
			}
		}
	}
}

func TestABatchDoesNotAllocate(t *testing.T) {
	p, _ := Compile(trussEnergy+" + tan(y)", Energy)
	values, y := elements(rand.New(rand.NewPCG(1, 1)), p, 3)
	batch, force, k := NewBatch(p, values), make([]simd.Row, 3), make([]float64, 3)
	if n := testing.AllocsPerRun(5, func() { batch.Forces(&y[0], y, force); batch.Stiffnesses(1, y[0][:3], k) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkLaws(b *testing.B) {
	for kind, text := range []string{Force: domeForce, Energy: trussEnergy} {
		name := []string{"dome", "truss"}[kind]
		p, _ := Compile(text, Kind(kind))
		for _, n := range []int{2, 64} {
			values, y := elements(rand.New(rand.NewPCG(1, 1)), p, n)
			batch, force, k := NewBatch(p, values), make([]simd.Row, n), make([]float64, n)
			delta, heights := spread(0.8), make([]float64, n)
			b.Run(fmt.Sprint(name, "/forces/", n), func(b *testing.B) {
				for b.Loop() {
					batch.Forces(&delta, y, force)
				}
			})
			b.Run(fmt.Sprint(name, "/stiffnesses/", n), func(b *testing.B) {
				for b.Loop() {
					batch.Stiffnesses(0.8, heights, k)
				}
			})
		}
		law := p.Bind([]float64{1, 0.2, 0.1}, 0)
		b.Run(name+"/derivatives", func(b *testing.B) {
			for b.Loop() {
				law.Derivatives(0.3, 0.8)
			}
		})
	}
}
