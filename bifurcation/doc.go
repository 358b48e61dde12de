// Package bifurcation solves the statics: where a structure rests, where that rest gives way as the
// control moves, and where it lands.
//
// [Follow] gives the quasi-static release of any number of trusses, and [FollowRig] that of any rig.
// [SlowDrive] takes a rig there and back, [BothWays] and [Transitions] list the changes of state, and
// [EquilibriumPath] adds the unstable parts.
//
// For the paper's two units, [Analyse] finds every branch. [Regimes] and [FoldCurves] vary K12, and
// [Diagram.Landscape] describes the energy at one separation.
package bifurcation
