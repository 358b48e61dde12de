// Package truss defines the two-mass von Mises truss of "Tunable Pathway
// Selection in Coupled Multistable Snap-Through Systems" by W. Huang, K. Huang,
// J. Zhang and M. Liu: its parameters, its potential energy, and the names of
// its states and pathways.
//
// Two masses at heights Y1 and Y2 each hang between walls a distance Δ away, and
// a spring joins them. As the walls part, the truss snaps from the inverted
// state A to the natural state D. All quantities are dimensionless; [Scale]
// converts them to and from SI units. Index 0 of every pair is unit 1.
//
// An [Assembly] is any number of such units with any springs between them, and a
// [Drive] is a motion of the walls that may stop and turn back. A [Rig] is the general
// structure: any [ForceLaw] for each unit, with masses, grips and loads, side by side or in series.
package truss
