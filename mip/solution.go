package mip

import (
	"math"
	"slices"
)

// Solution is a point of a model and, for a linear program, the proof that it is optimal.
type Solution struct {
	// Objective is in the model's own sense, offset included.
	Objective float64
	// Values has one entry for each column: Values[v] is that of the [Var] v.
	Values []float64

	// Duals holds, for each row, the rate at which the objective changes with
	// the row's side, and ReducedCosts is c - Aᵀ·Duals. They are nil when not known.
	// A row's index is what the [Builder] returned for it. For a MIP, see [Model.Fixed].
	Duals, ReducedCosts []float64
	// Basis is nil when not known.
	Basis *Basis
}

// ValuesOf returns the values of the given columns of the solution's model.
func (s *Solution) ValuesOf(vars []Var) []float64 {
	values := make([]float64, len(vars))
	for k, v := range vars {
		values[k] = s.Values[v]
	}
	return values
}

// Start returns the values as a start for a model that now has so many columns. Those added since are left open, as NaN.
func (s *Solution) Start(columns int) []float64 {
	kept := min(max(columns, 0), len(s.Values))
	return slices.Concat(s.Values[:kept], slices.Repeat([]float64{math.NaN()}, max(columns-kept, 0)))
}

// Basis places every column, and the activity of every row, in a vertex of a
// linear program. As many of them are Basic as there are rows.
type Basis struct {
	Cols, Rows []BasisStatus
}

// BasisStatus is the place of one column or row in a [Basis].
type BasisStatus uint8

// The places. A nonbasic column or row whose bounds are equal may be at either.
const (
	AtLower BasisStatus = iota
	AtUpper
	AtZero // nonbasic with no finite bound
	Basic
)
