package lu

import (
	"cmp"
	"math"
)

// searchLimit is the number of rows and columns searched once a pivot is in
// hand. More gives hardly sparser factors.
const searchLimit = 4

// pivotSearch is the best pivot so far, by the Markowitz count (r-1)(c-1).
type pivotSearch struct {
	row, position       int32
	fill                int64
	threshold, minPivot float64
}

// findPivot returns a stable pivot that causes little fill. The row is none if
// the column at position is negligible, and both are none if nothing is left.
func (f *Factor) findPivot() (row, position int32) {
	n := &f.nucleus
	cols, rows := &n.colBuckets, &n.rowBuckets
	if empty := cols.front(0); cols.isItem(empty) {
		return none, empty
	}
	best := pivotSearch{none, none, math.MaxInt64, cmp.Or(f.Threshold, DefaultThreshold), f.minPivot()}
	searched := 0
	for count := int32(1); int(count) <= max(n.numRows, n.numCols); count++ {
		others := int64(count - 1)
		for j := cols.front(count); cols.isItem(j); j = cols.next[j] {
			if n.largestIn(&n.cols[j]) < best.minPivot {
				return none, j
			}
			n.searchColumn(j, &best)
			f.Work += 2 * int64(count)
			if searched++; best.row != none && (searched >= searchLimit || best.fill <= others*others) {
				return best.row, best.position
			}
		}
		for i := rows.front(count); rows.isItem(i); i = rows.next[i] {
			n.searchRow(i, &best)
			f.Work += 4 * int64(count)
			if searched++; best.row != none && (searched >= searchLimit || best.fill <= others*(others+1)) {
				return best.row, best.position
			}
		}
	}
	return best.row, best.position
}

func (n *nucleus) searchColumn(j int32, best *pivotSearch) {
	c := &n.cols[j]
	least := max(best.threshold*c.largest, best.minPivot)
	for p := c.active; p < c.end; p++ {
		r := &n.rows[n.index[p]]
		fill := int64(c.end-c.active-1) * int64(r.end-r.start-1)
		if fill < best.fill && math.Abs(n.value[p]) >= least {
			best.row, best.position, best.fill = n.index[p], j, fill
		}
	}
}

func (n *nucleus) searchRow(i int32, best *pivotSearch) {
	r := &n.rows[i]
	for _, j := range n.pattern[r.start:r.end] {
		c := &n.cols[j]
		fill := int64(c.end-c.active-1) * int64(r.end-r.start-1)
		if fill >= best.fill {
			continue
		}
		if size := math.Abs(n.value[n.find(c, i)]); size >= best.threshold*n.largestIn(c) && size >= best.minPivot {
			best.row, best.position, best.fill = i, j, fill
		}
	}
}

// eliminate takes the pivot and subtracts its rank-one term from the nucleus.
func (f *Factor) eliminate(row, position int32) {
	n := &f.nucleus
	c := &n.cols[position]
	pivot := n.value[n.find(c, row)]
	first := len(f.lower.cross.Index)
	for p := c.active; p < c.end; p++ {
		i := n.index[p]
		n.removeFromRow(i, position)
		if i != row {
			n.multiplier[i] = n.value[p] / pivot
			f.lower.cross.Push(i, n.multiplier[i])
		}
	}
	below := f.lower.cross.Index[first:]
	f.closePivot(row, position, pivot)
	n.colBuckets.remove(position)
	n.rowBuckets.remove(row)
	r := n.rows[row]
	for _, j := range n.pattern[r.start:r.end] {
		other := &n.cols[j]
		if above := n.moveToUpper(other, row); len(below) > 0 {
			n.updateColumn(j, above, below)
		}
		n.colBuckets.remove(j)
		n.colBuckets.insert(j, other.end-other.active)
		f.Work += 3*int64(other.end-other.active) + 16
	}
	for _, i := range below {
		n.multiplier[i] = 0
		n.requeueRow(i)
	}
	f.Work += 16*int64(len(below)) + 64
	n.numRows--
	n.numCols--
}

// moveToUpper moves the entry of c in the pivot row out of the active part and returns it.
func (n *nucleus) moveToUpper(c *nucleusColumn, row int32) float64 {
	at := n.find(c, row)
	value := n.value[at]
	n.index[at], n.value[at] = n.index[c.active], n.value[c.active]
	n.index[c.active], n.value[c.active] = row, value
	c.active++
	c.largest = -1
	n.nonzeros--
	return value
}

// updateColumn subtracts above times the multipliers, which are in the rows below, from column j.
func (n *nucleus) updateColumn(j int32, above float64, below []int32) {
	c := &n.cols[j]
	n.reserve(c, int32(len(below)))
	n.stamp++
	stamp, seen, multiplier := n.stamp, n.seen, n.multiplier
	index := n.index[c.active:c.end]
	value := n.value[c.active:c.end][:len(index)]
	cancels := false
	for p, i := range index {
		seen[i] = stamp
		value[p] -= above * multiplier[i]
		if value[p]*value[p] < tiny*tiny {
			cancels = true
		}
	}
	if cancels {
		n.dropCancelled(j)
	}
	for _, i := range below {
		if seen[i] != stamp {
			n.index[c.end], n.value[c.end] = i, -above*multiplier[i]
			c.end++
			n.addToRow(i, j)
		}
	}
}

func (n *nucleus) dropCancelled(j int32) {
	c := &n.cols[j]
	for p := c.end - 1; p >= c.active; p-- {
		if i := n.index[p]; math.Abs(n.value[p]) < tiny {
			n.removeFromRow(i, j)
			n.requeueRow(i)
			c.end--
			n.index[p], n.value[p] = n.index[c.end], n.value[c.end]
		}
	}
}
