// Package cholesky factors sparse symmetric matrices as L·D·Lᵀ, by supernodes
// and without pivoting. A pattern is analysed once and then factored any
// number of times, with the same result on any number of threads.
//
// [Factor] does so for any quasi-definite matrix, and [Normal] for the normal
// equations of an interior-point method.
//
// The factor L·D·Lᵀ is left-looking, by relaxed supernodes in panels of up to 128 columns. Updates
// go through a packed 24×8 kernel in AVX-512, in AVX2 with FMA, or in Go, chosen at run time; the
// build tag purego leaves only the last. Subtrees, and the panels of a large supernode, run on all
// threads. Each panel takes its updates in a fixed order, so the result is the same on any number
// of threads. The triangular solves use one thread.
//
// Dense columns stay out of AAᵀ and border it, if that at least halves the work. In a model with
// over twice as many rows as columns all of them may, which leaves a system as large as the
// columns.
package cholesky
