package sparse

import "snapscope/internal/numeric/simd"

func init() {
	if simd.AVX2 {
		setShifted, factorShifted, solveShifted = setShiftedAVX2, factorShiftedAVX2, solveShiftedAVX2
	}
}

func setShiftedAVX2(f *Shifted, diagonal []float64, perMass, perDrag *simd.Row)
func factorShiftedAVX2(f *Shifted)
func solveShiftedAVX2(f *Shifted, x []simd.Row)
