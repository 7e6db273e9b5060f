// Package mip describes mixed-integer linear programs and their solutions.
// Package bnb solves them.
//
// A [Model] has one form:
//
//	minimise or maximise  cᵀx + offset
//	subject to            RowLower ≤ Ax ≤ RowUpper
//	                      ColLower ≤ x  ≤ ColUpper,  some x integer
//
// It may also have logical constraints: an [SOS], an [Indicator] or a [Semicontinuous] column.
//
// A missing bound or side is an infinity of package math. No call in Whittle
// changes a model that it is given.
//
// A [Builder] makes a model from named columns and rows, one at a time or from
// a gonum matrix ([Builder.Rows]). It hands out a [Var] for each column and an
// index for each row, and these index the slices of a [Solution]. A row is a
// list of terms: write them with [Var.Times], [Sum] and [Dot]. A [Row] is the
// same apart from any model, as a callback for lazy rows returns it.
//
// [Check] decides whether a point is a solution, within [Tolerances].
package mip
