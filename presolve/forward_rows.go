package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// maxRewrites is how many removed columns may be replaced in one row, for each of its entries.
const maxRewrites = 20

// ForwardRows rewrites linear forms over the original columns, one a line, for
// the reduced model: line k has the value of mapped's line k plus shifts[k], at
// any point and its image under [Record.Values]. Where presolve removed or merged
// a column in a way that no linear form can follow, or the line is malformed, the line
// is empty and its shift is NaN.
//
// A coefficient that must be rounded is paid for from the shift, over its column's
// original bounds. The mapped value is then never above the true one, so that a row
// with an upper side stays valid. A line that cannot be paid for is empty too.
func (r *Record) ForwardRows(rows mip.Matrix) (mapped mip.Matrix, shifts []float64) {
	f := newRowForwarder(r)
	from, to := sparse.Matrix(rows), sparse.Matrix{}
	for k := range from.Lines() {
		shift := math.NaN()
		if f.rewrite(&from, k) && f.roundLine() {
			for _, e := range f.line {
				to.Push(f.reduced[e.index], e.value)
			}
			shift = f.sum.Side.Neg().Lower()
		}
		to.EndLine()
		shifts = append(shifts, shift)
	}
	return mip.Matrix(to), shifts
}

type rowForwarder struct {
	*Record
	// For each original column: its reduced index, and the step that removed it or changed its meaning, or none.
	reduced []int32
	fate    []int32
	// Forms are kept over the columns as last shifted. shifted has each column's
	// total, and side that of the row that eliminated it, after later shifts.
	shifted []float64
	side    map[int32]safe.Sum
	// sum is the form, with its constant on the other side.
	sum     *safe.Row
	pending []int32
	line    []term
}

func newRowForwarder(r *Record) *rowForwarder {
	f := &rowForwarder{
		Record: r, reduced: make([]int32, r.numCols), fate: slices.Repeat([]int32{none}, r.numCols),
		shifted: make([]float64, r.numCols), side: map[int32]safe.Sum{}, sum: safe.NewRow(r.numCols),
	}
	for k, j := range r.cols {
		f.reduced[j] = int32(k)
	}
	for k := range slices.Backward(r.steps) {
		t := &r.steps[k]
		if t.kind == shiftStep {
			f.shifted[t.col] += t.value
		} else if t.kind.restoresValues() {
			f.fate[t.col] = int32(k)
		}
		if t.kind == mergeStep {
			f.fate[t.partner] = int32(k)
		}
		if t.kind == eliminateStep && t.other.isPoint() {
			side := safe.Of(t.other.lower)
			for _, e := range r.rowTerms(t) {
				side.AddProduct(-e.value, f.shifted[e.index])
			}
			f.side[t.col] = side
		}
	}
	return f
}

// rewrite leaves a line in f.sum, over the columns that are left, and says whether it could.
func (f *rowForwarder) rewrite(forms *sparse.Matrix, line int) bool {
	f.sum.Clear()
	if start, end := forms.Start[line], forms.Start[line+1]; start < 0 || start > end || int(end) > min(len(forms.Index), len(forms.Value)) {
		return false
	}
	index, value := forms.Line(line)
	if slices.ContainsFunc(index, func(j int32) bool { return j < 0 || int(j) >= f.numCols }) {
		return false
	}
	f.sum.AddLine(index, value, 1)
	for k, j := range index {
		f.sum.Side.AddProduct(-value[k], f.shifted[j])
	}
	f.pending = f.pending[:0]
	for _, j := range index {
		f.enqueue(j)
	}
	for rewrites := 0; len(f.pending) > 0; {
		j := f.pending[len(f.pending)-1]
		f.pending = f.pending[:len(f.pending)-1]
		t, coef := &f.steps[f.fate[j]], f.sum.Coef(j)
		if coef.IsZero() {
			continue
		}
		switch rewrites++; {
		case t.kind == fixStep:
			f.sum.Side.AddScaled(coef, -t.value)
		case t.kind != eliminateStep || !t.other.isPoint() || rewrites > maxRewrites*len(index) || !f.replace(t, coef):
			return false
		}
	}
	return true
}

// enqueue notes a column that has a fate. The earliest is taken first, since only later ones can replace it.
func (f *rowForwarder) enqueue(j int32) {
	if f.fate[j] == none {
		return
	}
	at, found := slices.BinarySearchFunc(f.pending, j, func(a, b int32) int {
		return cmp.Or(cmp.Compare(f.fate[b], f.fate[a]), cmp.Compare(a, b))
	})
	if !found {
		f.pending = slices.Insert(f.pending, at, j)
	}
}

// replace adds coef times the expression that a step gave its column.
func (f *rowForwarder) replace(t *step, coef safe.Sum) bool {
	value, ok := f.round(t.col, coef)
	factor := safe.Quotient(value, t.value)
	if side := f.side[t.col]; value/t.value > 0 {
		f.sum.Side.AddScaled(factor, -side.Lower())
	} else {
		f.sum.Side.AddScaled(factor, -side.Upper())
	}
	for _, e := range f.rowTerms(t) {
		f.sum.AddScaled(e.index, factor, -e.value)
		f.enqueue(e.index)
	}
	return ok
}

// roundLine leaves the form's nonzeros in f.line, and says whether the side could pay for that.
func (f *rowForwarder) roundLine() bool {
	f.line = f.line[:0]
	for _, j := range f.sum.Index {
		if f.fate[j] != none {
			continue
		}
		value, ok := f.round(j, f.sum.Coef(j))
		if !ok {
			return false
		}
		if value != 0 {
			f.line = append(f.line, term{j, value})
		}
	}
	return isFinite(f.sum.Side.Upper())
}

// round pays for making the coefficient of column j a float, and zero if it has cancelled.
func (f *rowForwarder) round(j int32, coef safe.Sum) (value float64, ok bool) {
	lower, upper := safe.AddDown(f.original.ColLower[j], -f.shifted[j]), safe.AddUp(f.original.ColUpper[j], -f.shifted[j])
	if math.Abs(coef.Value()) <= cancellation*coef.Size() && f.sum.Side.Drop(coef, lower, upper) {
		return 0, true
	}
	return f.sum.Side.Round(coef, lower, upper)
}
