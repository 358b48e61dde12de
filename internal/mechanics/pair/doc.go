// Package pair finds all the equilibria of the paper's two trusses, which only so small a problem allows.
// Interval subdivision lists those at one separation. Pseudo-arclength continuation traces their
// branches in Δ, and their folds in K12.
//
// G is the gradient of the energy, and 𝒦 its Hessian.
package pair

import "errors"

// ErrUnresolved reports a search or a continuation that could not be completed.
var ErrUnresolved = errors.New("the continuation lost a stable branch at a degenerate point")
