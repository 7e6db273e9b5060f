package lu

import "math"

// Elimination passes over a column once for each of its entries. So a column waits until the end if the
// square of its length is longSquare times the nucleus's nonzeros, and it is longRatio times as long as the mean.
const longSquare, longRatio = 4, 8

// longColumns are those that the nucleus leaves out. Each is brought up to date with L in one pass, and then pivoted.
type longColumns struct {
	positions []int32
	// open lists the rows that elimination has left without a pivot.
	open []int32
}

// setAsideLong takes the long columns out of the singleton pass's counts.
func (f *Factor) setAsideLong(a *Columns, basis []int32) {
	s, long := &f.singletons, &f.long
	long.positions = long.positions[:0]
	nonzeros, columns, longest := 0, 0, int32(0)
	for _, count := range s.colCount {
		if count > 0 {
			nonzeros, columns, longest = nonzeros+int(count), columns+1, max(longest, count)
		}
	}
	least := int32(max(math.Sqrt(longSquare*float64(nonzeros)), longRatio*float64(nonzeros)/float64(max(columns, 1))))
	if longest <= least {
		return
	}
	for position, count := range s.colCount {
		if count <= least {
			continue
		}
		long.positions, s.colCount[position] = append(long.positions, int32(position)), 0
		rows, _ := a.Column(basis[position])
		for _, i := range rows {
			if f.rowSlot[i] == none {
				s.rowCount[i]--
			}
		}
	}
}

// pivotLong gives each long column its largest entry in a row without a pivot.
func (f *Factor) pivotLong(a *Columns, basis []int32) {
	long, x := &f.long, f.nucleus.multiplier
	if len(long.positions) == 0 || f.Stopped {
		return
	}
	long.open = long.open[:0]
	for i, slot := range f.rowSlot {
		if slot == none {
			long.open = append(long.open, int32(i))
		}
	}
	for _, position := range long.positions {
		u, before := &f.upper.lines, len(f.upper.lines.Index)
		f.eliminateFromLong(a, basis[position], x)
		row, pivot := int32(none), 0.0
		for _, i := range long.open {
			if math.Abs(x[i]) > math.Abs(pivot) {
				row, pivot = i, x[i]
			}
		}
		independent := math.Abs(pivot) >= f.minPivot()
		for _, i := range long.open {
			if independent && i != row {
				f.pushLower(i, x[i]/pivot)
			}
			x[i] = 0
		}
		if independent {
			f.closePivot(row, position, pivot)
		} else {
			u.Index, u.Value = u.Index[:before], u.Value[:before]
		}
		f.Work += 2 * int64(len(long.open))
	}
}

// eliminateFromLong applies the nucleus's pivots to column j. It starts that column of U, and leaves the rest in x, by row.
func (f *Factor) eliminateFromLong(a *Columns, j int32, x []float64) {
	l, first := &f.lower, f.nucleus.firstSlot
	rows, values := a.Column(j)
	f.pushUpper(rows, values, first)
	for p, i := range rows {
		if slot := f.rowSlot[i]; slot == none || slot >= first {
			x[i] = values[p]
		}
	}
	for slot := first; int(slot) < len(l.target); slot++ {
		v := x[l.target[slot]]
		x[l.target[slot]] = 0
		if negligible(v) {
			continue
		}
		f.upper.lines.Push(slot, v)
		from, end := l.cross.Start[slot], l.cross.Start[slot+1]
		l.cross.subtract(from, end, v, x)
		f.Work += int64(end-from) + slotWork
	}
	f.Work += int64(len(l.target)) - int64(first)
}
