package lu

import (
	"math/bits"

	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/unchecked"
)

// slotWork is the cost of visiting a nonzero slot, in units of one entry.
const slotWork = 4

// triangle is L or Uᵀ, in slot order, with each line divided by its diagonal.
// A solve with the basis runs forward through L and backward through U; one with
// its transpose does the opposite.
type triangle struct {
	lines    lines      // for each slot, its entries in earlier slots
	cross    lines      // the lines as of the factorisation, stored the other way
	added    []longLine // the lines added since
	unlinked []int32    // the slots of those that are stored as chunks
	head     []int32    // for each slot, the first link of its entries in the others
	retired  []retiredSlot
	links    []link
	inverse  []float64 // of the diagonal; zero for a retired slot
	target   []int32   // where a backward solve delivers each slot, or none

	updateWork int64 // spent on the added lines
}

type link struct {
	next, slot int32
	value      float64
}

func (t *triangle) reset(slots int) {
	t.lines.Start, t.cross.Start = reuse.Resized(t.lines.Start, slots+2), reuse.Resized(t.cross.Start, slots+2)
	t.lines.Reset()
	t.cross.Reset()
	t.added, t.unlinked, t.retired = t.added[:0], t.unlinked[:0], t.retired[:0]
	t.links, t.inverse, t.target, t.updateWork = t.links[:0], reuse.Resized(t.inverse, slots)[:0], reuse.Resized(t.target, slots)[:0], 0
}

func negligible(v float64) bool { return v*v <= tiny*tiny }

// forwardDense solves in place by visiting every slot from first, and returns the work done.
func (t *triangle) forwardDense(first int32, x []float64) int {
	base := int32(t.cross.Lines())
	work, added := t.cross.sweepUp(min(first, base), x, t.inverse), 0
	for _, old := range t.retired {
		x[old.slot] = 0
	}
	for n := int(max(first-base, 0)); n < len(t.added); n++ {
		if line := &t.added[n]; t.inverse[line.slot] != 0 {
			sum, spent := t.lines.dot(line, x)
			x[line.slot] -= sum
			added += spent
		}
	}
	t.updateWork += int64(added)
	return work + added
}

// skipUnits does forwardDense's work for a unit vector at slot as long as that
// is one of the first units slots, which depend on no others. It returns where to go on.
func (t *triangle) skipUnits(slot, units int32, x []float64) int32 {
	if slot >= units {
		return slot
	}
	t.cross.subtract(t.cross.Start[slot], t.cross.Start[slot+1], x[slot], x)
	return units
}

// forwardSparse solves in place by visiting the marked slots, which stay marked.
func (t *triangle) forwardSparse(x []float64, marks []uint64) int {
	base, work, added := t.cross.Lines(), 0, 0
	for _, slot := range t.unlinked {
		marks[slot>>6] |= 1 << (slot & 63)
	}
	for w := range marks {
		for pending := marks[w]; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			slot := w<<6 | bit
			if slot >= base && t.added[slot-base].chunks.Len() > 0 {
				sum, spent := t.lines.dot(&t.added[slot-base], x)
				x[slot] -= sum
				added += spent
			}
			v := *unchecked.At(x, slot)
			if negligible(v) || *unchecked.At(t.inverse, slot) == 0 {
				*unchecked.At(x, slot) = 0
				pending &= pending - 1
				continue
			}
			if slot < base {
				work += t.cross.subtractMarking(slot, v, x, marks) + slotWork
			}
			for at := *unchecked.At(t.head, slot); at != none; {
				l := &t.links[at]
				*unchecked.At(x, l.slot) -= v * l.value
				*unchecked.At(marks, l.slot>>6) |= 1 << (l.slot & 63)
				at = l.next
				added += 2
			}
			pending = marks[w] & (^uint64(1) << (bit & 63))
		}
	}
	t.updateWork += int64(added)
	return len(marks)/2 + work + added
}

// backwardDense solves in place, but for the diagonal, by visiting every slot.
func (t *triangle) backwardDense(x []float64) int {
	added := 0
	for n := len(t.added) - 1; n >= 0; n-- {
		line := &t.added[n]
		if v := x[line.slot]; !negligible(v * t.inverse[line.slot]) {
			added += t.lines.subtractLong(line, v, x)
		}
	}
	t.updateWork += int64(added)
	return added + t.lines.sweepDown(x, t.inverse)
}

// backwardSparse solves by visiting the marked slots, and moves the result
// from x to the zero vector out. It clears the marks.
func (t *triangle) backwardSparse(x []float64, marks []uint64, out *Vector) int {
	base, work, added := t.cross.Lines(), 0, 0
	index, count := out.Index[:len(out.Value)], 0
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			bit := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << (bit & 63)
			slot := w<<6 | bit
			v := *unchecked.At(x, slot)
			*unchecked.At(x, slot) = 0
			result := v * *unchecked.At(t.inverse, slot)
			if negligible(result) {
				continue
			}
			length := t.lines.subtractMarking(slot, v, x, marks) + slotWork
			work += length
			if slot >= base {
				added += length
			}
			if i := *unchecked.At(t.target, slot); i != none {
				index[count], out.Value[i] = i, result
				count++
			}
		}
	}
	out.Index = index[:count]
	t.updateWork += int64(added)
	return len(marks)/2 + work
}
