// Package ipm solves linear programs by a primal-dual interior-point method on
// the homogeneous self-dual model (Xu, Hung and Ye, 1996), with Mehrotra's
// predictor-corrector (1992) and Gondzio's centrality correctors (1996).
//
// A [Solver] keeps a system, the scaled matrix with the plan to factor it. Each
// solve loads a form, the standard form for the present bounds, and a run steps
// from a starting point to a verdict. A step takes its directions from newton,
// which reduces them to the normal equations that kkt solves. Rays and bounds are
// proved on the [Problem] as it was given.
package ipm
