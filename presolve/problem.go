package presolve

import (
	"context"
	"math"
	"slices"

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
	offset             float64
	// integer is the model's own demand. implied marks continuous columns that are
	// integral in some optimal solution; they stay continuous in the reduced model.
	integer, implied []bool
	rowGone, colGone []bool

	liveRows, liveCols, liveIntegers int

	activity []activity
	// sideSize is the largest number that went into each row's sides, and so the scale of their round-off.
	sideSize []float64
	// upLocks and downLocks count the rows that a rise or a fall of the column can violate.
	upLocks, downLocks []int32

	changedRows, changedCols worklist
	// since is the time on clock at which the running rule last started.
	clock, since int32

	original *mip.Model
	tol      mip.Tolerances
	duals    bool // only reductions that restore duals and a basis are allowed
	quick    bool

	status       Status
	conflictRows []int32
	conflictCol  int32

	derived []derivedBound
	rays    rays

	record  *Record
	trail   *trail // nil when quick
	atRest  func() // set under a trace: called between reductions
	learnt  learnt
	context context.Context // for package probing
	blame
	budget

	bounds, sides, coefficients int // changes so far
	// rowCopy and colCopy belong to the primitives.
	rowCopy, colCopy []entry
	// These keep their storage from one sweep to the next.
	derivation derivation
	finder     parallelFinder
}

func newProblem(ctx context.Context, m *mip.Model, options Options) *problem {
	rows, cols := m.NumRows(), m.NumCols()
	p := &problem{
		matrix: newMatrix(m),
		cost:   slices.Clone(m.Cost), lower: slices.Clone(m.ColLower), upper: slices.Clone(m.ColUpper),
		rowLower: slices.Clone(m.RowLower), rowUpper: slices.Clone(m.RowUpper),
		offset:  m.Sense.Sign() * m.Offset,
		integer: slices.Clone(m.Integer), implied: make([]bool, cols),
		rowGone: make([]bool, rows), colGone: make([]bool, cols),
		liveRows: rows, liveCols: cols, liveIntegers: m.NumIntegers(),
		activity: make([]activity, rows), sideSize: make([]float64, rows),
		upLocks: make([]int32, cols), downLocks: make([]int32, cols),
		changedRows: newWorklist(rows), changedCols: newWorklist(cols),
		original: m, tol: options.Tolerances.OrDefaults(), duals: options.Duals, quick: options.Quick,
		conflictCol: none,
		record:      &Record{original: m, numRows: rows, numCols: cols, duals: options.Duals},
		context:     ctx,
		budget:      budget{done: ctx.Done()},
	}
	if !p.quick {
		p.trail = &trail{original: m}
	}
	for j := range p.cost {
		p.cost[j] *= m.Sense.Sign()
	}
	for i := range p.numRows() {
		p.refreshActivity(i)
		p.lockRow(i, 1)
		p.sideSize[i] = math.Abs(p.rowSides(i).smallestEnd())
	}
	return p
}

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

// largest returns the largest magnitude in a line.
func largest(line []entry) float64 {
	size := 0.0
	for _, e := range line {
		if a := math.Abs(e.value); a > size {
			size = a
		}
	}
	return size
}
