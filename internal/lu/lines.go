package lu

import (
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/unchecked"
)

// longLine is the length from which a dense solve treats a line by itself and
// skips it if it can. Shorter ones cost less to run through, zero or not, than
// the mispredicted branches around them would.
const longLine = 16

// lines is the strict triangle of a factor, one line for each slot. A solve
// subtracts each line, times the solution at its slot, from the other slots.
type lines struct {
	sparse.Matrix
	owner []int32 // for each entry, its line
	long  []int32 // the long lines, ascending
}

// index lists the owners and the long lines.
func (a *lines) index() {
	a.listLong()
	owner := resize(a.owner, len(a.Index)+1)
	clear(owner)
	for _, end := range a.Start[1:] {
		owner[end]++
	}
	line := int32(0)
	for p, ended := range owner {
		line += ended
		owner[p] = line
	}
	a.owner = owner[:len(a.Index)]
}

func (a *lines) listLong() {
	a.long = a.long[:0]
	for k, end := range a.Start[1:] {
		if end-a.Start[k] >= longLine {
			a.long = append(a.long, int32(k))
		}
	}
}

// transpose stores the square and indexed matrix from the other way in a.
func (a *lines) transpose(from *lines) {
	n, size := from.Lines(), len(from.Index)
	// The starts are offset by one while they serve as fill cursors.
	start := resize(a.Start, n+2)
	clear(start)
	index, value, owner := resize(a.Index, size), resize(a.Value, size), resize(a.owner, size)
	for _, i := range from.Index {
		start[i+2]++
	}
	sum := int32(0)
	for i, count := range start {
		sum += count
		start[i] = sum
	}
	fromOwner, fromValue := from.owner[:size], from.Value[:size]
	for p, i := range from.Index {
		at := start[i+1]
		start[i+1]++
		*unchecked.At(index, at), *unchecked.At(value, at), *unchecked.At(owner, at) = fromOwner[p], fromValue[p], i
	}
	a.Start, a.Index, a.Value, a.owner = start[:n+1], index, value, owner
	a.listLong()
}

// subtract takes factor times the entries from to end-1 from x.
func (a *lines) subtract(from, end int32, factor float64, x []float64) {
	index := a.Index[from:end]
	value := a.Value[from:end][:len(index)]
	for len(index) >= 4 && len(value) >= 4 {
		*unchecked.At(x, index[0]) -= factor * value[0]
		*unchecked.At(x, index[1]) -= factor * value[1]
		*unchecked.At(x, index[2]) -= factor * value[2]
		*unchecked.At(x, index[3]) -= factor * value[3]
		index, value = index[4:], value[4:]
	}
	for p, slot := range index {
		*unchecked.At(x, slot) -= factor * value[p]
	}
}

// subtractMarking takes factor times line k from x, marks the slots it changes, and returns their number.
func (a *lines) subtractMarking(k int, factor float64, x []float64, marks []uint64) int {
	from, to := int(*unchecked.At(a.Start, k)), int(*unchecked.At(a.Start, k+1))
	index, value := a.Index, a.Value
	for p := from; p < to; p++ {
		slot := *unchecked.At(index, p)
		*unchecked.At(x, slot) -= factor * *unchecked.At(value, p)
		*unchecked.At(marks, slot>>6) |= 1 << (slot & 63)
	}
	return to - from
}

// dot returns the product of line k with x.
func (a *lines) dot(k int, x []float64) float64 {
	index, value := a.Line(k)
	var s0, s1, s2, s3 float64
	for len(index) >= 4 && len(value) >= 4 {
		s0 += value[0] * *unchecked.At(x, index[0])
		s1 += value[1] * *unchecked.At(x, index[1])
		s2 += value[2] * *unchecked.At(x, index[2])
		s3 += value[3] * *unchecked.At(x, index[3])
		index, value = index[4:], value[4:]
	}
	for p, slot := range index {
		s0 += value[p] * *unchecked.At(x, slot)
	}
	return s0 + s1 + s2 + s3
}

// sweepUp applies the lines in ascending order and returns the number of entries used.
func (a *lines) sweepUp(x []float64) int {
	done, skipped := int32(0), int32(0)
	for _, k := range a.long {
		from, end := a.Start[k], a.Start[k+1]
		a.streamUp(done, from, x)
		if negligible(x[k]) {
			skipped += end - from
		} else {
			a.subtract(from, end, x[k], x)
		}
		done = end
	}
	a.streamUp(done, int32(len(a.Index)), x)
	return len(a.Index) - int(skipped)
}

// sweepDown applies the lines below limit in descending order and returns the number of entries used.
func (a *lines) sweepDown(limit int, x []float64) int {
	done, skipped := a.Start[limit], int32(0)
	for n := len(a.long) - 1; n >= 0; n-- {
		k := a.long[n]
		from, end := a.Start[k], a.Start[k+1]
		a.streamDown(end, done, x)
		if negligible(x[k]) {
			skipped += end - from
		} else {
			a.subtract(from, end, x[k], x)
		}
		done = from
	}
	a.streamDown(0, done, x)
	return int(a.Start[limit] - skipped)
}

func (a *lines) streamUp(from, end int32, x []float64) {
	index, value, owner := a.Index, a.Value, a.owner
	for p := int(from); p < int(end); p++ {
		*unchecked.At(x, *unchecked.At(index, p)) -= *unchecked.At(value, p) * *unchecked.At(x, *unchecked.At(owner, p))
	}
}

func (a *lines) streamDown(from, end int32, x []float64) {
	index, value, owner := a.Index, a.Value, a.owner
	for p := int(end) - 1; p >= int(from); p-- {
		*unchecked.At(x, *unchecked.At(index, p)) -= *unchecked.At(value, p) * *unchecked.At(x, *unchecked.At(owner, p))
	}
}
