package presolve

import "github.com/whittle/whittle/mip"

// view is the problem at one moment as a compact model without names, in the
// original's sense. Implied integers are continuous in it.
type view struct {
	model        *mip.Model
	rows, cols   []int32 // the problem's index of each row and column of model
	rowAt, colAt []int32 // the reverse, with none for a removed line
}

func (p *problem) snapshot() view {
	var v view
	v.rows, v.rowAt = survivors(p.rowGone, p.liveRows)
	v.cols, v.colAt = survivors(p.colGone, p.liveCols)
	sign := p.original.Sense.Sign()
	v.model = &mip.Model{
		Sense: p.original.Sense, Offset: sign * p.offset,
		Cost: gather(p.cost, v.cols), Integer: gather(p.integer, v.cols),
		ColLower: gather(p.lower, v.cols), ColUpper: gather(p.upper, v.cols),
		RowLower: gather(p.rowLower, v.rows), RowUpper: gather(p.rowUpper, v.rows),
		Matrix: p.compactMatrix(&v),
	}
	for k := range v.model.Cost {
		v.model.Cost[k] *= sign
	}
	for _, numbers := range [][]float64{v.model.Cost, v.model.ColLower, v.model.ColUpper, v.model.RowLower, v.model.RowUpper} {
		for k, number := range numbers {
			if number == 0 {
				numbers[k] = 0 // not the negative zero, which files would show
			}
		}
	}
	p.spend(p.size())
	return v
}

// compactMatrix fills the columns row by row, which sorts each.
func (p *problem) compactMatrix(v *view) mip.Matrix {
	a := mip.Matrix{Start: make([]int32, len(v.cols)+1), Index: make([]int32, p.nonzeros), Value: make([]float64, p.nonzeros)}
	next := make([]int32, len(p.cols))
	for k, j := range v.cols {
		next[j] = a.Start[k]
		a.Start[k+1] = a.Start[k] + int32(len(p.cols[j]))
	}
	for k, i := range v.rows {
		for _, e := range p.rows[i] {
			a.Index[next[e.index]], a.Value[next[e.index]] = int32(k), e.value
			next[e.index]++
		}
	}
	return a
}

func survivors(gone []bool, count int) (live, place []int32) {
	live, place = make([]int32, 0, count), make([]int32, len(gone))
	for k := range gone {
		place[k] = none
		if !gone[k] {
			place[k] = int32(len(live))
			live = append(live, int32(k))
		}
	}
	return live, place
}
