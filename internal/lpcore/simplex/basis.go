package simplex

import (
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/undo"
	"github.com/whittle/whittle/mip"
)

// none stands for no position, such as that of a nonbasic variable, or for no variable.
const none = -1

// basis says which variable is basic at each position, and where each of the others rests.
type basis struct {
	lp     *program.Program
	bounds *workingBounds
	effort *effort

	basic []int32 // by position

	// By variable.
	status    []mip.BasisStatus
	position  []int32
	value     []float64 // zero if basic
	direction []float64 // ±1, in which a priced variable can leave its bound; else zero. A free one has that of its last ratio test
	priced    bitset

	free int // the number of variables with the status AtZero

	log        undo.Log[placement]
	markedFree int
}

// placement is what a basis holds of one variable.
type placement struct {
	value, direction float64
	position         int32
	status           mip.BasisStatus
	priced           bool
}

func (b *basis) resize(rows, variables int) {
	b.basic = reuse.Resized(b.basic, rows)
	b.status, b.position = reuse.Resized(b.status, variables), reuse.Resized(b.position, variables)
	b.value, b.direction = resizedPadded(b.value, variables), resizedPadded(b.direction, variables)
	b.priced = reuse.Resized(b.priced, variables/64+1)
}

// place rests j at the wanted bound if that is finite, else at the other bound, else at zero.
func (b *basis) place(j int32, want mip.BasisStatus) {
	b.keep(j)
	lower, upper := b.bounds.lower[j], b.bounds.upper[j]
	if b.status[j] == mip.AtZero {
		b.free--
	}
	switch {
	case isFinite(upper) && (want == mip.AtUpper || !isFinite(lower)):
		b.status[j], b.value[j], b.direction[j] = mip.AtUpper, upper, -1
	case isFinite(lower):
		b.status[j], b.value[j], b.direction[j] = mip.AtLower, lower, 1
	default:
		b.status[j], b.value[j], b.direction[j] = mip.AtZero, 0, 0
		b.free++
	}
	if lower >= upper {
		b.direction[j] = 0
	}
	b.setPriced(j, lower < upper)
}

// nearerBound returns the bound of j that is nearer to value.
func (b *basis) nearerBound(j int32, value float64) mip.BasisStatus {
	if b.bounds.upper[j]-value < value-b.bounds.lower[j] {
		return mip.AtUpper
	}
	return mip.AtLower
}

// leave makes j nonbasic at the wanted bound. The caller must fill its position.
func (b *basis) leave(j int32, want mip.BasisStatus) {
	b.keep(j)
	b.position[j] = none
	b.place(j, want)
}

// enter makes j basic at position.
func (b *basis) enter(j, position int32) {
	b.keep(j)
	if b.status[j] == mip.AtZero {
		b.free--
	}
	b.status[j], b.position[j], b.basic[position] = mip.Basic, position, j
	b.value[j], b.direction[j] = 0, 0
	b.setPriced(j, false)
}

// flip moves the boxed nonbasic j to its other bound and returns the change in value.
func (b *basis) flip(j int32) float64 {
	b.keep(j)
	before := b.value[j]
	if b.status[j] == mip.AtLower {
		b.status[j], b.value[j], b.direction[j] = mip.AtUpper, b.bounds.upper[j], -1
	} else {
		b.status[j], b.value[j], b.direction[j] = mip.AtLower, b.bounds.lower[j], 1
	}
	return b.value[j] - before
}

func (b *basis) setPriced(j int32, priced bool) {
	if b.priced.has(j) == priced {
		return
	}
	b.priced.toggle(j)
	if b.lp.IsColumn(j) {
		b.lp.A.SetPriced(j, priced)
		b.effort.work += 2 * b.lp.A.Length(j)
	}
}

// eachPriced yields the priced variables in order.
func (b *basis) eachPriced(yield func(int32) bool) {
	for w, word := range b.priced {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(w<<6 | bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// movePosition renumbers a position, when rows are removed.
func (b *basis) movePosition(from, to int32) {
	j := b.basic[from]
	b.basic[to], b.position[j] = j, to
}

// moveLogical renumbers a logical, when rows are removed.
func (b *basis) moveLogical(from, to int32) {
	b.status[to], b.position[to] = b.status[from], b.position[from]
	b.value[to], b.direction[to] = b.value[from], b.direction[from]
	if b.position[to] != none {
		b.basic[b.position[to]] = to
	}
	priced := b.priced.has(from)
	b.setPriced(from, false)
	b.setPriced(to, priced)
}

// export returns the statuses as those of columns and rows.
func (b *basis) export() *mip.Basis {
	all, n := slices.Clone(b.status), b.lp.NumCols
	for j := n; j < len(all); j++ {
		all[j] = mirror(all[j])
	}
	return &mip.Basis{Cols: all[:n:n], Rows: all[n:]}
}

// mirror turns the status of a row into that of its logical, and back.
func mirror(status mip.BasisStatus) mip.BasisStatus {
	switch status {
	case mip.AtLower:
		return mip.AtUpper
	case mip.AtUpper:
		return mip.AtLower
	default:
		return status
	}
}

// mark starts the log that rewind goes back through.
func (b *basis) mark() {
	b.log.Mark(len(b.status))
	b.markedFree = b.free
}

// keep must precede any change of j's place.
func (b *basis) keep(j int32) {
	if b.log.Wants(j) {
		b.log.Keep(j, placement{b.value[j], b.direction[j], b.position[j], b.status[j], b.priced.has(j)})
	}
}

// rewind returns to the places at the mark. No row or column may have come or gone since.
func (b *basis) rewind() {
	changed := b.log.Rewind()
	for _, e := range changed {
		j, old := e.At, e.Old
		b.status[j], b.position[j], b.value[j], b.direction[j] = old.status, old.position, old.value, old.direction
		if old.position != none {
			b.basic[old.position] = j
		}
		b.setPriced(j, old.priced)
	}
	b.free = b.markedFree
	b.effort.add(4 * len(changed))
}
