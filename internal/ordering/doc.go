// Package ordering finds elimination orders that keep a Cholesky factor sparse,
// and works out the shape of the factor: its tree, counts and supernodes.
//
// A symmetric pattern is given as a list of cliques, each a line of a
// sparse.Matrix whose values are not read. The columns of A give AAᵀ.
//
// The ordering works on a quotient graph with approximate degrees, supervariables, mass elimination
// and element absorption, and sets dense rows aside. It scores by mean fill. Where the factor is
// dear enough to repay it, a damped fill and plain minimum degree are tried too.
package ordering
