// Package formula turns the text of a force law into code.
//
// A formula is arithmetic in y, delta and parameters. It is parsed into a graph in which equal
// parts are one node, freed of needless overflow, differentiated symbolically, and compiled to a
// [Program] of straight-line routines. Binding values to the parameters gives a [Law], and computes
// once whatever depends on them alone.
package formula
