package lu

import (
	"math"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
)

const (
	// DefaultThreshold is the smallest ratio of a pivot to the largest entry of
	// its column. A smaller one gives sparser but less accurate factors.
	DefaultThreshold = 0.1
	// defaultMinPivot suits a matrix scaled to entries near one.
	defaultMinPivot = 1e-10
	// tiny is the magnitude below which a computed entry counts as round-off.
	tiny = 1e-14
	// pollWork is the work between two calls of Stop: some milliseconds.
	pollWork = 1 << 21
	// none marks a row or position that has no slot yet.
	none = -1
)

// Columns is a matrix stored by columns, with gaps allowed between them:
// column j has the entries Start[j] to End[j]-1 of Index and Value.
type Columns struct {
	Start, End []int32
	Index      []int32
	Value      []float64
}

// ColumnsOf returns the lines of a as Columns that share its storage.
func ColumnsOf(a *sparse.Matrix) Columns {
	if a.Lines() == 0 {
		return Columns{}
	}
	return Columns{a.Start[:a.Lines()], a.Start[1:], a.Index, a.Value}
}

// Column returns the entries of column j.
func (a *Columns) Column(j int32) (rows []int32, values []float64) {
	from, to := a.Start[j], a.End[j]
	return a.Index[from:to], a.Value[from:to]
}

// Factor holds the LU factors of a basis. The zero Factor is ready for
// [Factor.Factorize], and reuses its storage from one call to the next.
type Factor struct {
	// Threshold replaces DefaultThreshold if it is not zero.
	Threshold float64
	// MinPivot is the magnitude below which a column counts as dependent; zero means 1e-10.
	MinPivot float64
	// Work grows by about one for each nonzero touched. The caller may reset it.
	Work int64
	// Stop, if set, is asked now and then in a long factorisation. Once it says
	// yes, the columns without a pivot count as dependent, and Stopped is set.
	Stop    func() bool
	Stopped bool

	nextPoll        int64
	rows, slots     int      // as of the factorisation, and the most that there is room for
	lower, upper    triangle // the targets of L are rows, those of U positions
	units           int32    // the first slots, which belong to unit columns
	rowSlot         []int32
	positionSlot    []int32
	positionInverse []float64 // of the diagonal of U

	x     []float64 // the vector being solved for, by slot; zero between solves, and always at its end
	marks []uint64  // the slots of x that may be nonzero, in a sparse solve

	spike, eta packed // what the last SolveEntering and SolveLeaving left for Update
	buildWork  int64  // of the last Factorize

	singletons           singletons
	nucleus              nucleus
	long                 longColumns
	dependent, uncovered []int32
}

// Factorize factorises the matrix whose column at position k is column
// basis[k] of [a I], where a has the given number of rows.
//
// It returns the positions whose columns depend on the others, and the rows
// left without a pivot; both are borrowed, and empty for a regular basis. If
// the basis is square, they are equally many, and the factors are those of the
// basis with the unit column of row uncovered[k] at position dependent[k]. If it
// is not square, only the two lists are of use.
func (f *Factor) Factorize(a *Columns, rows int, basis []int32) (dependent, uncovered []int32) {
	before := f.Work
	f.Stopped, f.nextPoll = false, f.Work+pollWork
	f.reset(rows, len(basis))
	f.pivotUnits(int32(len(a.Start)), basis)
	f.pivotSingletons(a, basis)
	f.pivotNucleus(a, basis)
	if len(f.upper.target) < max(rows, len(basis)) {
		f.listUnpivoted()
	}
	if len(basis) == rows {
		for k, position := range f.dependent {
			f.closePivot(f.uncovered[k], position, 1)
		}
		f.finish()
	}
	f.buildWork = f.Work - before
	return f.dependent, f.uncovered
}

func (f *Factor) mustStop() bool {
	if f.Work >= f.nextPoll && f.Stop != nil {
		f.Stopped, f.nextPoll = f.Stop(), f.Work+pollWork
	}
	return f.Stopped
}

func (f *Factor) reset(rows, positions int) {
	f.rows, f.slots = rows, rows+baseUpdates+rows/rowsPerUpdate
	f.rowSlot = reuse.Filled(f.rowSlot, rows, none)
	f.positionSlot = reuse.Filled(f.positionSlot, positions, none)
	f.lower.reset(f.slots)
	f.upper.reset(f.slots)
	f.dependent, f.uncovered = f.dependent[:0], f.uncovered[:0]
	f.Work += 8 * int64(rows)
}

func (f *Factor) minPivot() float64 {
	if f.MinPivot > 0 {
		return f.MinPivot
	}
	return defaultMinPivot
}

func (f *Factor) pivotUnits(columns int32, basis []int32) {
	for position, j := range basis {
		if j >= columns && f.rowSlot[j-columns] == none {
			f.closePivot(j-columns, int32(position), 1)
		}
	}
	f.units = int32(len(f.upper.target))
}

// closePivot gives the next slot to a pivot. Its columns of U and L are the
// entries pushed since the last one; those of L are by row until finish.
func (f *Factor) closePivot(row, position int32, pivot float64) {
	l, u := &f.lower, &f.upper
	slot := int32(len(u.target))
	f.rowSlot[row], f.positionSlot[position] = slot, slot
	l.target, u.target = append(l.target, row), append(u.target, position)
	u.inverse = append(u.inverse, 1/pivot)
	l.cross.Start = append(l.cross.Start, int32(len(l.cross.Index)))
	u.lines.Start = append(u.lines.Start, int32(len(u.lines.Index)))
}

// pushLower adds an entry to the open column of L.
func (f *Factor) pushLower(row int32, multiplier float64) {
	if math.Abs(multiplier) > tiny {
		f.lower.cross.Push(row, multiplier)
	}
}

func (f *Factor) listUnpivoted() {
	for position, slot := range f.positionSlot {
		if slot == none {
			f.dependent = append(f.dependent, int32(position))
		}
	}
	for row, slot := range f.rowSlot {
		if slot == none {
			f.uncovered = append(f.uncovered, int32(row))
		}
	}
}

// finish stores both factors the other way too and makes room for updates.
func (f *Factor) finish() {
	l, u := &f.lower, &f.upper
	for p, row := range l.cross.Index {
		l.cross.Index[p] = f.rowSlot[row]
	}
	l.cross.index()
	l.lines.transpose(&l.cross)
	u.lines.index()
	for p, slot := range u.lines.owner {
		u.lines.Value[p] *= u.inverse[slot]
	}
	u.cross.transpose(&u.lines)
	l.inverse = reuse.Filled(l.inverse, f.rows, 1)
	for _, a := range [...]*lines{&l.lines, &l.cross, &u.lines, &u.cross} {
		a.listLong()
	}
	f.positionInverse = reuse.Resized(f.positionInverse, f.rows)
	for slot, position := range u.target {
		f.positionInverse[position] = u.inverse[slot]
	}
	slots := f.slots
	l.head, u.head = reuse.Filled(l.head, slots, none), reuse.Filled(u.head, slots, none)
	f.x, f.marks = reuse.Resized(f.x, lanes.Padded(slots+1)), reuse.Resized(f.marks, slots/64+1)
	f.spike.reserve(slots)
	f.eta.reserve(slots)
	f.Work += 4 * int64(f.Nonzeros())
}

// Nonzeros returns the number of entries in the factors, updates included.
func (f *Factor) Nonzeros() int { return f.rows + len(f.lower.lines.Index) + len(f.upper.lines.Index) }
