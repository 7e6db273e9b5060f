package presolve

import "github.com/whittle/whittle/mip"

// view is the problem at one moment as a compact model without names, in the
// original's sense. Implied integers are continuous in it, and its sides pay for hidden round-off.
type view struct {
	model        *mip.Model
	rows, cols   []int32 // the problem's index of each row and column of model
	rowAt, colAt []int32 // the reverse, with none for a removed line
}

// snapshot fails if the problem is large and the context ends.
func (p *problem) snapshot() (v view, ok bool) {
	if p.abandons(0) {
		return v, false
	}
	v.rows, v.rowAt = survivors(p.rowGone, p.liveRows)
	v.cols, v.colAt = survivors(p.leftOut(), p.liveCols)
	sign := p.original.Sense.Sign()
	v.model = &mip.Model{
		Sense: p.original.Sense, Offset: sign * p.safeOffset(),
		Cost: p.compactNumbers(p.cost, v.cols, sign), Integer: gather(p.integer, v.cols),
		ColLower: p.compactNumbers(p.lower, v.cols, 1), ColUpper: p.compactNumbers(p.upper, v.cols, 1),
		RowLower: p.compactNumbers(p.rowLower, v.rows, 1), RowUpper: p.compactNumbers(p.rowUpper, v.rows, 1),
	}
	if v.model.Matrix = p.compactMatrix(&v); p.abandons(0) {
		return v, false
	}
	p.widenNoisyRows(v.model, v.rows)
	p.spend(p.size())
	return v, true
}

// compactNumbers returns sign times the live numbers, without the negative zero, which files would show.
func (p *problem) compactNumbers(all []float64, live []int32, sign float64) []float64 {
	if p.abandons(len(live)) {
		return nil
	}
	numbers := make([]float64, len(live))
	for k, i := range live {
		if all[i] != 0 {
			numbers[k] = sign * all[i]
		}
	}
	return numbers
}

// compactMatrix fills the columns row by row, which sorts each.
func (p *problem) compactMatrix(v *view) mip.Matrix {
	if p.abandons(len(v.cols)) {
		return mip.Matrix{}
	}
	a := mip.Matrix{Start: make([]int32, len(v.cols)+1), Index: make([]int32, p.nonzeros), Value: make([]float64, p.nonzeros)}
	next := make([]int32, len(p.cols))
	for k, j := range v.cols {
		next[j] = a.Start[k]
		a.Start[k+1] = a.Start[k] + int32(len(p.cols[j]))
	}
	for k, i := range v.rows {
		if p.abandons(1 + len(p.rows[i])) {
			break
		}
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
