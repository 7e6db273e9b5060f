// Package program holds a linear program in the scaled form that the LP methods read:
//
//	minimise cᵀx  subject to  [A I]x = 0,  lower ≤ x ≤ upper.
//
// Its variables are the n columns and then one logical for each of the m rows. A
// logical equals minus its row's activity. All scale factors are powers of two, so
// the model's own numbers can be read back exactly.
package program
