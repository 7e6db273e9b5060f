// Package search is one thread's branch-and-cut over one presolved model.
//
// It holds the order of the steps, and little else: root.go has the root loop and node.go the
// node loop. The steps are done by packages tree, branch, cuts, conflict, heuristics and constraint.
package search
