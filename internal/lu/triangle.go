package lu

import (
	"math/bits"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/unchecked"
)

// triangle is L or Uᵀ, in slot order. A solve with the basis runs forward
// through L and backward through U; one with its transpose does the opposite.
type triangle struct {
	lines     sparse.Matrix // for each slot, its entries in earlier slots
	cross     sparse.Matrix // the lines as of the factorisation, stored the other way
	head      []int32       // for each slot, the first link of its entries in lines added since
	links     []link
	inverse   []float64 // of the diagonal; zero drops a slot
	target    []int32   // where a backward solve delivers each slot, or none
	firstLine int       // the lines before it are empty

	updateWork int64 // spent on the added lines
}

type link struct {
	next, slot int32
	value      float64
}

func (t *triangle) reset() {
	t.lines.Reset()
	t.cross.Reset()
	t.links, t.inverse, t.target = t.links[:0], t.inverse[:0], t.target[:0]
	t.firstLine, t.updateWork = 0, 0
}

// subtract takes factor times line k of a from x, and returns the line's length.
func subtract(a *sparse.Matrix, k int, factor float64, x []float64) int {
	from, to := int(*unchecked.At(a.Start, k)), int(*unchecked.At(a.Start, k+1))
	index, value := a.Index, a.Value
	for p := from; p < to; p++ {
		*unchecked.At(x, *unchecked.At(index, p)) -= factor * *unchecked.At(value, p)
	}
	return to - from
}

// subtractMarking is subtract that also marks the slots it changes.
func subtractMarking(a *sparse.Matrix, k int, factor float64, x []float64, marks []uint64) int {
	from, to := int(*unchecked.At(a.Start, k)), int(*unchecked.At(a.Start, k+1))
	index, value := a.Index, a.Value
	for p := from; p < to; p++ {
		slot := *unchecked.At(index, p)
		*unchecked.At(x, slot) -= factor * *unchecked.At(value, p)
		*unchecked.At(marks, slot>>6) |= 1 << (slot & 63)
	}
	return to - from
}

func negligible(v float64) bool { return v*v <= tiny*tiny }

// forwardDense solves in place by visiting every slot, and returns the work done.
func (t *triangle) forwardDense(x []float64) int {
	base, work := t.cross.Lines(), 0
	for slot, inverse := range t.inverse[:base] {
		if x[slot] == 0 {
			continue
		}
		v := x[slot] * inverse
		if negligible(v) {
			x[slot] = 0
			continue
		}
		x[slot] = v
		work += subtract(&t.cross, slot, v, x)
	}
	added := 0
	for slot := base; slot < len(t.inverse); slot++ {
		if t.inverse[slot] != 0 {
			x[slot] = (x[slot] - t.lines.Dot(slot, x)) * t.inverse[slot]
			added += t.lines.Len(slot) + slotWork
		}
	}
	t.updateWork += int64(added)
	return base + work + added
}

// slotWork is the cost of visiting a nonzero slot, in units of one entry.
const slotWork = 4

// forwardSparse solves in place by visiting the marked slots, which stay marked.
func (t *triangle) forwardSparse(x []float64, marks []uint64) int {
	base, work, added := t.cross.Lines(), 0, 0
	for w := range marks {
		for pending := marks[w]; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			slot := w<<6 | bit
			v := x[slot] * t.inverse[slot]
			if negligible(v) {
				x[slot] = 0
				pending &= pending - 1
				continue
			}
			x[slot] = v
			if slot < base {
				work += subtractMarking(&t.cross, slot, v, x, marks) + slotWork
			}
			for at := t.head[slot]; at != none; {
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

// backwardDense solves by visiting every slot, and moves the result from x to the empty out.
func (t *triangle) backwardDense(x []float64, out *Vector) int {
	base, work, added := t.cross.Lines(), 0, 0
	index, count := out.Index[:len(out.Value)+1], 0
	for slot := len(t.inverse) - 1; slot >= t.firstLine; slot-- {
		v := x[slot] * t.inverse[slot]
		x[slot] = 0
		if negligible(v) {
			continue
		}
		length := subtract(&t.lines, slot, v, x) + slotWork
		work += length
		if slot >= base {
			added += length
		}
		if i := t.target[slot]; i != none {
			index[count], out.Value[i] = i, v
			count++
		}
	}
	for slot, i := range t.target[:t.firstLine] {
		v := x[slot] * t.inverse[slot]
		x[slot] = 0
		if !negligible(v) {
			index[count], out.Value[i] = i, v
			count++
		}
	}
	out.Index = index[:count]
	t.updateWork += int64(added)
	return base + work
}

// backwardSparse is backwardDense for the marked slots only. It clears the marks.
func (t *triangle) backwardSparse(x []float64, marks []uint64, out *Vector) int {
	base, work, added := t.cross.Lines(), 0, 0
	index, count := out.Index[:len(out.Value)], 0
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			bit := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << (bit & 63)
			slot := w<<6 | bit
			v := x[slot] * t.inverse[slot]
			x[slot] = 0
			if negligible(v) {
				continue
			}
			length := subtractMarking(&t.lines, slot, v, x, marks) + slotWork
			work += length
			if slot >= base {
				added += length
			}
			if i := t.target[slot]; i != none {
				index[count], out.Value[i] = i, v
				count++
			}
		}
	}
	out.Index = index[:count]
	t.updateWork += int64(added)
	return len(marks)/2 + work
}
