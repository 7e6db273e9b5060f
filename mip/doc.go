// Package mip is the vocabulary that Whittle's packages share: a [Model] and
// its [Builder], a [Solution], a [Status], [Tolerances], and [Check].
//
// A model has one form:
//
//	minimise or maximise  cᵀx + offset
//	subject to            RowLower ≤ Ax ≤ RowUpper
//	                      ColLower ≤ x  ≤ ColUpper,  some x integer
//
// A missing bound or side is an infinity of package math. No call in Whittle
// changes a model that it is given.
package mip
