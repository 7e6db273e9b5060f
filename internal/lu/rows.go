package lu

// Rows whose unit columns are basic come and go without a new factorisation.
// With B = LU, a new row c gives
//
//	⎡B 0⎤   ⎡  L   0⎤ ⎡U 0⎤
//	⎣c 1⎦ = ⎣cU⁻¹  1⎦ ⎣0 1⎦
//
// A removed row stays in the factors. Only its own position depends on it, so solves just leave both out.

// Room returns how many more updates and rows the factor can take.
func (f *Factor) Room() int { return f.slots - len(f.upper.inverse) }

// AddRow appends a row, and a position with its unit column. The row's entries are c, by the
// positions so far. The factor must have Room, and earlier checkpoints are void.
func (f *Factor) AddRow(c *Vector) {
	l, u := &f.lower, &f.upper
	slot, last := int32(len(u.inverse)), int32(len(f.rowSlot))
	x, marks := f.x, f.marks[:slot/64+1]
	for _, position := range c.Index {
		at := f.positionSlot[position]
		x[at] = c.Value[position] * u.inverse[at]
		marks[at>>6] |= 1 << (at & 63)
	}
	f.Work += int64(u.forwardSparse(x, marks))
	f.eta.collectSparse(x[:slot], marks)
	clear(x[:slot])
	clear(marks)
	l.addLine(&f.eta, 1, 1, last)
	u.addLine(&packed{}, 1, 1, last)
	f.rowSlot, f.positionSlot, f.positionInverse = append(f.rowSlot, slot), append(f.positionSlot, slot), append(f.positionInverse, 1)
	f.Work += int64(3*len(f.eta.slots)) + int64(slot/8)
}

// RemoveRows takes out the marked rows, and the marked positions, which must
// hold their unit columns. The rest close up, and earlier checkpoints are void.
func (f *Factor) RemoveRows(rows, positions []bool) {
	f.rowSlot = f.lower.closeUp(f.rowSlot, rows)
	f.positionSlot = f.upper.closeUp(f.positionSlot, positions)
	f.positionInverse = f.positionInverse[:len(f.positionSlot)]
	for position, slot := range f.positionSlot {
		f.positionInverse[position] = f.upper.inverse[slot]
	}
	f.Work += 2 * int64(len(rows))
}

// closeUp removes the marked targets from the list of their slots, and numbers the others anew.
func (t *triangle) closeUp(slots []int32, drop []bool) []int32 {
	kept := slots[:0]
	for k, slot := range slots {
		t.target[slot] = none
		if !drop[k] {
			t.target[slot] = int32(len(kept))
			kept = append(kept, slot)
		}
	}
	return kept
}
