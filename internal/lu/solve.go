package lu

import (
	"math/bits"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/unchecked"
)

const (
	// sparseShare is the expected density of a result up to which marking slots
	// costs less than visiting them all.
	sparseShare = 0.1
	// densityMemory is the weight of the past in a vector's expected density.
	densityMemory = 0.9
)

// Solve replaces v, by row, with B⁻¹v, by position.
func (f *Factor) Solve(v *Vector) { f.solve(v, v, false, nil) }

// SolveInto is Solve that leaves v as it is and puts the result in out.
func (f *Factor) SolveInto(out, v *Vector) { f.solve(out, v, false, nil) }

// SolveTransposed replaces v, by position, with B⁻ᵀv, by row.
func (f *Factor) SolveTransposed(v *Vector) { f.solve(v, v, true, nil) }

// SolveEntering is Solve for the column that the next Update brings in.
func (f *Factor) SolveEntering(v *Vector) { f.solve(v, v, false, &f.spike) }

// SolveLeaving sets v to the row of B⁻¹ at the position that the next Update replaces.
func (f *Factor) SolveLeaving(position int32, v *Vector) {
	v.Clear()
	v.Add(position, 1)
	f.solve(v, v, true, &f.eta)
}

// solve runs forward through one triangle and backward through the other. What
// lies between the two goes to halfway, unless that is nil.
func (f *Factor) solve(out, v *Vector, transposed bool, halfway *packed) {
	if len(v.Index) == 0 {
		out.Clear()
		return
	}
	first, second, inSlot, outSlot, outInverse := &f.lower, &f.upper, f.rowSlot, f.positionSlot, f.positionInverse
	if transposed {
		first, second, inSlot, outSlot, outInverse = second, first, outSlot, inSlot, f.lower.inverse
	}
	slots := len(first.inverse)
	x, marks := f.x, f.marks[:slots/64+1]
	for _, i := range v.Index {
		slot := inSlot[i]
		*unchecked.At(x, slot) = *unchecked.At(v.Value, i) * *unchecked.At(first.inverse, slot)
	}
	work, limit := len(v.Index), sparseShare*float64(f.rows)
	if float64(len(v.Index)) <= limit && out.expected <= limit {
		for _, i := range v.Index {
			marks[inSlot[i]>>6] |= 1 << (inSlot[i] & 63)
		}
		work += first.forwardSparse(x, marks)
		halfway.collectSparse(x[:slots], marks)
		out.Clear()
		work += second.backwardSparse(x, marks, out)
	} else {
		start := int32(0)
		if len(v.Index) == 1 {
			start = first.skipUnits(inSlot[v.Index[0]], f.units, x)
		}
		work += first.forwardDense(start, x)
		halfway.collectDense(x[:slots])
		work += second.backwardDense(x) + f.rows
		out.Index = lanes.Gather(out.Index, out.Value, x, outSlot, outInverse, tiny)
		clear(x[:lanes.Padded(slots)])
	}
	f.Work += int64(work)
	out.expected = densityMemory*out.expected + (1-densityMemory)*float64(len(out.Index))
}

// packed is a sparse vector by slot. A nil one collects nothing.
type packed struct {
	slots  []int32
	values []float64
}

func (p *packed) reserve(n int) {
	p.slots, p.values = reuse.Resized(p.slots, n)[:0], reuse.Resized(p.values, n)[:0]
}

func (p *packed) collectDense(x []float64) {
	if p == nil {
		return
	}
	p.slots = lanes.Nonzeros(p.slots, x, tiny)
	p.values = p.values[:len(p.slots)]
	for k, slot := range p.slots {
		p.values[k] = *unchecked.At(x, slot)
	}
}

func (p *packed) collectSparse(x []float64, marks []uint64) {
	if p == nil {
		return
	}
	slots, values, count := p.slots[:len(x)], p.values[:len(x)], 0
	for w, word := range marks {
		for ; word != 0; word &= word - 1 {
			slot := w<<6 | bits.TrailingZeros64(word)
			slots[count], values[count] = int32(slot), x[slot]
			if v := x[slot]; v*v > tiny*tiny {
				count++
			}
		}
	}
	p.slots, p.values = slots[:count], values[:count]
}
