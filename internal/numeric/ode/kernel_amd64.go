package ode

import "snapscope/internal/numeric/simd"

func init() {
	if simd.AVX2 {
		predict, load, moveStages, setCurves = predictAVX2, loadAVX2, moveStagesAVX2, setCurvesAVX2
	}
}

func predictAVX2(c *collocation, tb *tableau, start, stretch float64)
func loadAVX2(c *collocation, tb *tableau)
func moveStagesAVX2(c *collocation, tb *tableau) (sum, largest float64)
func setCurvesAVX2(c *collocation, tb *tableau)
