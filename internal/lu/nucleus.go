package lu

import (
	"math"

	"github.com/whittle/whittle/internal/reuse"
)

// spareRoom is the fill that a row or column can take before it has to move.
const spareRoom = 4

// nucleus is the part of the basis that the singleton pass leaves, as
// elimination changes it. Values are stored by column, and only a pattern by row.
type nucleus struct {
	cols       []nucleusColumn // by position
	rows       []nucleusRow
	index      []int32 // the rows of the columns' entries
	value      []float64
	pattern    []int32 // the positions of the rows' entries
	colBuckets buckets
	rowBuckets buckets

	firstSlot                  int32
	numRows, numCols, nonzeros int

	multiplier []float64 // the pivot column over the pivot, by row; zero between pivots
	seen       []int32   // by row, the last stamp at which a column had it
	stamp      int32

	dense denseBlock
}

// nucleusColumn has its entries of U from start to active, the entries still to
// be eliminated from there to end, and room up to limit.
type nucleusColumn struct {
	start, active, end, limit int32
	largest                   float64 // among the active entries; negative when not known
}

type nucleusRow struct{ start, end, limit int32 }

func (f *Factor) pivotNucleus(a *Columns, basis []int32) {
	if len(f.upper.target) == min(f.rows, len(basis)) {
		return
	}
	n := &f.nucleus
	f.setAsideLong(a, basis)
	f.loadNucleus(a, basis)
	defer f.pivotLong(a, basis)
	for n.numCols > 0 && n.numRows > 0 && !f.mustStop() {
		if n.isDense() {
			f.pivotDense(a, basis)
			return
		}
		row, position := f.findPivot()
		switch {
		case position == none:
			return
		case row == none:
			n.dropColumn(position)
		default:
			f.pushNucleusUpper(a, basis[position], position)
			f.eliminate(row, position)
		}
	}
}

func (f *Factor) loadNucleus(a *Columns, basis []int32) {
	n, s := &f.nucleus, &f.singletons
	n.firstSlot = int32(len(f.upper.target))
	n.cols, n.rows = reuse.Resized(n.cols, len(basis)), reuse.Resized(n.rows, f.rows)
	n.multiplier, n.seen = reuse.Resized(n.multiplier, f.rows), reuse.Resized(n.seen, f.rows)
	n.numRows, n.numCols, n.nonzeros, n.stamp = 0, 0, 0, 0
	maxCount := max(f.rows, len(basis)) - int(n.firstSlot)
	n.colBuckets.reset(len(basis), maxCount)
	n.rowBuckets.reset(f.rows, maxCount)
	size := int32(0)
	for i, count := range s.rowCount {
		if count > 0 {
			n.rows[i] = nucleusRow{size, size, size + count + spareRoom}
			size += count + spareRoom
			n.rowBuckets.insert(int32(i), count)
			n.seen[i] = 0
			n.numRows++
		}
	}
	n.pattern, n.index, n.value = reuse.Resized(n.pattern, int(size)), n.index[:0], n.value[:0]
	for position, count := range s.colCount {
		if count > 0 {
			rows, values := a.Column(basis[position])
			n.loadColumn(int32(position), count, rows, values, f.rowSlot)
		}
	}
	f.Work += 4 * int64(n.nonzeros)
}

func (n *nucleus) loadColumn(position, count int32, rows []int32, values []float64, rowSlot []int32) {
	start := n.growColumns(count + spareRoom)
	n.cols[position] = nucleusColumn{start, start, start + count, start + count + spareRoom, -1}
	at := start
	for p, i := range rows {
		if rowSlot[i] == none {
			n.index[at], n.value[at] = i, values[p]
			at++
			n.pattern[n.rows[i].end] = position
			n.rows[i].end++
		}
	}
	n.colBuckets.insert(position, count)
	n.numCols++
	n.nonzeros += int(count)
}

// growColumns adds room at the end of the column storage and returns its start.
func (n *nucleus) growColumns(room int32) int32 {
	start := len(n.index)
	n.index, n.value = reuse.Resized(n.index, start+int(room)), reuse.Resized(n.value, start+int(room))
	return int32(start)
}

// pushNucleusUpper starts the column of U for column j, which is at position.
func (f *Factor) pushNucleusUpper(a *Columns, j, position int32) {
	n := &f.nucleus
	rows, values := a.Column(j)
	f.pushUpper(rows, values, n.firstSlot)
	c := &n.cols[position]
	f.pushUpper(n.index[c.start:c.active], n.value[c.start:c.active], int32(f.rows))
}

// dropColumn takes a column out of the nucleus.
func (n *nucleus) dropColumn(position int32) {
	c := &n.cols[position]
	for _, i := range n.index[c.active:c.end] {
		n.removeFromRow(i, position)
		n.requeueRow(i)
	}
	n.colBuckets.remove(position)
	n.numCols--
}

func (n *nucleus) requeueRow(i int32) {
	n.rowBuckets.remove(i)
	n.rowBuckets.insert(i, n.rows[i].end-n.rows[i].start)
}

func (n *nucleus) removeFromRow(i, position int32) {
	r := &n.rows[i]
	pattern := n.pattern[r.start:r.end]
	at := 0
	for pattern[at] != position {
		at++
	}
	pattern[at] = pattern[len(pattern)-1]
	r.end--
	n.nonzeros--
}

func (n *nucleus) addToRow(i, position int32) {
	r := &n.rows[i]
	if r.end == r.limit {
		count, start := r.end-r.start, int32(len(n.pattern))
		n.pattern = reuse.Resized(n.pattern, int(start+2*count+spareRoom))
		copy(n.pattern[start:], n.pattern[r.start:r.end])
		*r = nucleusRow{start, start + count, int32(len(n.pattern))}
	}
	n.pattern[r.end] = position
	r.end++
	n.nonzeros++
}

// reserve makes room for more entries in column c.
func (n *nucleus) reserve(c *nucleusColumn, more int32) {
	if c.end+more <= c.limit {
		return
	}
	start := n.growColumns(2*(c.end-c.start) + more)
	copy(n.index[start:], n.index[c.start:c.end])
	copy(n.value[start:], n.value[c.start:c.end])
	shift := start - c.start
	c.start, c.active, c.end, c.limit = start, c.active+shift, c.end+shift, int32(len(n.index))
}

// find returns the place of row i among the active entries of column c.
func (n *nucleus) find(c *nucleusColumn, i int32) int32 {
	at := c.active
	for n.index[at] != i {
		at++
	}
	return at
}

func (n *nucleus) largestIn(c *nucleusColumn) float64 {
	if c.largest < 0 {
		// Magnitudes order as their bits do, and integers compare without a branch.
		largest := uint64(0)
		for _, v := range n.value[c.active:c.end] {
			largest = max(largest, math.Float64bits(v)<<1)
		}
		c.largest = math.Float64frombits(largest >> 1)
	}
	return c.largest
}
