package problem

import (
	"math"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Remainder is the linear program that is left of a model once some columns are fixed. Their terms
// are moved to the sides without round-off, so a big-M coefficient neither leaks nor widens a tolerance.
type Remainder struct {
	*mip.Model
	// Contradicted is set if a row of fixed columns alone is violated by more than its numbers' own error.
	Contradicted bool

	point   []float64
	columns []int32
}

// Rounding says how the sides of a [Remainder] are rounded.
type Rounding int

// The roundings.
const (
	Nearest Rounding = iota
	// Outward loses no point of the model as it is stored.
	Outward
	// Widened also keeps those that miss a row of rounded numbers in its last digits.
	Widened
)

// Fix returns what is left of m with the marked columns at their values in x.
func Fix(m *mip.Model, fixed []bool, x []float64, rounding Rounding) *Remainder {
	r := &Remainder{Model: &mip.Model{Sense: m.Sense}, point: x}
	moved, open, rounded := make([]safe.Sum, m.NumRows()), make([]bool, m.NumRows()), make([]bool, m.NumRows())
	offset := safe.Of(m.Offset)
	for j, v := range x {
		rows, values := m.Column(j)
		for p, i := range rows {
			if fixed[j] {
				moved[i].AddProduct(values[p], v)
				rounded[i] = rounded[i] || !IsExact(values[p])
			} else {
				open[i] = true
			}
		}
		if fixed[j] {
			offset.AddProduct(m.Cost[j], v)
		} else {
			r.columns = append(r.columns, int32(j))
		}
	}
	r.Offset = offset.Lower()
	rowOf := make([]int32, m.NumRows())
	for i, sum := range moved {
		how := rounding
		if !open[i] {
			how = Widened
		}
		lower, upper := -sideLess(-m.RowLower[i], sum.Neg(), how, rounded[i]), sideLess(m.RowUpper[i], sum, how, rounded[i])
		if rowOf[i] = int32(r.NumRows()); open[i] {
			r.RowLower, r.RowUpper = append(r.RowLower, lower), append(r.RowUpper, upper)
		} else if lower > 0 || upper < 0 {
			r.Contradicted = true
		}
	}
	r.copyColumns(m, rowOf)
	return r
}

// sideLess returns an upper side less the terms that are moved to it.
func sideLess(side float64, moved safe.Sum, rounding Rounding, rounded bool) float64 {
	if math.IsInf(side, 1) {
		return side
	}
	rest := moved.Neg()
	if rest.Add(side); rounding == Nearest {
		return rest.Value()
	}
	if rounding == Widened && (rounded || !IsExact(side)) {
		rest.Add(dataError * moved.Size())
	}
	return rest.Upper()
}

func (r *Remainder) copyColumns(m *mip.Model, rowOf []int32) {
	matrix := sparse.Matrix{Start: []int32{0}}
	for _, j := range r.columns {
		r.Cost, r.ColLower, r.ColUpper = append(r.Cost, m.Cost[j]), append(r.ColLower, m.ColLower[j]), append(r.ColUpper, m.ColUpper[j])
		rows, values := m.Column(int(j))
		for p, i := range rows {
			matrix.Push(rowOf[i], values[p])
		}
		matrix.EndLine()
	}
	r.Matrix, r.Integer = mip.Matrix(matrix), make([]bool, len(r.columns))
}

// Point returns the point of the whole model that has these values in the columns that are left.
func (r *Remainder) Point(values []float64) []float64 {
	x := append([]float64{}, r.point...)
	for k, j := range r.columns {
		x[j] = values[k]
	}
	return x
}
