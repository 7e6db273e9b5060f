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
package simplex
