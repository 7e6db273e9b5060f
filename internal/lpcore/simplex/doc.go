// Package simplex is the sparse revised simplex method, dual and primal.
//
// It solves a [program.Program], whose variables are the columns and then one
// logical for each row. A position is a place in the basis B. A variable is priced
// if it is nonbasic and not fixed; pivot rows and reduced costs are kept for priced
// variables alone. FTRAN is a solve with B, and BTRAN is a solve with Bᵀ.
//
// Each maintained quantity is a type that can update and recompute itself: basis,
// basisFactor, primalValues, reducedCosts and edgeWeights. An iterate holds one of
// each and keeps them consistent. dualMethod and primalMethod move the iterate,
// with the help of a pivotRow, a pricing rule and a ratio test. Start reading at
// dualMethod.iteration.
//
// Everything survives from one Solve to the next, so a re-solve pays only for
// what changed.
//
// # Methods
//
//   - Scaling: geometric means, then columns equilibrated, in powers of two; none if all entries
//     are between 0.2 and 5
//   - Factorisation: singletons, Markowitz with threshold 0.1, dense elimination from half density
//   - Update: Forrest–Tomlin; factorised afresh when the updates have cost as much work as that
//     does
//   - FTRAN, BTRAN: hypersparse for results under a tenth full, otherwise a sweep
//   - Dual pricing: steepest edge; the chosen row's weight is recomputed
//   - Pivot row: by rows, over the nonbasic columns that are not fixed
//   - Dual ratio test: bound flipping over Harris groups
//   - Dual phase 1: the program with artificial unit boxes
//   - Primal: Bixby's crash, Devex, Harris, and a phase 1 that passes breakpoints
//   - Degeneracy: The dual method perturbs costs, and the primal bounds, after ten degenerate
//     pivots in a row. A cold dual start perturbs at once. The other method cleans up.
package simplex
