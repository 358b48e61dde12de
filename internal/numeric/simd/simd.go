// Package simd holds what the integrator's vector kernels share. Each kernel is written in Go, and
// again in assembly for x86 processors with AVX2 and FMA. GODEBUG=cpu.avx2=off selects the Go.
package simd

import "golang.org/x/sys/cpu"

// Row is two vector registers. As four complex numbers, it holds their real parts and then
// their imaginary parts.
type Row = [8]float64

// AVX2 tells whether the assembly kernels can run.
var AVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA
