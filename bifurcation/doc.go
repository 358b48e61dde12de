// Package bifurcation solves the statics of the truss: its equilibria at one
// separation, their branches and folds as the separation grows, the quasi-static
// pathway, and how all of these move with the coupling.
//
// Start with [Analyse]. [Regimes] and [FoldCurves] vary K12, and
// [Diagram.Landscape] describes the energy at one separation.
package bifurcation
