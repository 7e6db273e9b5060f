// Package clique holds sets of binary literals of which at most one is true.
package clique
