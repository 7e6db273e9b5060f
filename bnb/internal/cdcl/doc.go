// Package cdcl searches a MIP by conflict-driven clause learning, with no LP.
//
// It fixes integers one by one and propagates. At a dead end it learns a nogood, a set of
// bounds that cannot all hold, and jumps back to where that forbids a bound (Ohrimenko, Stuckey and
// Codish, "Propagation via lazy clause generation", 2009). Continuous columns are propagated
// but never fixed, so the caller must complete a point that has any, and check it.
//
// Each row pays for the worst round-off of each step, which is several times faster than the sums
// of package domain. Wide ranges are cut short; unless one was, what the solver refutes is proved.
// [Cores] turns refutations into a bound on the objective.
package cdcl
