package lu

import (
	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/internal/unchecked"
)

// longLength is the length from which a dense solve treats a line by itself and
// skips it if it can. Shorter ones cost less to run through, zero or not, than
// the mispredicted branches around them would.
const longLength = 12

// lines is the strict triangle of a factor, one line for each slot. A solve
// subtracts each line, times the solution at its slot, from the other slots.
type lines struct {
	sparse.Matrix
	owner  []int32    // for each entry, its line
	long   []longLine // ascending
	chunks lanes.Chunks
}

type longLine struct {
	slot, from, end int32
	chunks          lanes.Span
}

// index lists the owners.
func (a *lines) index() {
	owner := reuse.Resized(a.owner, len(a.Index)+1)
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
	a.chunks.Truncate(0)
	for k, end := range a.Start[1:] {
		if from := a.Start[k]; end-from >= longLength {
			a.long = append(a.long, longLine{int32(k), from, end, a.chunks.Add(a.Index[from:end], a.Value[from:end], len(a.Start))})
		}
	}
}

// setOwner makes a short line, as of the factorisation, take its factor from the given slot.
func (a *lines) setOwner(k, owner int32) {
	if from, end := a.Start[k], a.Start[k+1]; end-from < longLength {
		for p := from; p < end; p++ {
			a.owner[p] = owner
		}
	}
}

// subtractLong takes factor times a line from x and returns the work done.
func (a *lines) subtractLong(line *longLine, factor float64, x []float64) int {
	if line.chunks.Len() > 0 {
		a.chunks.AddTo(x, -factor, line.chunks)
		return line.chunks.Len()*lanes.ChunkWork + slotWork
	}
	a.subtract(line.from, line.end, factor, x)
	return int(line.end-line.from) + slotWork
}

// transpose stores the square and indexed matrix from the other way in a.
func (a *lines) transpose(from *lines) {
	n, size := from.Lines(), len(from.Index)
	// The starts are offset by one while they serve as fill cursors.
	start := reuse.Resized(a.Start, n+2)
	clear(start)
	index, value, owner := reuse.Resized(a.Index, size), reuse.Resized(a.Value, size), reuse.Resized(a.owner, size)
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

// dot returns the product of a line with x, and the work done.
func (a *lines) dot(line *longLine, x []float64) (sum float64, work int) {
	if line.chunks.Len() > 0 {
		return a.chunks.Dot(x, line.chunks), line.chunks.Len()*lanes.ChunkWork + slotWork
	}
	index, value := a.Index[line.from:line.end], a.Value[line.from:line.end]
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
	return s0 + s1 + s2 + s3, int(line.end-line.from) + slotWork
}

// sweepUp applies the lines as of the factorisation in ascending order from
// first, but for those whose inverse is zero, and returns the work done.
func (a *lines) sweepUp(first int32, x, inverse []float64) int {
	done, work := a.Start[first], 0
	for n := range a.long {
		line := &a.long[n]
		if line.slot < first {
			continue
		}
		a.streamUp(done, line.from, x)
		work += int(line.from - done)
		if v := x[line.slot]; !negligible(v) && inverse[line.slot] != 0 {
			work += a.subtractLong(line, v, x)
		}
		done = line.end
	}
	a.streamUp(done, int32(len(a.owner)), x)
	return work + len(a.owner) - int(done)
}

// sweepDown is sweepUp in descending order, over all lines.
func (a *lines) sweepDown(x, inverse []float64) int {
	done, work := int32(len(a.owner)), 0
	for n := len(a.long) - 1; n >= 0; n-- {
		line := &a.long[n]
		a.streamDown(line.end, done, x)
		work += int(done - line.end)
		if v := x[line.slot]; !negligible(v * inverse[line.slot]) {
			work += a.subtractLong(line, v, x)
		}
		done = line.from
	}
	a.streamDown(0, done, x)
	return work + int(done)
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
