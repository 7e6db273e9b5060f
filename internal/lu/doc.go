// Package lu factorises a sparse basis matrix and keeps the factors current as
// its columns are replaced.
//
// Pivots come from a singleton pass, then from threshold Markowitz elimination,
// and last from dense elimination once little sparsity is left. They are
// numbered in that order, and both factors are stored by these numbers, called
// slots. A Forrest–Tomlin update retires one slot and opens a new one at the
// end, which adds a row to L and a column to U and changes nothing else. So the
// factors stay triangular in slot order, a sparse solve needs only a bitmap of
// the slots still to visit, and updates can be taken back.
package lu
