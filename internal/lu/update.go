package lu

import (
	"math"

	"github.com/whittle/whittle/internal/reuse"
)

const (
	// A factor takes baseUpdates updates and one more for every rowsPerUpdate
	// rows: a large basis costs more to factorise, and each update touches less of it.
	baseUpdates   = 150
	rowsPerUpdate = 16
	// An added line with one in unlinkedShare of all slots is met by nearly every solve, so it needs no links.
	unlinkedShare = 32
)

// retiredSlot is what Rewind needs to take an update back.
type retiredSlot struct {
	slot    int32
	inverse float64
}

// Updates returns the number of updates and added rows since the last Factorize.
func (f *Factor) Updates() int { return len(f.upper.added) }

// Full reports that the factor can take no further update.
func (f *Factor) Full() bool { return f.Room() <= 0 }

// Worn reports that it is time to factorise afresh: the factor is full, or its
// updates have slowed the solves by as much work as a factorisation takes, plus
// the caller's own overhead for one. That is when the mean cost of a solve is least.
func (f *Factor) Worn(overhead int64) bool {
	return f.Full() || f.lower.updateWork+f.upper.updateWork > f.buildWork+overhead
}

// Update replaces the column at position, for which SolveLeaving was last
// called, with the one last given to SolveEntering, whose result had the
// nonzero pivot at that position. The factor must not be Full.
func (f *Factor) Update(position int32, pivot float64) {
	l, u := &f.lower, &f.upper
	old := f.positionSlot[position]
	diagonal := 1 / u.inverse[old]
	inverse := 1 / (diagonal * pivot)
	u.retired = append(u.retired, retiredSlot{old, u.inverse[old]})
	u.setDiagonal(old, 0, int32(len(f.x)-1))
	f.positionSlot[position], f.positionInverse[position] = int32(len(u.inverse)), inverse

	// The new row of L combines the rows of U into one that is zero but for its diagonal.
	l.addLine(&f.eta, -diagonal, 1, none)
	u.addLine(&f.spike, inverse, inverse, position)
	f.Work += 3 * int64(len(f.eta.slots)+len(f.spike.slots))
}

// setDiagonal sets the inverse of a slot's diagonal, and the slot from which
// its short lines take their factor. Zero and a slot that is always zero retire it.
func (t *triangle) setDiagonal(slot int32, inverse float64, owner int32) {
	t.inverse[slot] = inverse
	if int(slot) < t.cross.Lines() {
		t.lines.setOwner(slot, owner)
		t.cross.setOwner(slot, owner)
	}
}

// addLine opens a slot whose line is factor times v, without the retired slots.
func (t *triangle) addLine(v *packed, factor, inverse float64, target int32) {
	a, slot := &t.lines, int32(len(t.inverse))
	from := len(a.Index)
	index, value, end := reuse.Resized(a.Index, from+len(v.slots)), reuse.Resized(a.Value, from+len(v.slots)), from
	for p, other := range v.slots {
		index[end], value[end] = other, factor*v.values[p]
		if math.Float64bits(t.inverse[other]) != 0 {
			end++
		}
	}
	a.Index, a.Value = index[:end], value[:end]
	a.EndLine()
	line := longLine{slot: slot, from: int32(from), end: int32(end)}
	if (end-from)*unlinkedShare >= int(slot) {
		line.chunks = a.chunks.Add(a.Index[from:], a.Value[from:], int(slot))
	}
	if line.chunks.Len() > 0 {
		t.unlinked = append(t.unlinked, slot)
	} else {
		first := len(t.links)
		t.links = reuse.Resized(t.links, first+end-from)
		for p, other := range a.Index[from:] {
			t.links[first+p] = link{t.head[other], slot, a.Value[from+p]}
			t.head[other] = int32(first + p)
		}
	}
	t.added, t.inverse, t.target = append(t.added, line), append(t.inverse, inverse), append(t.target, target)
}

// Checkpoint is a state of a Factor, good until its next Factorize.
type Checkpoint struct {
	updates              int
	lowerWork, upperWork int64
}

// Checkpoint returns the present state, for Rewind.
func (f *Factor) Checkpoint() Checkpoint {
	return Checkpoint{len(f.upper.retired), f.lower.updateWork, f.upper.updateWork}
}

// Rewind takes back the updates made since c.
func (f *Factor) Rewind(c Checkpoint) {
	l, u := &f.lower, &f.upper
	for k := len(u.retired) - 1; k >= c.updates; k-- {
		old := u.retired[k]
		u.setDiagonal(old.slot, old.inverse, old.slot)
		position := u.target[old.slot]
		f.positionSlot[position], f.positionInverse[position] = old.slot, old.inverse
		l.removeLine()
		u.removeLine()
	}
	u.retired = u.retired[:c.updates]
	l.updateWork, u.updateWork = c.lowerWork, c.upperWork
}

// removeLine undoes the last addLine.
func (t *triangle) removeLine() {
	a, line := &t.lines, t.added[len(t.added)-1]
	if line.chunks.Len() > 0 {
		a.chunks.Truncate(a.chunks.Len() - line.chunks.Len())
		t.unlinked = t.unlinked[:len(t.unlinked)-1]
	} else {
		kept := len(t.links) - int(line.end-line.from)
		for p, other := range a.Index[line.from:] {
			t.head[other] = t.links[kept+p].next
		}
		t.links = t.links[:kept]
	}
	a.Start, a.Index, a.Value = a.Start[:line.slot+1], a.Index[:line.from], a.Value[:line.from]
	t.added, t.inverse, t.target = t.added[:len(t.added)-1], t.inverse[:line.slot], t.target[:line.slot]
}
