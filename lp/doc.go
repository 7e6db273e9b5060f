// Package lp solves linear programs.
//
// [Solve] takes a model to a checked answer, through presolve and the simplex
// or interior-point method. A [Solver] keeps one program and its basis, to solve
// it again cheaply after changes of bounds, costs, rows or columns, as branch-and-cut and column generation do.
// [Ranges] says how far an optimum bears such changes.
// Both solve a model's relaxation: they ignore integrality, sets, indicators and
// the gap between 0 and a semicontinuous column's range.
package lp
