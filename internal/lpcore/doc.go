// Package lpcore keeps one linear program for repeated solves. The search calls it
// directly, for the tableau, the snapshots and the counted work; package lp shows
// users the rest.
//
// A [Solver] owns the program, makes every edit to it, and tells the LP methods
// through the interface in method.go. The simplex method always exists, because
// it holds the basis. The interior-point method is made on first use, and frees
// its factor as soon as the rows change, or after a cold solve. The first-order method
// shares its place and its crossover.
//
// # Round-off
//
// The checks behind a status allow for round-off:
//
//   - Scaling tightens the primal tolerance by a factor of at most 1e5, and the dual by at most
//     1e3.
//   - A scaled violation under four times the tolerance is accepted if no pivot can remove it.
//   - A ray may be wrong by 1e-9 of its largest entry where terms cancel to 1e-12 of their size,
//     and by 2e-14 anywhere. A dual ray must still hold if the affected variable moves by 1e6.
//
// An error can be within the tolerances and still show in the objective. This package and package
// lp guard an optimum against that:
//
//   - A tiny reduced cost can gain much over a long edge. The first solve measures up to eight such
//     edges. It follows one if the gain is visible, or if a second computation confirms the slope.
//     Its bounds count these reduced costs too. Later solves do the same if the first optimum had a
//     value past 1e8.
//   - A postsolved solution is solved again if its distances from the bounds, times their duals,
//     pass 1e-7 of the objective.
//   - Basic values are refined, with residuals in twice the precision, if their round-off passes
//     1e-7 of the objective.
//   - A crossover runs unasked where rows of two entries multiply an unbounded column by 1e7 or
//     more, since an interior point has no edges to measure.
//   - A value within 1e-10 of its bound is put on it if its cost makes the difference visible, as a
//     penalty of 1e12 does.
package lpcore
