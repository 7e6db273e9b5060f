// Package census describes a model: its size, its kinds of rows and columns, and the ranges of its numbers.
package census
