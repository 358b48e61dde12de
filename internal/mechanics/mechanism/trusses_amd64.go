package mechanism

import (
	"unsafe"

	"snapscope/internal/numeric/ode"
	"snapscope/internal/numeric/simd"
	"snapscope/truss"
)

// The layout of a unit.
//
//nolint:unused // trusses_amd64.s reads them through go_asm.h
const (
	unitSize  = unsafe.Sizeof(truss.Unit{})
	unitKs    = unsafe.Offsetof(truss.Unit{}.Ks)
	unitKt    = unsafe.Offsetof(truss.Unit{}.Kt)
	unitAlpha = unsafe.Offsetof(truss.Unit{}.Alpha)
)

// wideSeries is simd.AngleSeries in every lane.
var wideSeries = new([len(simd.AngleSeries)][4]float64)

func init() {
	for k, c := range simd.AngleSeries {
		wideSeries[k] = [4]float64{c, c, c, c}
	}
	if simd.AVX2 {
		trussForces = trussForcesAVX2
	}
}

func trussForcesAVX2(s *trusses, t *ode.Row, y, g []ode.Row)
