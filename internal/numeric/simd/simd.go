// Package simd holds what the integrator's vector kernels share. Each kernel is written in Go, and
// again in assembly for x86 processors with AVX2 and FMA. GODEBUG=cpu.avx2=off selects the Go.
package simd

import "golang.org/x/sys/cpu"

// Row is two vector registers. As four complex numbers, it holds their real parts and then
// their imaginary parts.
type Row = [8]float64

// AVX2 tells whether the assembly kernels can run.
var AVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// Add adds b to a.
func Add(a, b *Row) {
	for j := range a {
		a[j] += b[j]
	}
}

// Subtract takes b from a.
func Subtract(a, b *Row) {
	for j := range a {
		a[j] -= b[j]
	}
}

// AddScaled adds factor·b to a.
func AddScaled(a *Row, factor float64, b *Row) {
	for j := range a {
		a[j] += factor * b[j]
	}
}

// Multiply sets out to the product of a square matrix, which is stored by row, and x.
func Multiply(matrix []float64, x, out []Row) {
	for i := range out {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64 // apart, so that they stay in registers
		for k, m := range matrix[i*len(x):][:len(x)] {
			r := &x[k]
			s0, s1, s2, s3 = s0+m*r[0], s1+m*r[1], s2+m*r[2], s3+m*r[3]
			s4, s5, s6, s7 = s4+m*r[4], s5+m*r[5], s6+m*r[6], s7+m*r[7]
		}
		out[i] = Row{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}
