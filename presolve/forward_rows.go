package presolve

import (
	"math"
	"slices"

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
func (r *Record) ForwardRows(rows mip.Matrix) (mapped mip.Matrix, shifts []float64) {
	f := newRowForwarder(r)
	from, to := sparse.Matrix(rows), sparse.Matrix{}
	for k := range from.Lines() {
		shift := f.rewrite(&from, k)
		for _, j := range f.sum.Index {
			if v := f.sum.Value[j]; v != 0 && !math.IsNaN(shift) {
				to.Push(f.reduced[j], v)
			}
		}
		to.EndLine()
		shifts = append(shifts, shift)
	}
	return mip.Matrix(to), shifts
}

type rowForwarder struct {
	*Record
	// For each original column: its reduced index, and the step that removed it or changed its meaning.
	reduced []int32
	fate    []*step
	// Forms are kept over the columns as last shifted. shifted has each column's
	// total, and lag what later shifts add to the row that eliminated it.
	shifted, lag []float64
	sum          *sparse.Accumulator
	pending      []int32
}

func newRowForwarder(r *Record) *rowForwarder {
	f := &rowForwarder{Record: r, reduced: make([]int32, r.numCols), fate: make([]*step, r.numCols), sum: sparse.NewAccumulator(r.numCols)}
	f.shifted, f.lag = make([]float64, r.numCols), make([]float64, r.numCols)
	for k, j := range r.cols {
		f.reduced[j] = int32(k)
	}
	for k := range slices.Backward(r.steps) {
		t := &r.steps[k]
		if t.kind == shiftStep {
			f.shifted[t.col] += t.value
		} else if t.kind.restoresValues() {
			f.fate[t.col], f.lag[t.col] = t, dot(r.rowTerms(t), f.shifted)
		}
		if t.kind == mergeStep {
			f.fate[t.partner] = t
		}
	}
	return f
}

// rewrite leaves a line in f.sum, over the columns that are left, and returns its constant.
func (f *rowForwarder) rewrite(forms *sparse.Matrix, line int) (shift float64) {
	f.sum.Clear()
	if start, end := forms.Start[line], forms.Start[line+1]; start < 0 || start > end || int(end) > min(len(forms.Index), len(forms.Value)) {
		return math.NaN()
	}
	index, value := forms.Line(line)
	if slices.ContainsFunc(index, func(j int32) bool { return j < 0 || int(j) >= f.numCols }) {
		return math.NaN()
	}
	f.sum.AddLine(index, value, 1)
	for k, j := range index {
		shift += value[k] * f.shifted[j]
	}
	f.pending = append(f.pending[:0], index...)
	for k, rewrites := 0, 0; k < len(f.pending); k++ {
		j := f.pending[k]
		t, coef := f.fate[j], f.sum.Value[j]
		if t == nil || coef == 0 {
			continue
		}
		f.sum.Value[j] = 0
		switch rewrites++; {
		case t.kind == fixStep:
			shift += coef * t.value
		case t.kind == eliminateStep && t.other.lower == t.other.upper && rewrites <= maxRewrites*len(index):
			shift += coef / t.value * (t.other.lower - f.lag[j])
			for _, e := range f.rowTerms(t) {
				f.sum.Add(e.index, -coef/t.value*e.value)
				f.pending = append(f.pending, e.index)
			}
		default:
			return math.NaN()
		}
	}
	return shift
}
