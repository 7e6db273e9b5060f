package lpcore

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

const (
	// The first part has the firstPerRow cheapest columns of each row.
	firstPerRow = 4
	// A round adds at most addedPerRow times the number of rows, and passes over a column whose rows each have mostInRow of those.
	addedPerRow, mostInRow = 2, 8
	// Columns are no longer sifted once mostColumnsShare of them are in.
	mostColumnsShare = 0.5
)

// sifting selects the columns of a wide program: a few for each row, and then those that price out (Bixby, Gregory,
// Lustig, Marsten and Shanno, "Very large-scale linear programming", 1992). The others rest at 0, their lower bound.
type sifting struct {
	*workingSet
	// columns lists those of the part, in its order.
	columns []int32
	inPart  []bool
}

type pricedColumn struct {
	column int32
	price  float64
}

func byPrice(a, b pricedColumn) int { return cmp.Compare(a.price, b.price) }

func (s *sifting) start(ctx context.Context) (*Solver, error) {
	lp := s.whole.program
	s.inPart = make([]bool, lp.NumCols)
	var optional []pricedColumn
	whole, reducedCosts := s.whole.Basis(), s.whole.ReducedCosts()
	basis := &mip.Basis{Rows: whole.Rows}
	for j := range int32(lp.NumCols) {
		if lp.Lower[j] == 0 && whole.Cols[j] == mip.AtLower {
			optional = append(optional, pricedColumn{j, lp.Sign * reducedCosts[j] / float64(lp.A.Length(j)+1)})
		} else {
			s.take(j)
			basis.Cols = append(basis.Cols, whole.Cols[j])
		}
	}
	s.takeForRows(optional, firstPerRow, math.MaxInt)
	return s.build(ctx, basis)
}

func (s *sifting) take(j int32) { s.inPart[j], s.columns = true, append(s.columns, j) }

// takeForRows takes at most so many of the cheapest candidates, while one of their rows has fewer than perRow of them.
func (s *sifting) takeForRows(candidates []pricedColumn, perRow, most int) {
	lp := s.whole.program
	slices.SortStableFunc(candidates, byPrice)
	taken := make([]int, lp.NumRows)
	for _, c := range candidates {
		rows, _ := lp.A.Column(c.column)
		if most > 0 && (len(rows) == 0 || slices.ContainsFunc(rows, func(i int32) bool { return taken[i] < perRow })) {
			for _, i := range rows {
				taken[i]++
			}
			s.take(c.column)
			most--
		}
	}
	s.earlier.work += 100 * int64(len(candidates))
}

// build returns the solver of the columns taken. It starts from a basis of the first of them.
func (s *sifting) build(ctx context.Context, basis *mip.Basis) (*Solver, error) {
	lp := s.whole.program
	m := newPartModel(lp, lp.NumRows)
	for _, j := range s.columns {
		m.addColumn(lp, int(j))
		lp.ExportColumn(int(j), &m.columns)
	}
	basis.Cols = append(basis.Cols, slices.Repeat([]mip.BasisStatus{mip.AtLower}, len(s.columns)-len(basis.Cols))...)
	part, err := s.newPart(ctx, m)
	if err != nil {
		return nil, err
	}
	return part, part.SetBasis(basis)
}

func (s *sifting) extend(ctx context.Context, part *Solver, status mip.Status) (*Solver, error) {
	var candidates []pricedColumn
	switch {
	case float64(len(s.columns)) > mostColumnsShare*float64(s.whole.NumCols()):
	case status == mip.Optimal:
		candidates = s.price(part.Duals(), s.whole.program.Sign, 1)
	case status == mip.Infeasible && part.DualRay() != nil:
		candidates = s.price(part.DualRay(), 1, 0)
	}
	if len(candidates) == 0 {
		return nil, nil
	}
	s.takeForRows(candidates, mostInRow, addedPerRow*part.NumRows()+1)
	return s.build(ctx, part.Basis())
}

// price lists the absent columns whose reduced cost is negative, for sign times these multipliers and a weight on the costs.
func (s *sifting) price(multipliers []float64, sign, costWeight float64) (candidates []pricedColumn) {
	lp, y := s.whole.program, make([]float64, len(multipliers))
	for i, v := range multipliers {
		y[i] = sign * v * lp.Scale[lp.Logical(i)]
	}
	tolerance := s.whole.options.Tolerances.OrDefaults().Dual
	for j := range int32(lp.NumCols) {
		if s.inPart[j] || lp.Upper[j] == 0 {
			continue
		}
		if d := costWeight*lp.Cost[j] - lp.A.Dot(j, y); d < -tolerance {
			candidates = append(candidates, pricedColumn{j, d / math.Sqrt(float64(lp.A.Length(j)+1))})
		}
	}
	s.earlier.work += int64(lp.NumNonzeros() + 4*lp.NumCols)
	return candidates
}

func (s *sifting) basis(part *Solver) *mip.Basis {
	b := part.Basis()
	cols := slices.Repeat([]mip.BasisStatus{mip.AtLower}, s.whole.NumCols())
	for k, status := range b.Cols {
		cols[s.columns[k]] = status
	}
	return &mip.Basis{Cols: cols, Rows: b.Rows}
}
