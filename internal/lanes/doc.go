// Package lanes holds the simplex method's loops over contiguous numbers. Each
// runs four lanes at a time on processors with AVX2, and has a Go twin that
// takes the remainder, or everything on other processors.
package lanes
