package presolve

import (
	"context"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/mip"
)

// none stands for no row or no column.
const none = -1

// problem is the model under reduction, always as a minimisation. Rows and
// columns keep their original indices; a removed one is empty and marked gone.
//
// Rules read these fields freely and change them only through the primitives.
type problem struct {
	matrix
	cost, lower, upper []float64
	rowLower, rowUpper []float64
	offset             safe.Sum
	// integer is the model's own demand. implied marks continuous columns that are
	// integral in some optimal solution; they stay continuous in the reduced model.
	integer, implied []bool
	rowGone, colGone []bool

	liveRows, liveCols, liveIntegers int

	activity []activity
	// sideSize is the largest inexact number that went into each row's sides, and so the scale of their round-off.
	sideSize []float64
	// mixed marks the rows that an equation has been added to, with rounded numbers in either.
	mixed []bool
	// givenSize is the largest coefficient that a row of rounded numbers started with, as far as other terms can cancel it.
	// A combination that rounds a large coefficient raises it. It is in the row's present scale.
	givenSize []float64
	// rounded marks the rows that have an inexact coefficient, and givenRounded those that owe it to the model as given.
	rounded, givenRounded []bool
	// widened marks the rows whose round-off was paid for at the start.
	widened []bool
	// weight is the most by which an error in each column's value is magnified in a row or bound of the original.
	weight []float64
	scales
	// boundSteps counts how often each column's bounds were tightened, up to freeSteps.
	boundSteps []uint8
	// upLocks and downLocks count the rows that a rise or a fall of the column can violate.
	upLocks, downLocks []int32

	changedRows, changedCols worklist
	// since is the time on clock at which the running rule last started.
	clock, since int32

	original *mip.Model
	tol      mip.Tolerances
	duals    bool // only reductions that restore duals and a basis are allowed
	quick    bool
	thorough bool
	effort   float64 // at least 1
	threads  int

	status       Status
	cutShort     bool // by the context
	conflictRows []int32
	conflictCol  int32

	logical *logical
	derived []derivedBound
	rays    rays

	record *Record
	trail  *trail // nil when quick
	atRest func() // set under a trace: called between reductions
	learnt learnt
	blame
	budget
	outlook

	bounds, sides, coefficients int // changes so far
	// rowCopy and colCopy belong to the primitives.
	rowCopy, colCopy []entry
	// These keep their storage from one sweep to the next, unless the problem is large.
	derivation derivation
	finder     parallelFinder
}

// newProblem leaves a large problem unfinished, with ended set, if ctx ends.
func newProblem(ctx context.Context, m *mip.Model, options Options) *problem {
	rows, cols := m.NumRows(), m.NumCols()
	p := &problem{
		offset:   safe.Of(m.Sense.Sign() * m.Offset),
		liveRows: rows, liveCols: cols, liveIntegers: m.NumIntegers(),
		original: m, tol: options.Tolerances.OrDefaults(), duals: options.Duals, threads: options.Threads,
		quick: options.Quick, thorough: options.Thorough, effort: 1,
		conflictCol: none,
		record:      &Record{original: m, numRows: rows, numCols: cols, duals: options.Duals},
		budget:      budget{context: ctx, size: m.NumNonzeros() + rows + cols},
	}
	if !p.quick {
		p.trail, p.effort = &trail{original: m}, min(max(options.Effort, 1), maxEffort)
	}
	p.nonzeros = m.NumNonzeros()
	if p.loadMatrix(m); p.abandons(0) {
		return p
	}
	p.cost, p.lower, p.upper = slices.Clone(m.Cost), slices.Clone(m.ColLower), slices.Clone(m.ColUpper)
	for j := range p.cost {
		p.cost[j] *= m.Sense.Sign()
	}
	p.integer, p.implied, p.colGone = slices.Clone(m.Integer), make([]bool, cols), make([]bool, cols)
	p.logical, p.boundSteps = newLogical(m), make([]uint8, cols)
	p.measureScales()
	p.upLocks, p.downLocks = make([]int32, cols), make([]int32, cols)
	p.changedRows, p.changedCols = newWorklist(rows), newWorklist(cols)
	p.rowLower, p.rowUpper = perRow[float64](rows), perRow[float64](rows)
	p.rowGone, p.activity, p.sideSize = perRow[bool](rows), perRow[activity](rows), perRow[float64](rows)
	p.givenSize, p.mixed, p.widened = perRow[float64](rows), perRow[bool](rows), perRow[bool](rows)
	p.rounded, p.givenRounded, p.weight = perRow[bool](rows), perRow[bool](rows), make([]float64, cols)
	for j, col := range p.cols {
		p.weight[j] = max(1, largest(col))
	}
	for i := int32(0); i < p.numRows() && !p.abandons(1+len(p.rows[i])); i++ {
		p.rowLower[i], p.rowUpper[i] = m.RowLower[i], m.RowUpper[i]
		p.refreshActivity(i)
		p.lockRow(i, 1)
		p.measureNoise(i)
	}
	return p
}

