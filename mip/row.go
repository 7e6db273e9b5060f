package mip

import (
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// Var is a column of a model: its index in the model's slices and in a solution's values.
type Var int

// Term is a coefficient times a column.
type Term struct {
	Coef float64
	Var  Var
}

// Times returns the term coef·v.
func (v Var) Times(coef float64) Term { return Term{Coef: coef, Var: v} }

// unmatched stands for the missing partner in a [Dot] of two lengths.
const unmatched Var = math.MinInt32

// Sum returns the terms of vars[0] + vars[1] + ….
func Sum(vars ...Var) []Term {
	terms := make([]Term, len(vars))
	for k, v := range vars {
		terms[k] = v.Times(1)
	}
	return terms
}

// Dot returns the terms of coefs[0]·vars[0] + coefs[1]·vars[1] + ….
// If the lengths differ, the row that gets the terms is reported as a mistake.
func Dot(coefs []float64, vars []Var) []Term {
	if len(coefs) != len(vars) {
		return []Term{unmatched.Times(1)}
	}
	terms := make([]Term, len(vars))
	for k, v := range vars {
		terms[k] = v.Times(coefs[k])
	}
	return terms
}

// Row is the constraint Lower ≤ Σ Terms ≤ Upper, apart from any model.
// A missing side is an infinity. Terms in the same column add up.
type Row struct {
	// Name may be empty.
	Name         string
	Terms        []Term
	Lower, Upper float64
}

// AtMost returns the row Σ terms ≤ side.
func AtMost(side float64, terms ...Term) Row { return Between(math.Inf(-1), side, terms...) }

// AtLeast returns the row Σ terms ≥ side.
func AtLeast(side float64, terms ...Term) Row { return Between(side, math.Inf(1), terms...) }

// Equal returns the row Σ terms = side.
func Equal(side float64, terms ...Term) Row { return Between(side, side, terms...) }

// Between returns the row lower ≤ Σ terms ≤ upper, with its own copy of the terms.
func Between(lower, upper float64, terms ...Term) Row {
	return Row{Terms: slices.Clone(terms), Lower: widen(lower), Upper: widen(upper)}
}

// Holds reports whether x satisfies the row, with the margin that [Check] allows.
// That is none if its coefficients, their values and the side are all integers.
// It is false if the row has a column that x lacks.
func (r Row) Holds(x []float64, tol Tolerances) bool {
	var activity safe.Sum
	largest, integral := 0.0, true
	for _, term := range r.Terms {
		if term.Var < 0 || int(term.Var) >= len(x) {
			return false
		}
		v := x[term.Var]
		activity.AddProduct(term.Coef, v)
		largest, integral = max(largest, math.Abs(term.Coef*v)), integral && isIntegral(term.Coef) && isIntegral(v)
	}
	if math.IsInf(activity.Value(), 0) || integral && !meetsIntegralSides(activity, r.Lower, r.Upper) {
		return false
	}
	return within(activity.Value(), r.Lower, r.Upper, rowMargin(largest, tol.OrDefaults()))
}

func foreignColumn(v Var) error {
	if v == unmatched {
		return errUnmatched
	}
	return fmt.Errorf("column %d is not in the model", v)
}
