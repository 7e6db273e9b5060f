// Package diophantine rewrites a few dense equations of integers over a reduced basis of their solutions
// (Aardal, Hurkens and Lenstra, 2000). Ax = b becomes x = x₀ + Bλ with λ integer. The region
// is thin along the last coordinates of λ, so branching on them ends where branching on x never would.
package diophantine

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

const (
	// maxEntry keeps the new rows within what an LP can tell from integral.
	maxEntry = 1e8
	// maxWork ends a reduction that round-off keeps going.
	maxWork = 200_000_000
)

// Reformulation is a model with the same integer points as another.
type Reformulation struct {
	// Model has the other's columns, and then slacks and λ. It is nil if the equations have no integer solution.
	Model *mip.Model
	// Priorities has the last coordinates of λ branched on first.
	Priorities []mip.Priority
}

// Reformulate returns nil if m has no equations that gain from it, and the work done in either case.
func Reformulate(m *mip.Model) (r *Reformulation, work int64) {
	s := findSystem(m)
	if s == nil {
		return nil, 0
	}
	weights, centre := s.shape()
	b, point := unitBasis(weights, maxWork), exactly(make([]float64, len(s.cols)))
	for k, row := range s.dense {
		missing := integer(s.model.RowLower[s.rows[k]])
		missing.Sub(missing, dot(row, point))
		vector, step := b.split(row)
		if b.failed() {
			return nil, b.work
		}
		if vector != nil {
			times, _ := integer(0).QuoRem(missing, step, missing)
			addMultiple(point, times, vector)
		}
		if missing.Sign() != 0 {
			return &Reformulation{}, b.work
		}
		b.reduce()
		if b.failed() {
			return nil, b.work
		}
		b.moveNear(point, centre)
	}
	origin := make([]float64, len(point))
	for j, v := range point {
		origin[j], _ = v.Float64()
	}
	if exceeds(origin, safe.MaxInteger/2) || slices.ContainsFunc(b.vectors, func(v []float64) bool { return exceeds(v, maxEntry) }) {
		return nil, b.work
	}
	return s.over(origin, b.vectors), b.work
}

func exceeds(v []float64, limit float64) bool {
	return slices.ContainsFunc(v, func(a float64) bool { return math.Abs(a) > limit })
}

// over returns the model with x = origin + Σ λ·vector in place of the equations, or nil if it is not valid.
func (s *system) over(origin []float64, vectors [][]float64) *Reformulation {
	m := s.model
	priorities := make([]mip.Priority, m.NumCols())
	for _, i := range s.rows {
		m.RowLower[i], m.RowUpper[i] = math.Inf(-1), math.Inf(1)
	}
	b, rows := m.Builder(), make([][]mip.Term, len(s.cols))
	for k, vector := range vectors {
		coordinate := b.Integer("", math.Inf(-1), math.Inf(1), 0)
		priorities = append(priorities, mip.Priority{Level: k + 1})
		for p, v := range vector {
			rows[p] = append(rows[p], coordinate.Times(-v))
		}
	}
	for p, j := range s.cols {
		b.Equal("", origin[p], append(rows[p], mip.Var(j).Times(1))...)
	}
	rewritten, err := b.Model()
	if err != nil {
		return nil
	}
	return &Reformulation{rewritten, priorities}
}
