package presolve

import (
	"math"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

// maxParityWords caps the table of bits, at 8 MB.
const maxParityWords = 1 << 20

// An equation of integers also holds modulo 2, where its even terms vanish. That pays if one of
// those is a general integer, as in x + y + z = 1 + 2s. Gaussian elimination on the remainders of such
// equations may leave one with no column, which must be even; with one binary, which is fixed; or
// with two, which are equal or opposite. Every integer point survives. The undo is substitute's.
func parityRule() rule {
	return rule{
		name: "parity", summary: "solves equations modulo 2, to fix or merge binaries",
		sweep: solveParities, class: exhaustive, needsIntegers: true,
	}
}

// parityRow says that the columns of its set bits, and the constant at bit 0, add up to an even number.
type parityRow struct {
	bits []uint64
	row  int32 // the equation that it began as
}

func (r parityRow) has(bit int) bool { return r.bits[bit/64]>>(bit%64)&1 == 1 }

// paritySystem is the equations modulo 2.
type paritySystem struct {
	*problem
	equations []parityRow
	// columns has the column of each bit but the first. The general integers come first, so that they are eliminated first.
	columns []int32
}

func solveParities(p *problem) {
	var rows []int32
	for i := range p.numRows() {
		if p.isEquation(i) && !p.endsAfter(1) && p.statesParity(i) {
			rows = append(rows, i)
		}
	}
	s := paritySystem{problem: p}
	if !slices.ContainsFunc(rows, p.rowChanged) || !s.load(rows) {
		return
	}
	s.eliminate()
	for _, r := range s.equations {
		if p.status == Reduced && !p.interrupted() {
			s.conclude(r)
		}
	}
}

// statesParity says whether equation i is of exact integers, with an odd entry and an even one.
func (p *problem) statesParity(i int32) bool {
	isInteger := func(v float64) bool { return v == math.Trunc(v) && math.Abs(v) < safe.MaxInteger }
	odd := 0
	for _, e := range p.rows[i] {
		if p.spend(1); !p.integer[e.index] || !isInteger(e.value) {
			return false
		}
		odd += int(int64(e.value) & 1)
	}
	return odd > 0 && odd < len(p.rows[i]) && isInteger(p.rowLower[i]) && !p.rounded[i]
}

// load says whether the table is small enough.
func (s *paritySystem) load(rows []int32) bool {
	bitOf := make([]int32, s.numCols())
	s.columns = []int32{none}
	for _, binaries := range [...]bool{false, true} {
		for _, i := range rows {
			for _, e := range s.rows[i] {
				if j := e.index; int64(e.value)&1 == 1 && bitOf[j] == 0 && s.isBinary(j) == binaries {
					bitOf[j], s.columns = int32(len(s.columns)), append(s.columns, j)
				}
			}
		}
	}
	words := (len(s.columns) + 63) / 64
	if s.spend(words * len(rows) / 4); words*len(rows) > maxParityWords || s.spent() {
		return false
	}
	table := make([]uint64, words*len(rows))
	for k, i := range rows {
		r := parityRow{table[k*words : (k+1)*words], i}
		r.bits[0] = uint64(int64(s.rowLower[i]) & 1) //nolint:gosec // It is 0 or 1.
		for _, e := range s.rows[i] {
			if bit := bitOf[e.index]; int64(e.value)&1 == 1 {
				r.bits[bit/64] |= 1 << (bit % 64)
			}
		}
		s.equations = append(s.equations, r)
	}
	return true
}

// eliminate clears each equation's first column from all others. The equations hold wherever it stops.
func (s *paritySystem) eliminate() {
	for k, pivot := range s.equations {
		first := pivot.firstColumns(1)
		if len(first) == 0 || s.spent() {
			continue
		}
		s.spend(len(s.equations) / 4)
		for l, other := range s.equations {
			if l != k && other.has(first[0]) {
				s.spend(len(other.bits) / 4)
				for w, word := range pivot.bits {
					other.bits[w] ^= word
				}
			}
		}
	}
}

// firstColumns returns up to n of the bits that stand for columns.
func (r parityRow) firstColumns(n int) (found []int) {
	for w, word := range r.bits {
		for ; word != 0 && len(found) < n; word &= word - 1 {
			if bit := 64*w + bits.TrailingZeros64(word); bit > 0 {
				found = append(found, bit)
			}
		}
	}
	return found
}

func (s *paritySystem) conclude(r parityRow) {
	var cols []int32
	for _, bit := range r.firstColumns(3) {
		cols = append(cols, s.columns[bit])
	}
	constant := float64(r.bits[0] & 1)
	s.because(r.row, none)
	switch {
	case len(cols) == 0 && constant == 1:
		s.infeasible()
	case slices.ContainsFunc(cols, func(j int32) bool { return s.colGone[j] || !s.isBinary(j) }):
	case len(cols) == 1:
		s.tightenLower(cols[0], constant)
		s.tightenUpper(cols[0], constant)
	case len(cols) == 2:
		s.applyEquivalence(cols[0], 1-2*constant, cols[1], constant)
	}
}
