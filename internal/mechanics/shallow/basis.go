package shallow

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
)

const (
	// strainMarks are the places at which the curvature is compared, besides the pushed point. It has at
	// most a few waves, so its largest value is found to 1%.
	strainMarks = 41
	// rounding is the share of a table's largest entry below which an entry is zero by symmetry. Clearing
	// those keeps a perfect arch exactly symmetric.
	rounding = 1e-10
)

// basis holds the Ritz shapes φₐ of an arch with a span of 1, and their integrals. The first is 1 at the
// pushed point, so its coordinate is y. The others are the modes of vibration with that point held. All are
// orthogonal, so the mass and the damping are diagonal.
type basis struct {
	ends   Ends
	at     float64
	modes  []int      // the smooth ones that are mixed with the sag
	mixing *mat.Dense // from those to the φₐ, by column

	bending, geometric []float64 // ∫φₐ″·φᵦ″ and ∫φₐ′·φᵦ′, by row
	squares, means     []float64 // ∫φₐ² and ∫φₐ
	sagging            []float64 // the coordinates of the sag, at y = 1

	// ∫φₐ′·f′ for the shapes f that the dimensions scale.
	onBulge, onFlaw, onEvenTilt, onOddTilt []float64

	free, held buckling

	places, weights []float64 // of the quadrature
	marks           []float64 // the strainMarks and the pushed point
	atMarks         [][]jet
}

// newBasis returns the basis with the sag and so many smooth modes. A guided arch has only the symmetric ones, and
// of half as many again, since it gives way in a higher mode.
func newBasis(ends Ends, at float64, modes int) *basis {
	if ends == Guided {
		modes += modes / 2
	}
	b := &basis{ends: ends, at: at}
	for k := 1; k <= modes; k++ {
		if ends != Guided || k%2 == 1 {
			b.modes = append(b.modes, k)
		}
	}
	// Gauss's rule on each side of the sag's kink is exact for the polynomials, and nearly for the sines.
	points := 2*modes + 12
	b.places, b.weights = make([]float64, 2*points), make([]float64, 2*points)
	quad.Legendre{}.FixedLocations(b.places[:points], b.weights[:points], 0, at)
	quad.Legendre{}.FixedLocations(b.places[points:], b.weights[points:], at, 1)

	b.orthogonalise()
	b.integrate()
	b.marks = append(floats.Span(make([]float64, strainMarks), 0, 1), at)
	b.atMarks = b.table(b.marks)
	return b
}

func (b *basis) size() int { return 1 + len(b.modes) }

// shapes returns each φₐ at s.
func (b *basis) shapes(s float64) []jet {
	raw := []jet{b.ends.sag(b.at, s)}
	for _, k := range b.modes {
		raw = append(raw, b.ends.mode(k, s))
	}
	shapes := make([]jet, len(raw))
	for k, j := range raw {
		for a, share := range b.mixing.RawRowView(k) {
			shapes[a] = shapes[a].plus(share, j)
		}
	}
	return shapes
}

func (b *basis) table(places []float64) [][]jet {
	table := make([][]jet, len(places))
	for i, s := range places {
		table[i] = b.shapes(s)
	}
	return table
}

func height(j jet) float64    { return j.height }
func slope(j jet) float64     { return j.slope }
func curvature(j jet) float64 { return j.curvature }

// gram returns the integrals of the products of one part of the shapes, which are tabulated at the places.
func (b *basis) gram(table [][]jet, part func(jet) float64) *mat.SymDense {
	rows := mat.NewDense(b.size(), len(table), nil)
	for i, shapes := range table {
		for a, j := range shapes {
			rows.Set(a, i, part(j)*math.Sqrt(b.weights[i]))
		}
	}
	var gram mat.SymDense
	gram.SymOuterK(1, rows)
	return &gram
}

