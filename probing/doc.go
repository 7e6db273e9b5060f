// Package probing learns about a model by trying each binary column at 0 and
// at 1 and propagating the rows.
//
// A value that fails fixes the column. A bound that holds on both branches
// holds always. A column that both branches fix is an affine function of the
// binary. What holds on one branch only is an implication, and a row that one
// branch leaves slack can be strengthened.
//
// Everything found holds at every feasible point: the objective plays no part.
// Probing sees only the rows, bounds and integrality. Sets, indicators and semicontinuous
// columns only remove points, so its findings hold with them too, but it learns nothing from them.
//
// Binaries whose values both tighten other columns at once come first. Probing then stays with
// whichever stretch of that order yields findings. It stops after about three passes' worth of work
// without one; each fixing or substitution extends that by half of the work so far, up to
// fortyfold.
package probing
