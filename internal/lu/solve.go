package lu

import "math/bits"

const (
	// sparseShare is the expected density of a result up to which marking slots
	// costs less than visiting them all.
	sparseShare = 0.2
	// densityMemory is the weight of the past in a vector's expected density.
	densityMemory = 0.9
)

// Solve replaces v, by row, with B⁻¹v, by position.
func (f *Factor) Solve(v *Vector) { f.solve(v, false, nil) }

// SolveTransposed replaces v, by position, with B⁻ᵀv, by row.
func (f *Factor) SolveTransposed(v *Vector) { f.solve(v, true, nil) }

// SolveEntering is Solve for the column that the next Update brings in.
func (f *Factor) SolveEntering(v *Vector) { f.solve(v, false, &f.spike) }

// SolveLeaving sets v to the row of B⁻¹ at the position that the next Update replaces.
func (f *Factor) SolveLeaving(position int32, v *Vector) {
	v.Clear()
	v.Add(position, 1)
	f.solve(v, true, &f.eta)
}

// solve runs forward through one triangle and backward through the other. What lies
// between the two goes to halfway, unless that is nil.
func (f *Factor) solve(v *Vector, transposed bool, halfway *packed) {
	if len(v.Index) == 0 {
		return
	}
	first, second, in, out := &f.lower, &f.upper, f.rowSlot, f.positionSlot
	if transposed {
		first, second, in, out = second, first, out, in
	}
	slots := len(first.inverse)
	x, marks := f.x[:slots], f.marks[:slots/64+1]
	work := len(v.Index)
	if v.density > sparseShare || float64(len(v.Index)) > sparseShare*float64(f.rows) {
		for _, i := range v.Index {
			x[in[i]] = v.Value[i] * first.inverse[in[i]]
		}
		work += first.forwardDense(x)
		if halfway != nil {
			halfway.collectDense(x)
		}
		work += second.backwardDense(x) + f.rows
		second.deliver(x, out, v)
	} else {
		for _, i := range v.Index {
			slot := in[i]
			x[slot], v.Value[i] = v.Value[i]*first.inverse[slot], 0
			marks[slot>>6] |= 1 << (slot & 63)
		}
		work += first.forwardSparse(x, marks)
		if halfway != nil {
			halfway.collectSparse(x, marks)
		}
		work += second.backwardSparse(x, marks, v)
	}
	f.Work += int64(work)
	v.density = densityMemory*v.density + (1-densityMemory)*float64(len(v.Index))/float64(f.rows)
}

// packed is a sparse vector by slot.
type packed struct {
	slots  []int32
	values []float64
}

func (p *packed) reserve(n int) { p.slots, p.values = resize(p.slots, n)[:0], resize(p.values, n)[:0] }

func (p *packed) collectDense(x []float64) {
	slots, values, count := p.slots[:len(x)], p.values[:len(x)], 0
	for slot, v := range x {
		slots[count], values[count] = int32(slot), v
		if v*v > tiny*tiny {
			count++
		}
	}
	p.slots, p.values = slots[:count], values[:count]
}

func (p *packed) collectSparse(x []float64, marks []uint64) {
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
