package lu

import (
	"math"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/reuse"
)

// denseShare is the density of the nucleus from which dense elimination is
// faster and fills in little more.
const denseShare = 0.5

// denseBlock is the last of the nucleus, stored in full by columns.
type denseBlock struct {
	rows, positions []int32
	value           []float64
}

func (n *nucleus) isDense() bool {
	return float64(n.nonzeros) > denseShare*float64(n.numRows)*float64(n.numCols)
}

func (d *denseBlock) column(k int) []float64 { return d.value[k*len(d.rows) : (k+1)*len(d.rows)] }

// loadDense copies the nucleus, with its shortest rows and columns first.
func (n *nucleus) loadDense() {
	d := &n.dense
	d.rows, d.positions = d.rows[:0], d.positions[:0]
	place := n.seen
	for count := int32(1); int(count) <= max(n.numRows, n.numCols); count++ {
		for i := n.rowBuckets.front(count); n.rowBuckets.isItem(i); i = n.rowBuckets.next[i] {
			place[i] = int32(len(d.rows))
			d.rows = append(d.rows, i)
		}
		for j := n.colBuckets.front(count); n.colBuckets.isItem(j); j = n.colBuckets.next[j] {
			d.positions = append(d.positions, j)
		}
	}
	d.value = reuse.Resized(d.value, len(d.rows)*len(d.positions))
	clear(d.value)
	for k, j := range d.positions {
		column, c := d.column(k), &n.cols[j]
		for p := c.active; p < c.end; p++ {
			column[place[n.index[p]]] = n.value[p]
		}
	}
}

// pivotDense finishes the factorisation by elimination with partial pivoting.
func (f *Factor) pivotDense(a *Columns, basis []int32) {
	f.nucleus.loadDense()
	d := &f.nucleus.dense
	done := 0
	for k, position := range d.positions {
		if done == len(d.rows) || f.mustStop() {
			return
		}
		column, at := d.column(k), done
		for i := done + 1; i < len(column); i++ {
			if math.Abs(column[i]) > math.Abs(column[at]) {
				at = i
			}
		}
		pivot := column[at]
		if math.Abs(pivot) < f.minPivot() {
			continue
		}
		f.eliminateDense(k, done, at)
		f.pushNucleusUpper(a, basis[position], position)
		for i, value := range column[:done] {
			if math.Abs(value) > tiny {
				f.upper.lines.Push(f.rowSlot[d.rows[i]], value)
			}
		}
		for i := done + 1; i < len(column); i++ {
			f.pushLower(d.rows[i], column[i]/pivot)
		}
		f.closePivot(d.rows[done], position, pivot)
		done++
	}
}

// eliminateDense swaps row at into place top and eliminates with it from the columns after k.
func (f *Factor) eliminateDense(k, top, at int) {
	d := &f.nucleus.dense
	d.rows[top], d.rows[at] = d.rows[at], d.rows[top]
	pivotColumn := d.column(k)
	pivotColumn[top], pivotColumn[at] = pivotColumn[at], pivotColumn[top]
	inverse, below := 1/pivotColumn[top], pivotColumn[top+1:]
	for next := k + 1; next < len(d.positions); next++ {
		column := d.column(next)
		column[top], column[at] = column[at], column[top]
		if math.Abs(column[top]) > tiny {
			lanes.AddScaled(column[top+1:], -column[top]*inverse, below)
			f.Work += int64(len(below)/6 + 8)
		}
	}
}