// orthogonalise sets the mixing.
func (b *basis) orthogonalise() {
	n := b.size()
	// First the sag is scaled to 1 at the pushed point, and takes each mode to 0 there.
	b.mixing = mat.NewDense(n, n, nil)
	sag := b.ends.sag(b.at, b.at).height
	b.mixing.Set(0, 0, 1/sag)
	for a, k := range b.modes {
		b.mixing.Set(0, 1+a, -b.ends.mode(k, b.at).height/sag)
		b.mixing.Set(1+a, 1+a, 1)
	}
	table := b.table(b.places)
	mass, bending := b.gram(table, height), b.gram(table, curvature)
	_, vibrations := eigen(inner(bending), inner(mass))

	// With a mean square of ½, a mode's height is about its coordinate.
	turn := mat.NewDense(n, n, nil)
	turn.Set(0, 0, 1)
	b.sagging = append(make([]float64, 0, n), 1)
	for a, mode := range vibrations {
		overlap := floats.Dot(mode, mat.Col(nil, 0, mass)[1:])
		b.sagging = append(b.sagging, overlap*math.Sqrt2)
		for k, share := range mode {
			turn.Set(1+k, 1+a, share/math.Sqrt2)
			turn.Set(1+k, 0, turn.At(1+k, 0)-overlap*share)
		}
	}
	var mixing mat.Dense
	mixing.Mul(b.mixing, turn)
	b.mixing = &mixing
}

// integrate sets the tables of the orthogonal shapes.
func (b *basis) integrate() {
	table := b.table(b.places)
	mass, bending, geometric := b.gram(table, height), b.gram(table, curvature), b.gram(table, slope)
	b.bending, b.geometric = cleaned(mat.DenseCopyOf(bending).RawMatrix().Data), cleaned(mat.DenseCopyOf(geometric).RawMatrix().Data)
	for a := range b.size() {
		b.squares = append(b.squares, mass.At(a, a))
	}
	project := func(part func(jet) float64, f func(s float64) jet) []float64 {
		sums := make([]float64, b.size())
		for i, s := range b.places {
			weight := b.weights[i] * part(f(s))
			for a, j := range table[i] {
				sums[a] += weight * part(j)
			}
		}
		return cleaned(sums)
	}
	b.means = project(height, func(float64) jet { return jet{height: 1} })
	b.onBulge, b.onFlaw = project(slope, b.ends.bulge), project(slope, flaw)
	b.onEvenTilt, b.onOddTilt = project(slope, evenTilt), project(slope, oddTilt)
	b.free.loads, b.free.modes = eigen(bending, geometric)
	b.held.loads, b.held.modes = eigen(inner(bending), inner(geometric))
	for a, mode := range b.held.modes {
		b.held.modes[a] = slices.Insert(mode, 0, 0)
	}
}

// inner returns a matrix without its first row and column.
func inner(m *mat.SymDense) mat.Symmetric { return m.SliceSym(1, m.SymmetricDim()) }

// eigen solves K·v = λ·M·v for positive definite matrices, with λ rising and v·M·v = 1.
func eigen(k, m mat.Symmetric) (values []float64, vectors [][]float64) {
	// K is the better conditioned, so it is the one that is factored: K = Uᵀ·U.
	var cholesky mat.Cholesky
	var upper, inverse mat.TriDense
	if !cholesky.Factorize(k) {
		panic("shallow: the shapes of the basis are not independent")
	}
	cholesky.UTo(&upper)
	_ = inverse.InverseTri(&upper) // its error only warns of a large condition number
	var reduced, shapes mat.Dense
	reduced.Product(inverse.T(), m, &inverse)
	var decomposition mat.EigenSym
	if !decomposition.Factorize(mat.NewSymDense(k.SymmetricDim(), reduced.RawMatrix().Data), true) {
		panic("shallow: the basis has no eigendecomposition")
	}
	decomposition.VectorsTo(&reduced)
	shapes.Mul(&inverse, &reduced)
	for a, reciprocal := range slices.Backward(decomposition.Values(nil)) {
		vector := mat.Col(nil, a, &shapes)
		floats.Scale(1/math.Sqrt(reciprocal), vector)
		values, vectors = append(values, 1/reciprocal), append(vectors, cleaned(vector))
	}
	return values, vectors
}

// cleaned clears the entries that are rounding, in place.
func cleaned(x []float64) []float64 {
	least := rounding * floats.Norm(x, math.Inf(1))
	for i := range x {
		if math.Abs(x[i]) < least {
			x[i] = 0
		}
	}
	return x
}
