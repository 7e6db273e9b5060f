// Package problem holds what the parts of one search know about its model:
// the rows, the locks, the cliques and the variable bounds.
package problem

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/clique"
	"github.com/whittle/whittle/internal/domain"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Problem is a model to minimise, with its derived structure.
type Problem struct {
	*mip.Model
	Tolerances mip.Tolerances
	// Rows is the matrix with one line for each row.
	Rows sparse.Matrix
	// Integers lists the integer columns. Integral marks them, and also the
	// continuous columns that are integral in some optimal solution.
	Integers []int32
	Integral []bool
	// Member marks the columns that a logical constraint limits. Discrete marks all that can be branched on: those and the integral ones.
	Member, Discrete []bool
	// IntegralRow marks the rows whose activity is integral wherever those columns are.
	IntegralRow []bool
	// UpLocks and DownLocks count the rows and logical constraints that a column can violate by rising and by falling.
	UpLocks, DownLocks []int32
	// Lattice holds the objective of every solution.
	Lattice Lattice
	// Reach stands in for an infinite bound when round-off is paid for.
	Reach float64
	// rounded marks the rows with a number that may have been rounded.
	rounded []bool

	// Propagated holds the rows for the threads' domains, and Scaled the columns for their LPs.
	// Both are nil until the first search needs them.
	Propagated *domain.Model
	Scaled     *program.Scaled

	Cliques *clique.Table
	// Above and Below hold each column's upper and lower variable bounds.
	Above, Below [][]VariableBound
}

// New derives the structure of m. implied marks continuous columns that may be taken as integral, and may be nil.
func New(m *mip.Model, implied []bool, tolerances mip.Tolerances) *Problem {
	n := m.NumCols()
	columns := sparse.Matrix(m.Matrix)
	p := &Problem{
		Model: m, Tolerances: tolerances,
		Rows:        columns.Transpose(m.NumRows()),
		Integral:    slices.Clone(m.Integer),
		IntegralRow: slices.Repeat([]bool{true}, m.NumRows()),
		UpLocks:     make([]int32, n), DownLocks: make([]int32, n),
		Cliques: clique.NewTable(n),
		Above:   make([][]VariableBound, n), Below: make([][]VariableBound, n),
	}
	for j := range n {
		if m.Integer[j] {
			p.Integers = append(p.Integers, int32(j))
		} else if implied != nil && implied[j] && isIntegral(m.ColLower[j]) && isIntegral(m.ColUpper[j]) {
			p.Integral[j] = true
		}
		p.scanColumn(j)
	}
	p.scanLogical()
	p.Lattice = LatticeOf(m, p.Integral)
	p.measurePrecision()
	return p
}

// Scale validates the model and fills in Scaled, unless that has been done.
func (p *Problem) Scale(ctx context.Context) (err error) {
	if p.Scaled != nil {
		return nil
	}
	if err := p.Validate(); err != nil {
		return err
	}
	p.Scaled, err = program.Scale(ctx, p.Model)
	return err
}

func isIntegral(v float64) bool { return v == math.Floor(v) }

func (p *Problem) scanColumn(j int) {
	rows, values := p.Column(j)
	for k, i := range rows {
		p.IntegralRow[i] = p.IntegralRow[i] && p.Integral[j] && isIntegral(values[k])
		up, down := !math.IsInf(p.RowUpper[i], 1), !math.IsInf(p.RowLower[i], -1)
		if values[k] < 0 {
			up, down = down, up
		}
		p.lock(j, down, up)
	}
}

func (p *Problem) lock(j int, down, up bool) {
	if up {
		p.UpLocks[j]++
	}
	if down {
		p.DownLocks[j]++
	}
}

func (p *Problem) scanLogical() {
	p.Member, p.Discrete = make([]bool, p.NumCols()), slices.Clone(p.Integral)
	limit := func(v mip.Var, down, up bool) {
		p.Member[v], p.Discrete[v] = true, true
		p.lock(int(v), down, up)
	}
	for _, set := range p.SOS {
		for _, v := range set.Members {
			limit(v, p.ColLower[v] < 0, p.ColUpper[v] > 0)
		}
	}
	for _, c := range p.Indicators {
		p.lock(int(c.If), c.Value == 0, c.Value == 1)
		limit(c.Then.Terms[0].Var, !math.IsInf(c.Then.Lower, -1), !math.IsInf(c.Then.Upper, 1))
	}
	for _, c := range p.Semicontinuous {
		limit(c.Var, true, true)
	}
}

// Size is the work of one pass over the model.
func (p *Problem) Size() int64 { return int64(p.NumNonzeros() + p.NumCols()) }

// Fractional reports whether v is too far from an integer to count as one.
func (p *Problem) Fractional(v float64) bool {
	return math.Abs(v-math.Floor(v+0.5)) > p.Tolerances.Integrality
}

// AppendFractional appends the integer columns that are fractional at x.
func (p *Problem) AppendFractional(columns []int32, x []float64) []int32 {
	for _, j := range p.Integers {
		if v := x[j]; v != 0 && p.Fractional(v) {
			columns = append(columns, j)
		}
	}
	return columns
}

// Restricted returns the model with other column bounds. It shares all else with p.
func (p *Problem) Restricted(lower, upper []float64) *mip.Model {
	m := *p.Model
	m.ColLower, m.ColUpper = slices.Clone(lower), slices.Clone(upper)
	return &m
}

// Implied marks the columns that are integral without being declared so.
func (p *Problem) Implied() []bool {
	implied := make([]bool, p.NumCols())
	for j := range implied {
		implied[j] = p.Integral[j] && !p.Integer[j]
	}
	return implied
}

// HasCosts reports whether the objective tells any two points apart.
func HasCosts(m *mip.Model) bool {
	return slices.ContainsFunc(m.Cost, func(c float64) bool { return c != 0 })
}

// WithRows returns m with more rows, and without row names.
func WithRows(m *mip.Model, rows *sparse.Matrix, lower, upper []float64) *mip.Model {
	byColumn := sparse.Matrix(m.Matrix)
	byRow := byColumn.Transpose(m.NumRows())
	for i := range rows.Lines() {
		byRow.Append(rows.Line(i))
	}
	longer := *m
	longer.Matrix, longer.RowNames = mip.Matrix(byRow.Transpose(m.NumCols())), nil
	longer.RowLower, longer.RowUpper = slices.Concat(m.RowLower, lower), slices.Concat(m.RowUpper, upper)
	return &longer
}

// smallSize is the size up to which an allowance is in proportion to it.
const smallSize = 30_000

// Allowance returns the work that a technique may take before it has shown a gain, given as ticks for each
// entry of a small problem. It grows more slowly than a large one, whose solve is as short of time as any.
func (p *Problem) Allowance(perEntry int64) int64 {
	size := float64(p.Size())
	return int64(float64(perEntry) * min(size, math.Sqrt(size*smallSize)))
}
