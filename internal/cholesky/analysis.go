package cholesky

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/ordering"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/work"
)

const (
	// A column may count as dense if it has more entries than shortColumn, and
	// denseOverMedian times as many as the median column.
	shortColumn     = 40
	denseOverMedian = 8
	// With this many rows for each column, it may pay to call every column dense:
	// the rows are then eliminated first, which leaves a system in the columns.
	tallRatio = 2
	// Keeping columns out of the product costs accuracy, so it must save this factor of work.
	borderSaving = 2

	// Work is counted in sparse multiply-adds. The kernel does this many in the time of one,
	packedPerSparse = 20
	// and each entry of the factor costs this many to clear, scatter and scale.
	workPerEntry = 4
)

// Analysis is the plan for factoring A·W·Aᵀ + D for diagonal W and D. Dense
// columns stay out of the product and border it instead,
//
//	⎡ S·W·Sᵀ + D   B·√W ⎤
//	⎣ √W·Bᵀ         -I  ⎦,
//
// which is quasi-definite and so can be factored in any order.
type Analysis struct {
	rows    int
	columns *sparse.Matrix
	border  []int32       // the dense columns; their vertices follow the rows
	cliques sparse.Matrix // a line for each sparse column and for each entry of a dense one
	tree    *ordering.Tree
	work    float64
}

// Analyze chooses the dense columns of a and orders the system. It keeps a.
// The only errors are those of the context and the meter.
func Analyze(ctx context.Context, a *sparse.Matrix, rows int, meter *work.Meter) (*Analysis, error) {
	lengths := make([]int, a.Lines())
	for j := range lengths {
		lengths[j] = a.Len(j)
	}
	slices.Sort(lengths)
	var best *Analysis
	for _, limit := range lengthLimits(lengths, rows) {
		if best != nil && leastWork(lengths, rows, limit) > borderSaving*best.work {
			break
		}
		plan, err := analyzeWithLimit(ctx, a, rows, limit, meter)
		if err != nil {
			return nil, err
		}
		if best == nil || plan.work < borderSaving*best.work {
			best = plan
		}
	}
	return best, nil
}

// lengthLimits returns the lengths, in ascending order, above which it may pay to call a column dense.
func lengthLimits(sorted []int, rows int) []int {
	var limits []int
	if rows > shortColumn && rows > tallRatio*len(sorted) {
		limits = append(limits, 1)
	}
	if len(sorted) > 0 {
		if limit := max(shortColumn, denseOverMedian*sorted[len(sorted)/2]); sorted[len(sorted)-1] > limit {
			limits = append(limits, limit)
		}
	}
	return append(limits, math.MaxInt)
}

// leastWork guesses low at the work with all columns up to limit in the product, without ordering it.
func leastWork(sorted []int, rows, limit int) float64 {
	product, longest := 0.0, 0.0
	for _, length := range sorted {
		if length <= limit {
			longest = float64(length)
			product += longest * longest / 2
		}
	}
	entries := max(longest*longest/2, min(product, float64(rows)*float64(rows)/2)/2)
	return product + workPerEntry*entries + longest*longest*longest/6/packedPerSparse
}

func analyzeWithLimit(ctx context.Context, a *sparse.Matrix, rows, limit int, meter *work.Meter) (*Analysis, error) {
	plan := &Analysis{rows: rows, columns: a}
	cliques := &plan.cliques
	cliques.Start, cliques.Index = make([]int32, 1, a.Lines()+1), make([]int32, 0, len(a.Index))
	for j := range a.Lines() {
		index, _ := a.Line(j)
		if len(index) <= limit {
			cliques.Append(index, nil)
			plan.work += float64(len(index)) * float64(len(index)+4) / 2
			continue
		}
		for _, i := range index {
			cliques.Append([]int32{i, int32(rows + len(plan.border))}, nil)
		}
		plan.border = append(plan.border, int32(j))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	tree, err := ordering.Best(ctx, rows+len(plan.border), cliques, meter)
	if err != nil {
		return nil, err
	}
	plan.tree = tree
	plan.work += workPerEntry*float64(tree.Nonzeros()) + tree.Multiplications()/packedPerSparse
	return plan, nil
}

// Work estimates the cost of one factorisation, in sparse multiply-adds.
func (a *Analysis) Work() float64 { return a.work }

// Nonzeros returns the number of entries in the factor, diagonal included.
func (a *Analysis) Nonzeros() int64 { return a.tree.Nonzeros() }

// DenseColumns lists, in ascending order, the columns that border the product.
func (a *Analysis) DenseColumns() []int32 { return a.border }
