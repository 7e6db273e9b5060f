package simplex

import (
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

// resetDevex makes the nonbasic variables the reference framework.
func (s *Solver) resetDevex() {
	p := &s.primal
	p.weight, p.reference = reuse.Resized(p.weight, len(s.status)), reuse.Resized(p.reference, len(s.status))
	for j, status := range s.status {
		p.weight[j], p.reference[j] = 1, status != mip.Basic
	}
	s.work += int64(len(s.status))
}

// updateDevex updates the primal method's weights for a pivot with s.row and s.column.
func (s *Solver) updateDevex(entering, leaving int32, pivot float64) {
	p := &s.primal
	exact := 0.0
	if p.reference[entering] {
		exact = 1
	}
	for _, position := range s.column.Index {
		if p.reference[s.basic[position]] {
			exact += s.column.Value[position] * s.column.Value[position]
		}
	}
	if p.weight[entering] > devexDrift*max(exact, 1) {
		s.resetDevex()
		for j := range s.eachPriced {
			s.best.set(j, s.columnMerit(j))
		}
		exact = 1
	}
	scaled := exact / (pivot * pivot)
	for k, j := range s.row.index {
		p.weight[j] = greater(p.weight[j], s.row.value[k]*s.row.value[k]*scaled)
	}
	p.weight[leaving] = max(scaled, 1)
	s.work += int64(len(s.row.index) + len(s.column.Index))
}

// updateWeights updates the dual method's weights, as stepBasics does, for a pivot made by other means.
func (s *Solver) updateWeights(position int32) {
	s.factor.SolveInto(&s.edge, &s.inverse)
	pivot := s.column.Value[position]
	pivotWeight, cross := s.inverse.SquaredNorm()/(pivot*pivot), -2/pivot
	for _, i := range s.column.Index {
		a := s.column.Value[i]
		s.weight[i] = atLeast(s.weight[i]+a*(a*pivotWeight+cross*s.edge.Value[i]), minWeight)
	}
	s.weight[position] = atLeast(pivotWeight, minWeight)
}