// perRow leaves room for added rows, so that the first of them does not copy all the others.
func perRow[T any](rows int) []T { return make([]T, rows, rows+rows/16+4) }

// numRows and numCols bound the indices, those of removed lines included.
func (p *problem) numRows() int32 { return int32(len(p.rows)) }
func (p *problem) numCols() int32 { return int32(len(p.cols)) }

// size is the measure that presolve shrinks.
func (p *problem) size() int { return p.liveRows + p.liveCols + p.nonzeros }

func (p *problem) isEquation(i int32) bool { return p.rowLower[i] == p.rowUpper[i] }

// isIntegral is true for integer and implied integer columns.
func (p *problem) isIntegral(j int32) bool { return p.integer[j] || p.implied[j] }

// isBinary is true for a column that the model itself restricts to 0 and 1.
func (p *problem) isBinary(j int32) bool { return p.integer[j] && p.lower[j] == 0 && p.upper[j] == 1 }

func (p *problem) colBounds(j int32) interval { return interval{p.lower[j], p.upper[j]} }
func (p *problem) rowSides(i int32) interval  { return interval{p.rowLower[i], p.rowUpper[i]} }

// rowChanged and colChanged say whether a line changed since the running rule last started.
func (p *problem) rowChanged(i int32) bool { return p.changedRows.stamp[i] >= p.since }
func (p *problem) colChanged(j int32) bool { return p.changedCols.stamp[j] >= p.since }

func (p *problem) touchRow(i int32) { p.changedRows.add(i, len(p.rows[i]), p.clock) }
func (p *problem) touchCol(j int32) { p.changedCols.add(j, len(p.cols[j]), p.clock) }

// lock adds count to the locks that coefficient a in row i puts on column j.
func (p *problem) lock(i, j int32, a float64, count int32) {
	up, down := isFinite(p.rowUpper[i]), isFinite(p.rowLower[i])
	if a < 0 {
		up, down = down, up
	}
	if up {
		p.upLocks[j] += count
	}
	if down {
		p.downLocks[j] += count
	}
}

func (p *problem) lockRow(i, count int32) {
	var rising, falling int32 // the locks of a positive entry
	if isFinite(p.rowUpper[i]) {
		rising = count
	}
	if isFinite(p.rowLower[i]) {
		falling = count
	}
	for _, e := range p.rows[i] {
		up, down := rising, falling
		if e.value < 0 {
			up, down = down, up
		}
		p.upLocks[e.index] += up
		p.downLocks[e.index] += down
	}
}

// infeasible ends presolve: the given rows, with those blamed, cannot hold.
func (p *problem) infeasible(rows ...int32) {
	if p.status != Reduced {
		return
	}
	p.status, p.conflictCol = Infeasible, p.causeCol
	p.conflictRows = append(slices.Clone(rows), p.causeRow)
}

// unbounded ends presolve: the objective falls without limit from any feasible point.
func (p *problem) unbounded() {
	if p.status == Reduced {
		p.status = InfeasibleOrUnbounded
	}
}

// stopped is true once presolve has a verdict, its context has ended or the running
// rule has spent its budget. Rules ask between reductions, never within one.
func (p *problem) stopped() bool {
	if p.atRest != nil {
		p.atRest()
	}
	return p.status != Reduced || p.spent()
}
