// Package lpcore keeps one linear program for repeated solves. The search calls it
// directly, for the tableau, the snapshots and the counted work; package lp shows
// users the rest.
//
// A [Solver] owns the program, makes every edit to it, and tells the LP methods
// through the interface in method.go. The simplex method always exists, because
// it holds the basis. The interior-point method is made on first use, and frees
// its factor as soon as the rows change.
package lpcore
