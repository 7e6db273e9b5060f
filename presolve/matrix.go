package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/mip"
)

// longLine is the length from which a row or column is too long to scan for every small change.
const longLine = 100

// entry is one nonzero of a row or a column.
type entry struct {
	index int32 // the column, in a row; the row, in a column
	twin  int32 // the place of the same nonzero in that crossing line
	value float64
}

// matrix holds every nonzero twice, in its row and in its column, in no order.
// An insertion or a removal takes constant time and reorders both lines, so a
// loop that edits must range over a copy.
type matrix struct {
	rows, cols [][]entry
	nonzeros   int
	// crossings remembers places where two long lines meet. They may be stale.
	crossings map[[2]int32]int32
}

// loadMatrix copies the entries of m, unless the problem is abandoned.
func (p *problem) loadMatrix(m *mip.Model) {
	rows, cols := perRow[[]entry](m.NumRows()), make([][]entry, m.NumCols())
	// next has the start of each row in byRows, and then the place of its next entry.
	next := make([]int32, m.NumRows()+1)
	for part := range slices.Chunk(m.Matrix.Index, pollEvery) {
		if p.abandons(len(part)) {
			return
		}
		for _, i := range part {
			next[i+1]++
		}
	}
	for i := range rows {
		next[i+1] += next[i]
	}
	start := slices.Clone(next)
	byRows, byCols, nonzeros := make([]entry, m.NumNonzeros()), make([]entry, m.NumNonzeros()), 0
	for j := range cols {
		index, values := m.Column(j)
		if p.abandons(1 + len(index)) {
			return
		}
		col := byCols[:0:len(index)]
		for k, i := range index {
			if values[k] != 0 {
				byRows[next[i]] = entry{int32(j), int32(len(col)), values[k]}
				col = append(col, entry{i, next[i] - start[i], values[k]})
				next[i]++
			}
		}
		cols[j], byCols, nonzeros = col, byCols[len(index):], nonzeros+len(col)
	}
	for i := range rows {
		rows[i] = byRows[start[i]:next[i]:start[i+1]]
	}
	p.matrix = matrix{rows: rows, cols: cols, nonzeros: nonzeros}
}

func (a *matrix) link(i, j int32, value float64) {
	inRow, inCol := int32(len(a.rows[i])), int32(len(a.cols[j]))
	a.rows[i] = append(a.rows[i], entry{j, inCol, value})
	a.cols[j] = append(a.cols[j], entry{i, inRow, value})
	a.nonzeros++
}

// unlink removes the entry at a place in row i.
func (a *matrix) unlink(i, place int32) {
	e := a.rows[i][place]
	dropEntry(a.cols, a.rows, e.index, e.twin)
	dropEntry(a.rows, a.cols, i, place)
	a.nonzeros--
}

// dropEntry moves the last entry of line k over the one at place.
func dropEntry(lines, crossing [][]entry, k, place int32) {
	line := lines[k]
	last := int32(len(line) - 1)
	if place != last {
		moved := line[last]
		line[place] = moved
		crossing[moved.index][moved.twin].twin = place
	}
	lines[k] = line[:last]
}

// find returns the place of column j in row i, or none.
func (a *matrix) find(i, j int32) int32 {
	row := a.rows[i]
	if len(row) < longLine || len(a.cols[j]) < longLine {
		return a.search(i, j)
	}
	key := [2]int32{i, j}
	if place, ok := a.crossings[key]; ok && int(place) < len(row) && row[place].index == j {
		return place
	}
	place := a.search(i, j)
	if place != none {
		if a.crossings == nil {
			a.crossings = map[[2]int32]int32{}
		}
		a.crossings[key] = place
	}
	return place
}

func (a *matrix) search(i, j int32) int32 {
	if len(a.cols[j]) < len(a.rows[i]) {
		for _, e := range a.cols[j] {
			if e.index == i {
				return e.twin
			}
		}
		return none
	}
	for place, e := range a.rows[i] {
		if e.index == j {
			return int32(place)
		}
	}
	return none
}

// coefficient returns the entry of row i and column j, or zero.
func (a *matrix) coefficient(i, j int32) float64 {
	if place := a.find(i, j); place != none {
		return a.rows[i][place].value
	}
	return 0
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

// magnitudes returns the least and the greatest magnitude in a line, but for one index.
func magnitudes(line []entry, index int32) interval {
	span := interval{math.Inf(1), 0}
	for _, e := range line {
		if e.index != index {
			span = interval{min(span.lower, math.Abs(e.value)), max(span.upper, math.Abs(e.value))}
		}
	}
	return span
}

// allBut copies a line into buffer, but for one index.
func allBut(buffer, line []entry, index int32) []entry {
	buffer = buffer[:0]
	for _, e := range line {
		if e.index != index {
			buffer = append(buffer, e)
		}
	}
	return buffer
}
