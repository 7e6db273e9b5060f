// Package ipm solves linear programs by a primal-dual interior-point method on
// the homogeneous self-dual model (Xu, Hung and Ye, 1996), with Mehrotra's
// predictor-corrector (1992) and Gondzio's centrality correctors (1996).
//
// A [Solver] keeps a system, the scaled matrix with the plan to factor it. Each
// solve loads a form, the standard form for the present bounds, and a run steps
// from a starting point to a verdict. A step takes its directions from newton,
// which reduces them to the normal equations that kkt solves. Rays and bounds are
// proved on the [Problem] as it was given.
//
// # The method
//
//   - Form. Fixed columns drop out, and the others are measured from a bound. Upper bounds and free
//     columns add no rows. Rows and columns are scaled by powers of two.
//   - Step. One factorisation gives the direction of τ, Mehrotra's predictor and corrector, and one
//     to five of Gondzio's correctors: the dearer the factor, the more. Primal and dual steps
//     differ unless τ is falling fast.
//   - Regularisation. The diagonal grows by 1e-15 of itself, so dependent rows need not be removed.
//     Conjugate gradients, with the factor as preconditioner, refine any direction that misses its
//     rows.
//   - Warm start. The old solution is projected on the new bounds and moved inside by a tenth of
//     its typical entry. The analysis is kept until rows change, a column that it left out is
//     freed, or half of its entries are fixed.
//
// # How a solve ends
//
//   - Optimal: The gap and both residuals are within 1e-8 of the size of the data. Up to three more
//     iterations then reach the absolute tolerances or, before a crossover, separate the zeros from
//     the rest
//   - Infeasible: τ vanishes beside κ, and the duals pass Farkas's test on the unscaled rows. Their
//     errors are below 5e-10 of their largest entry, are left by terms that cancel to 1e-9, and
//     leave room for no solution smaller than 1e10
//   - Unbounded: The values pass the same test as a ray, and a second solve without objective finds
//     a feasible point
//   - Stall: 15 iterations without headway, 300 in all, no verdict when precision runs out, or a
//     factor of over 250 million entries
//
// A stalled run whose best point is feasible, proves a bound and is within 1e-7 counts as optimal.
// Otherwise package lpcore hands over to the simplex method, through a crossover if that point is
// within 1e-4. A warm start that stalls further out is first repeated cold.
package ipm
