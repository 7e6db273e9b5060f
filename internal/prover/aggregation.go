package prover

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
)

const (
	// maxTableauRows is the most that a round tries, the most fractional first.
	maxTableauRows = 200
	// A sum has at most maxAggregated rows, beside those that stand in for bounds.
	maxAggregated = 6
	// A round's sums read at most aggregationEffort entries for each of the model's, and leastAggregation.
	aggregationEffort, leastAggregation = 50, 1_000_000
)

// rowSum is a weighted sum of the LP's rows.
type rowSum struct {
	lp           *relaxation
	weights, sum *sparse.Accumulator
}

func newRowSum(lp *relaxation) rowSum {
	return rowSum{lp, sparse.NewAccumulator(lp.NumRows()), sparse.NewAccumulator(lp.NumCols())}
}

func (s rowSum) add(i int32, weight float64) {
	s.weights.Add(i, weight)
	s.sum.AddLine(s.lp.rows[i].index, s.lp.rows[i].value, weight)
}

// eliminate adds the multiple of row i that takes a column out.
func (s rowSum) eliminate(col, i int32) {
	r := s.lp.rows[i]
	s.add(i, -s.sum.Value[col]/r.value[slices.Index(r.index, col)])
}

func (s rowSum) clear() {
	s.weights.Clear()
	s.sum.Clear()
}

// gomoryCuts rounds the rows of the tableau whose basic column is fractional.
func gomoryCuts(ctx context.Context, m *mir) (cuts []*splitCut) {
	basic := m.lp.BasicVariables()
	fraction := func(position int) float64 {
		return math.Abs(m.value[basic[position]] - math.Round(m.value[basic[position]]))
	}
	var positions []int
	for position, v := range basic {
		if m.integral[v] && fraction(position) > leastFraction {
			positions = append(positions, position)
		}
	}
	slices.SortStableFunc(positions, func(a, b int) int { return cmp.Compare(fraction(b), fraction(a)) })
	s := newRowSum(m.lp)
	for _, position := range positions[:min(len(positions), maxTableauRows)] {
		if ctx.Err() != nil {
			break
		}
		s.clear()
		rows, weights := m.lp.InverseRow(position)
		for k, i := range rows {
			s.add(i, weights[k])
		}
		if m.load(s.weights, s.sum) {
			cuts = appendCut(cuts, m.cut(1))
		}
	}
	return cuts
}

func appendCut(cuts []*splitCut, cut *splitCut) []*splitCut {
	if cut == nil {
		return cuts
	}
	return append(cuts, cut)
}

// aggregator makes sums of few rows from which the continuous columns between their bounds are eliminated.
type aggregator struct {
	*mir
	// path is the sum so far, and bounded the same with the variable bounds put in.
	path, bounded rowSum
	// variableBound has for each continuous column -1, or a row with one integer beside it that holds it closer than its bounds.
	variableBound []int32
	// gap is the distance of a continuous column from that row, or else from its bounds.
	gap []float64
}

func aggregationCuts(ctx context.Context, m *mir) (cuts []*splitCut) {
	a := &aggregator{mir: m, path: newRowSum(m.lp), bounded: newRowSum(m.lp)}
	a.findVariableBounds()
	p, n := m.lp.problem, int32(m.lp.NumCols())
	effort := aggregationEffort*p.NumNonzeros() + leastAggregation
	for i := int32(0); int(i) < p.NumRows() && effort > 0 && ctx.Err() == nil; i++ {
		if m.slack(n+i) > m.norm[n+i]/2 {
			continue
		}
		a.path.clear()
		a.path.add(i, 1)
		for more := true; more; more = len(a.path.weights.Index) < maxAggregated && a.extend() {
			effort -= len(a.path.sum.Index)
			if cut := a.round(); cut != nil {
				cuts = append(cuts, cut)
				break
			}
		}
	}
	return cuts
}

func (a *aggregator) findVariableBounds() {
	n := int32(a.lp.NumCols())
	a.variableBound, a.gap = slices.Repeat([]int32{-1}, int(n)), make([]float64, n)
	for j := range n {
		a.gap[j] = a.slack(j)
	}
	for i, r := range a.lp.rows {
		if len(r.index) != 2 || a.integral[r.index[0]] == a.integral[r.index[1]] {
			continue
		}
		p := slices.IndexFunc(r.index, func(j int32) bool { return !a.integral[j] })
		if j, gap := r.index[p], a.slack(n+int32(i))/math.Abs(r.value[p]); gap <= a.gap[j]+noise {
			a.variableBound[j], a.gap[j] = int32(i), gap
		}
	}
}

// round returns the best cut of the path, or nil.
func (a *aggregator) round() *splitCut {
	a.bounded.clear()
	for _, i := range a.path.weights.Index {
		a.bounded.add(i, a.path.weights.Value[i])
	}
	for _, j := range a.path.sum.Index {
		if i := a.variableBound[j]; i >= 0 && a.path.weights.Value[i] == 0 && math.Abs(a.path.sum.Value[j]) > noise {
			a.bounded.eliminate(j, i)
		}
	}
	if !a.load(a.bounded.weights, a.bounded.sum) {
		return nil
	}
	return a.best()
}

// extend eliminates the continuous column that is furthest from its bounds by its tightest other row, and reports whether it could.
func (a *aggregator) extend() bool {
	col, row, furthest, n := int32(-1), int32(-1), integralWithin, int32(a.lp.NumCols())
	for _, j := range a.path.sum.Index {
		if a.integral[j] || a.gap[j] <= furthest || math.Abs(a.path.sum.Value[j]) <= noise {
			continue
		}
		tightest := a.gap[j]
		rows, values := a.lp.problem.Column(int(j))
		for p, i := range rows {
			if slack := a.slack(n+i) / math.Abs(values[p]); a.path.weights.Value[i] == 0 && slack < tightest && len(a.lp.rows[i].index) > 1 {
				col, row, tightest, furthest = j, i, slack, a.gap[j]
			}
		}
	}
	if col >= 0 {
		a.path.eliminate(col, row)
	}
	return col >= 0
}
