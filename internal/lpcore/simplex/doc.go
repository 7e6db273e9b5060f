// Package simplex is the sparse revised simplex method, dual and primal.
//
// It works on a scaled copy of the model in the form
//
//	minimise cᵀx  subject to  [A I]x = 0,  lower ≤ x ≤ upper,
//
// whose variables are the n columns and then one logical for each of the m rows,
// equal to minus the row's activity. A position is a place in the basis.
//
// Everything survives from one Solve to the next, so a re-solve pays only for
// what changed. A variable is priced if it is nonbasic and not fixed; pivot rows
// and reduced costs are kept for priced variables alone.
package simplex
