package prover

import (
	"math/big"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// problem is a model as the certificate states it: a minimisation in rationals, without a constant.
type problem struct {
	*mip.Model
	objective *row
	// bounds has a row for each column, and rows one for each of the model's.
	bounds, rows []*row
	// statements are the certificate's first constraints, of which the first numBounds are bounds.
	statements []statement
	numBounds  int
}

// statement says that a row is at least, at most or just a number.
type statement struct {
	row   *row
	sense byte
	side  *big.Rat
}

func senseOf(e end) byte { return "GL"[e] }

func newProblem(m *mip.Model) *problem {
	p := &problem{Model: m}
	columns, costs := make([]int32, m.NumCols()), make([]float64, m.NumCols())
	for j := range columns {
		columns[j], costs[j] = int32(j), m.Sense.Sign()*m.Cost[j]
		r := unitRow(int32(j))
		p.state(r, lower, m.ColLower[j])
		p.state(r, upper, m.ColUpper[j])
		p.bounds = append(p.bounds, r)
	}
	p.objective, p.numBounds = rowOf(columns, costs, decimal), len(p.statements)
	byRow := (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	for i := range m.NumRows() {
		index, value := byRow.Line(i)
		r := rowOf(index, value, decimal)
		p.state(r, lower, m.RowLower[i])
		if m.RowLower[i] == m.RowUpper[i] {
			r.sides[upper], p.statements[len(p.statements)-1].sense = r.sides[lower], 'E'
			r.sides[lower].equation = true
		} else {
			p.state(r, upper, m.RowUpper[i])
		}
		p.rows = append(p.rows, r)
	}
	return p
}

func (p *problem) state(r *row, e end, value float64) {
	if exact := decimal(value); exact != nil {
		r.setSide(e, exact, &fact{id: len(p.statements)})
		p.statements = append(p.statements, statement{r, senseOf(e), exact})
	}
}
