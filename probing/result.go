package probing

import "slices"

func (p *prober) finish() *Result {
	r := p.result
	r.Lower, r.Upper = p.domain.Lower, p.domain.Upper
	for j := range r.Lower {
		given := ranged{lower: p.model.ColLower[j], upper: p.model.ColUpper[j]}
		if p.model.Integer[j] {
			continue
		}
		if r.Lower[j] != given.lower && r.Lower[j] != given.upper {
			r.Lower[j] = min(max(roundDown(r.Lower[j], p.weights[j]), given.lower), given.upper)
		}
		if r.Upper[j] != given.upper && r.Upper[j] != given.lower {
			r.Upper[j] = max(min(roundUp(r.Upper[j], p.weights[j]), given.upper), given.lower)
		}
	}
	r.Strengthenings = p.strengthener.found
	if p.context.Err() == nil { // sorting them takes long
		r.Cliques, r.Implications = p.notes.stillOpen()
	}
	return &r
}

func (p *prober) infeasibleRows() []int32 {
	first, listed := firstHalves(p.model), make([]bool, p.model.NumRows())
	var rows []int32
	for _, half := range append([]int{p.domain.FailedRow()}, p.refuting...) {
		after, _ := slices.BinarySearch(first, int32(half+1))
		if i := after - 1; half >= 0 && !listed[i] {
			listed[i], rows = true, append(rows, int32(i))
		}
	}
	return rows
}
