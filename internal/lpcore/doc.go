// Package lpcore keeps one linear program for repeated solves by the simplex and
// interior-point methods. The search calls it directly, for the tableau, the
// snapshots and the counted work; package lp shows users the rest.
package lpcore
