package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/lu"
)

const (
	// Smaller entries than these are not taken as pivots. Updates make an entry less certain.
	minFreshPivot, minUpdatedPivot = 1e-9, 1e-7
	// If there is neither such a pivot nor a ray, the small entries are real, and any above this one may serve.
	lastResortPivot = tiny
	// The pivot as computed by row and by column may differ by these shares. A fresh
	// factor cannot be improved, so it is allowed more.
	freshMismatch, updatedMismatch = 1e-3, 1e-7
	// strictestThreshold bounds the pivot threshold of the factorisation, which trouble raises.
	strictestThreshold = 0.9
	// A new factorisation costs less than following the edit of over one row in rowsPerEdit.
	rowsPerEdit = 20
	// maxTroubles is the number of numerical mishaps at which a Solve gives up.
	maxTroubles = 200
)

// basisFactor is the LU factorisation of the basis, with the vectors that are solved with it.
type basisFactor struct {
	lp *program.Program

	lu      *lu.Factor
	current bool // lu is the factorisation of the present basis

	// A snapshot pins a factor instead of copying it. Its updates can be
	// rewound, and a new factorisation goes to the spare one.
	pinned, spare *lu.Factor
	checkpoint    lu.Checkpoint

	// Each vector remembers how dense its solves are, so each has one purpose.
	column     lu.Vector // the result of ftran, by position
	inverseRow lu.Vector // the result of btran, by row
	change     lu.Vector // for updates by several variables at once
	scratch    lu.Vector // for recomputing values and duals

	dropped []bool // by position, for the removal of rows

	troubles  int     // numerical mishaps in this Solve
	threshold float64 // for pivots of the factorisation; zero for the default
}

// newBasisFactor returns a factor whose long factorisations end early once stop says so.
func newBasisFactor(lp *program.Program, stop func() bool) basisFactor {
	return basisFactor{lp: lp, lu: &lu.Factor{Stop: stop}, spare: &lu.Factor{Stop: stop}}
}

func (f *basisFactor) resize(rows int) {
	for _, v := range [...]*lu.Vector{&f.column, &f.inverseRow, &f.change, &f.scratch} {
		v.Resize(rows)
	}
}

// follows reports whether the factor should take so many rows in or out, and otherwise marks it out of date.
func (f *basisFactor) follows(rows int) bool {
	f.current = f.current && rows*rowsPerEdit <= f.lp.NumRows && 2*rows <= f.lu.Room()
	return f.current
}

// recompute factorises the basis. It returns the positions whose columns are
// dependent, and for each a row whose logical the factor has in its place.
func (f *basisFactor) recompute(basic []int32) (dependent, uncovered []int32) {
	f.leavePinned()
	f.lu.Threshold, f.current = f.threshold, true
	return f.lu.Factorize(f.lp.A.Gather(basic), f.lp.NumRows, basic)
}

// findDependent is recompute for any number of variables. It leaves no usable factor.
func (f *basisFactor) findDependent(variables []int32) (dependent, uncovered []int32) {
	f.leavePinned()
	return f.lu.Factorize(f.lp.A.Gather(variables), f.lp.NumRows, variables)
}

// ftran returns B⁻¹ times the column of variable j.
func (f *basisFactor) ftran(j int32) *lu.Vector {
	f.column.Clear()
	f.lp.A.AddColumn(j, 1, &f.column)
	f.lu.SolveEntering(&f.column)
	return &f.column
}

// btran returns the row of B⁻¹ at position.
func (f *basisFactor) btran(position int32) *lu.Vector {
	f.lu.SolveLeaving(position, &f.inverseRow)
	return &f.inverseRow
}

// update replaces the column at position, that of the last btran, with that of the last ftran.
func (f *basisFactor) update(position int32) { f.lu.Update(position, f.column.Value[position]) }

// isFresh reports whether the factor has had no update.
func (f *basisFactor) isFresh() bool { return f.lu.Updates() == 0 }

// isWorn reports whether refactorising, and recomputing the values and duals, would now save work.
func (f *basisFactor) isWorn() bool {
	return f.lu.Worn(int64(f.lp.NumNonzeros() + 4*f.lp.NumCols + 16*f.lp.NumRows))
}

func (f *basisFactor) minPivot() float64 {
	if f.isFresh() {
		return minFreshPivot
	}
	return minUpdatedPivot
}

// pivotsAgree compares the pivot as computed by column and by row. A mismatch shows that the factor has drifted.
func (f *basisFactor) pivotsAgree(byColumn, byRow float64) bool {
	mismatch := math.Abs(byColumn-byRow) / math.Abs(byRow)
	return mismatch <= updatedMismatch || f.isFresh() && mismatch <= freshMismatch
}

// noteTrouble counts a numerical mishap and makes later factorisations more careful.
func (f *basisFactor) noteTrouble() {
	f.troubles++
	f.threshold = min(2*max(f.threshold, lu.DefaultThreshold), strictestThreshold)
}

func (f *basisFactor) forgetTroubles() { f.troubles, f.threshold = 0, 0 }

func (f *basisFactor) hasTooManyTroubles() bool { return f.troubles > maxTroubles }

func (f *basisFactor) work() int64 { return f.lu.Work + f.spare.Work }

// pin keeps the present factor for rewind.
func (f *basisFactor) pin() { f.pinned, f.checkpoint = f.lu, f.lu.Checkpoint() }

func (f *basisFactor) unpin() { f.pinned = nil }

// leavePinned switches to the spare factor if the present one is pinned.
func (f *basisFactor) leavePinned() {
	if f.lu == f.pinned {
		f.lu, f.spare = f.spare, f.lu
	}
}

// rewind returns to the factor as it was pinned.
func (f *basisFactor) rewind() {
	if f.lu != f.pinned {
		f.lu, f.spare = f.spare, f.lu
	}
	f.lu.Rewind(f.checkpoint)
	f.current = true
}
