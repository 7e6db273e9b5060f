// Package iis explains why a model is infeasible. [Find] gives an irreducible infeasible set:
// constraints that cannot all hold, though the rest can once any one of them is dropped.
// [Repair] gives the least total violation that makes the model feasible.
//
// If the relaxation is infeasible, the set starts as the rows and bounds that the dual simplex
// method's ray uses. That ray is a row of the tableau, so its support is irreducible but for
// round-off. Each member is then dropped in turn, with a warm solve, and stays out if the rest is
// still infeasible. If round-off leaves members undecided, up to four other rays are tried. Inside
// a ray's support the primal tolerance is 1e-10, so that a model which is barely infeasible still
// gets a minimal set.
//
// Otherwise each test is a search of its own. The set starts as the rows that presolve blames, or as a
// small connected part that is infeasible by itself, or failing those as the whole model. A large one
// is narrowed to the rows that the conflicts of a short tree rest on. Members are dropped in blocks
// that double on success and halve on failure: rows first, then logical constraints, integrality and
// bounds. A search gets 200 nodes plus four times what the first set took. Hard members are put off,
// and the limit then grows tenfold up to three times, unless an integer column has lost a bound.
package iis
