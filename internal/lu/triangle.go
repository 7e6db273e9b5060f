package lu

import (
	"math"
	"math/bits"

	"github.com/whittle/whittle/internal/unchecked"
)

// slotWork is the cost of visiting a nonzero slot, in units of one entry.
const slotWork = 4

// triangle is L or Uᵀ, in slot order, with each line divided by its diagonal.
// A solve with the basis runs forward through L and backward through U; one with
// its transpose does the opposite.
type triangle struct {
	lines   lines   // for each slot, its entries in earlier slots
	cross   lines   // the lines as of the factorisation, stored the other way
	head    []int32 // for each slot, the first link of its entries in lines added since
	links   []link
	inverse []float64 // of the diagonal; zero for a retired slot
	target  []int32   // where a backward solve delivers each slot, or none

	updateWork int64 // spent on the added lines
}

type link struct {
	next, slot int32
	value      float64
}

func (t *triangle) reset() {
	t.lines.Reset()
	t.cross.Reset()
	t.links, t.inverse, t.target, t.updateWork = t.links[:0], t.inverse[:0], t.target[:0], 0
}

func negligible(v float64) bool { return v*v <= tiny*tiny }

// significant returns v and one, or zero twice if v is negligible, without a branch.
func significant(v float64) (kept float64, count int) {
	const tinyBits = 0x3d06849b86a12b9b
	raw := math.Float64bits(v)
	mask := (tinyBits - int64(raw<<1>>1)) >> 63
	return math.Float64frombits(raw & uint64(mask)), int(-mask)
}

// forwardDense solves in place by visiting every slot, and returns the work done.
func (t *triangle) forwardDense(x []float64) int {
	work, added := t.cross.sweepUp(x), 0
	for slot := t.cross.Lines(); slot < len(t.inverse); slot++ {
		if t.inverse[slot] != 0 {
			x[slot] -= t.lines.dot(slot, x)
			added += t.lines.Len(slot) + slotWork
		}
	}
	t.updateWork += int64(added)
	return work + added
}

// forwardSparse solves in place by visiting the marked slots, which stay marked.
func (t *triangle) forwardSparse(x []float64, marks []uint64) int {
	base, work, added := t.cross.Lines(), 0, 0
	for w := range marks {
		for pending := marks[w]; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			slot := w<<6 | bit
			v := *unchecked.At(x, slot)
			if negligible(v) {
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
	base, added := t.cross.Lines(), 0
	for slot := len(t.inverse) - 1; slot >= base; slot-- {
		if v := x[slot]; !negligible(v * t.inverse[slot]) {
			t.lines.subtract(t.lines.Start[slot], t.lines.Start[slot+1], v, x)
			added += t.lines.Len(slot) + slotWork
		}
	}
	t.updateWork += int64(added)
	return added + t.lines.sweepDown(base, x)
}

// deliver moves the result of backwardDense from x to out, whose entry i is at slotOf[i].
func (t *triangle) deliver(x []float64, slotOf []int32, out *Vector) {
	index, value, inverse, count := out.Index[:len(slotOf)+1], out.Value[:len(slotOf)], t.inverse, 0
	for i, slot := range slotOf {
		v, nonzero := significant(*unchecked.At(x, slot) * *unchecked.At(inverse, slot))
		*unchecked.At(index, count), value[i] = int32(i), v
		count += nonzero
	}
	out.Index = index[:count]
	clear(x)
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
