// Package sparse holds the compressed storage that the solver's parts share.
package sparse
