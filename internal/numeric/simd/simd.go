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
