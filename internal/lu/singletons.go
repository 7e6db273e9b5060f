package lu

import (
	"math"

	"github.com/whittle/whittle/internal/reuse"
)

// singletons is the workspace of the pass that takes the pivots which need no
// elimination. Its counts are of entries in rows and columns without a pivot.
type singletons struct {
	colCount, rowCount []int32
	rowStart           []int32 // into positions
	positions          []int32 // the pattern of the basis by rows
	queue              []int32
}

func (f *Factor) pivotSingletons(a *Columns, basis []int32) {
	f.buildPattern(a, basis)
	// Neither kind of singleton leaves one of the other kind behind.
	f.pivotColumnSingletons(a, basis)
	f.pivotRowSingletons(a, basis)
}

// buildPattern counts and lists the entries outside the rows of unit columns.
func (f *Factor) buildPattern(a *Columns, basis []int32) {
	s, rowSlot := &f.singletons, f.rowSlot
	s.colCount, s.rowCount = reuse.Resized(s.colCount, len(basis)), reuse.Resized(s.rowCount, f.rows)
	rowCount := s.rowCount
	clear(rowCount)
	s.queue = s.queue[:0]
	for position, j := range basis {
		count := int32(0)
		if int(j) < len(a.Start) {
			rows := a.Index[a.Start[j]:a.End[j]]
			for _, i := range rows {
				open := int32(uint32(rowSlot[i]) >> 31) // one for none, without a branch
				rowCount[i] += open
				count += open
			}
			f.Work += 4*int64(len(rows)) + 16
		}
		s.colCount[position] = count
	}
	s.rowStart = reuse.Resized(s.rowStart, f.rows+1)
	rowStart, total := s.rowStart, int32(0)
	for i, count := range rowCount {
		total += count
		rowStart[i] = total
	}
	rowStart[f.rows] = total
	s.positions = reuse.Resized(s.positions, int(total))
	for position, count := range s.colCount {
		if count == 0 {
			continue
		}
		if count == 1 {
			s.queue = append(s.queue, int32(position))
		}
		j := basis[position]
		for _, i := range a.Index[a.Start[j]:a.End[j]] {
			if rowSlot[i] == none {
				rowStart[i]--
				s.positions[rowStart[i]] = int32(position)
			}
		}
	}
}

func (s *singletons) row(i int32) []int32 { return s.positions[s.rowStart[i]:s.rowStart[i+1]] }

func (f *Factor) pivotColumnSingletons(a *Columns, basis []int32) {
	s := &f.singletons
	for next := 0; next < len(s.queue); next++ {
		position := s.queue[next]
		if s.colCount[position] != 1 {
			continue
		}
		rows, values := a.Column(basis[position])
		at := 0
		for f.rowSlot[rows[at]] != none {
			at++
		}
		if math.Abs(values[at]) < f.minPivot() {
			continue
		}
		f.pushUpper(rows, values, int32(f.rows))
		f.closePivot(rows[at], position, values[at])
		s.rowCount[rows[at]] = 0
		for _, other := range s.row(rows[at]) {
			if s.colCount[other]--; s.colCount[other] == 1 {
				s.queue = append(s.queue, other)
			}
		}
	}
}

// pushUpper adds to the open column of U the entries in rows with a slot below limit.
func (f *Factor) pushUpper(rows []int32, values []float64, limit int32) {
	u := &f.upper.lines
	n := len(u.Index)
	index, value := reuse.Resized(u.Index, n+len(rows)), reuse.Resized(u.Value, n+len(rows))
	for p, i := range rows {
		slot := f.rowSlot[i]
		index[n], value[n] = slot, values[p]
		if uint32(slot) < uint32(limit) {
			n++
		}
	}
	u.Index, u.Value = index[:n], value[:n]
}

func (f *Factor) pivotRowSingletons(a *Columns, basis []int32) {
	s := &f.singletons
	s.queue = s.queue[:0]
	for i, count := range s.rowCount {
		if count == 1 {
			s.queue = append(s.queue, int32(i))
		}
	}
	for next := 0; next < len(s.queue); next++ { //nolint:intrange // The queue grows.
		row := s.queue[next]
		if s.rowCount[row] != 1 {
			continue
		}
		for _, position := range s.row(row) {
			if f.positionSlot[position] == none {
				rows, values := a.Column(basis[position])
				f.pivotRowSingleton(row, position, rows, values)
				break
			}
		}
	}
}

// rowSingletonThreshold is lax, as such a pivot causes no growth; it only keeps
// the multipliers from magnifying what the solves drop as round-off.
const rowSingletonThreshold = 1e-4

func (f *Factor) pivotRowSingleton(row, position int32, rows []int32, values []float64) {
	s := &f.singletons
	pivot, largest := 0.0, 0.0
	for p, i := range rows {
		if i == row {
			pivot = values[p]
		} else if size := math.Abs(values[p]); size > largest && f.rowSlot[i] == none {
			largest = size
		}
	}
	if size := math.Abs(pivot); size < f.minPivot() || size < rowSingletonThreshold*largest {
		return
	}
	f.pushUpper(rows, values, int32(f.rows))
	for p, i := range rows {
		if f.rowSlot[i] != none || i == row {
			continue
		}
		f.pushLower(i, values[p]/pivot)
		if s.rowCount[i]--; s.rowCount[i] == 1 {
			s.queue = append(s.queue, i)
		}
	}
	s.rowCount[row], s.colCount[position] = 0, 0
	f.closePivot(row, position, pivot)
}
