// Package ordering finds elimination orders that keep a Cholesky factor sparse,
// and works out the shape of the factor: its tree, counts and supernodes.
//
// A symmetric pattern is given as a list of cliques, each a line of a
// sparse.Matrix whose values are not read. The columns of A give AAᵀ.
package ordering
