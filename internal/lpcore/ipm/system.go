package ipm

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/cholesky"
	"github.com/whittle/whittle/internal/heartbeat"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/work"
)

const (
	// Further passes of geometric scaling hardly change the iteration counts.
	scalingPasses = 4
	// Entries this far below the largest of their line do not affect its scale.
	negligibleEntry = 1e-8
	// A mispredicted branch matters little in a loop of this length.
	longColumn = 32
	// An analysis is kept while this share of its entries is in columns that are not fixed.
	keepAnalysisAbove = 0.5
	// setUpTicks is the work of copying and scaling the problem, for each nonzero, row and column.
	setUpTicks = 25
)

// system holds what outlives a change of bounds: the scaled matrix, without
// the columns that were fixed when it was made, and the plan to factor it.
type system struct {
	rowScale, colScale []float64
	scaled             sparse.Matrix
	omitted            []bool
	order              []int32 // the columns and row activities, by length
	plan               *cholesky.Analysis
	normal             *cholesky.Normal // allocated on first use
}

func newSystem(ctx context.Context, p *Problem, meter *work.Meter) (*system, error) {
	heartbeat.From(ctx).SetStep(heartbeat.Step{Name: "ordering for the interior point"})
	meter.Spent += setUpTicks * int64(len(p.Columns.Index)+p.rows()+p.cols())
	s := &system{omitted: make([]bool, p.cols())}
	s.scaled.Index, s.scaled.Value = make([]int32, 0, len(p.Columns.Index)), make([]float64, 0, len(p.Columns.Index))
	s.scaled.Reset()
	for j := range s.omitted {
		s.omitted[j] = p.ColLower[j] == p.ColUpper[j]
		if s.omitted[j] {
			s.scaled.EndLine()
		} else {
			s.scaled.Append(p.Columns.Line(j))
		}
	}
	err := s.equilibrate(ctx, p.rows())
	if err == nil {
		s.sortByLength(p.rows())
		s.plan, err = cholesky.Analyze(ctx, &s.scaled, p.rows(), meter)
	}
	return s, err
}

// sortByLength brings columns of one length together, so that the processor
// can predict the ends of their loops.
func (s *system) sortByLength(rows int) {
	var lists [longColumn + 1][]int32
	for j := range s.scaled.Lines() + rows {
		length := 1
		if j < s.scaled.Lines() {
			length = min(s.scaled.Len(j), longColumn)
		}
		lists[length] = append(lists[length], int32(j))
	}
	s.order = slices.Concat(lists[:]...)
}

// serves reports whether the system holds every column that can move, and not too many others.
func (s *system) serves(p *Problem) bool {
	entries := 0
	for j, omitted := range s.omitted {
		if p.ColLower[j] == p.ColUpper[j] {
			continue
		}
		if omitted {
			return false
		}
		entries += s.scaled.Len(j)
	}
	return float64(entries) >= keepAnalysisAbove*float64(len(s.scaled.Index))
}

// equilibrate scales rows and columns by powers of two towards entries of size 1.
func (s *system) equilibrate(ctx context.Context, rows int) error {
	a := &s.scaled
	s.rowScale, s.colScale = slices.Repeat([]float64{1}, rows), slices.Repeat([]float64{1}, a.Lines())
	ranges := make([]magnitudes, rows)
	for range scalingPasses {
		if err := ctx.Err(); err != nil {
			return err
		}
		clear(ranges)
		for j, scale := range s.colScale {
			index, value := a.Line(j)
			for p, i := range index {
				ranges[i].add(value[p] * scale)
			}
		}
		for i, r := range ranges {
			s.rowScale[i] = r.scale()
		}
		for j := range s.colScale {
			var r magnitudes
			index, value := a.Line(j)
			for p, i := range index {
				r.add(value[p] * s.rowScale[i])
			}
			s.colScale[j] = r.scale()
		}
	}
	for j, scale := range s.colScale {
		index, value := a.Line(j)
		for p, i := range index {
			value[p] *= scale * s.rowScale[i]
		}
	}
	return ctx.Err()
}

// magnitudes is the range of the nonzero entries of a line.
type magnitudes struct{ least, most float64 }

func (m *magnitudes) add(x float64) {
	x = math.Abs(x)
	if x > m.most {
		m.most = x
	}
	if x < m.least || m.least == 0 {
		m.least = x
	}
}

func (m *magnitudes) scale() float64 {
	if m.most == 0 {
		return 1
	}
	return 1 / powerOfTwo(math.Sqrt(m.most*max(m.least, negligibleEntry*m.most)))
}

// powerOfTwo returns the one nearest to x > 0.
func powerOfTwo(x float64) float64 {
	const exponentBits = 0x7ff << 52
	return math.Float64frombits(math.Float64bits(x*math.Sqrt2) & exponentBits)
}
