// Package iis explains why a model is infeasible. It finds an irreducible
// infeasible set: constraints that cannot all hold, though the rest can once any
// one of them is dropped.
//
// If the relaxation is infeasible, the set starts as the support of a dual ray.
// Otherwise it starts as the whole model, with each column's integrality as a
// constraint like any other. Members are then dropped while the rest stay infeasible.
package iis
