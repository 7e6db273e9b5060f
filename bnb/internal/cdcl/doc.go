// Package cdcl looks for points of a MIP by conflict-driven clause learning, with no LP.
//
// It fixes integers one by one and propagates. At a dead end it learns a nogood, a set of
// bounds that cannot all hold, and jumps back to where that forbids a bound (Ohrimenko, Stuckey and
// Codish, "Propagation via lazy clause generation", 2009). Continuous columns are propagated
// but never fixed, so the caller must complete a point that has any.
//
// Unlike package domain it pays for no round-off, and cuts wide ranges short. That makes it
// several times faster, and means that it proves nothing: its points are to be checked.
package cdcl
