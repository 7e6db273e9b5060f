// Package cholesky factors sparse symmetric matrices as L·D·Lᵀ, by supernodes
// and without pivoting. A pattern is analysed once and then factored any
// number of times, with the same result on any number of threads.
//
// [Factor] does so for any quasi-definite matrix, and [Normal] for the normal
// equations of an interior-point method.
package cholesky
