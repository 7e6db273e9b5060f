// Package kernel holds the dense loops of the Cholesky factorisation. Each has
// a version in Go and, on amd64, versions in assembly, chosen at run time.
// Matrices are stored by columns.
package kernel
