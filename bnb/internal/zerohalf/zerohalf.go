// Package zerohalf separates {0,½}-cuts (Caprara and Fischetti, 1996).
//
// Take rows a·x ≤ b with integer coefficients over integer columns, and bounds,
// whose sum has even coefficients and an odd side. Half the sum, with its side
// rounded down, is valid, and is violated by (1 - total slack)/2. Such sums are
// sought by Gaussian elimination modulo 2. Odd-cycle and blossom inequalities are of this kind.
package zerohalf

import (
	"math"

	"github.com/whittle/whittle/internal/hashing"
	"github.com/whittle/whittle/internal/sparse"
)

const (
	// maxSlack is the most slack a sum may have: its cut is then violated by 0.02.
	maxSlack = 0.96
	// negligible is the slack that counts as none.
	negligible = 1e-6
)

// Problem is a system of rows that holds wherever the cuts are to hold.
type Problem struct {
	// Rows has one line for each row.
	Rows               *sparse.Matrix
	RowLower, RowUpper []float64
	Integer            []bool
	ColLower, ColUpper []float64
}

// Emit receives the cut value·x ≤ rhs, whose numbers are all integral. It may
// change the slices, which are reused after it returns. An empty cut proves
// that the problem has no integer point.
type Emit func(index []int32, value []float64, rhs float64)

// Separator holds the buffers of the separation. The zero Separator is ready,
// and one can serve any series of problems, one at a time.
type Separator struct {
	problem Problem
	x       []float64
	emit    Emit
	work    int64

	columns []column
	// integral holds the nearly tight rows in integers, odd their odd columns
	// that are off their bounds, and rows the rest of what is known of them.
	integral, odd sparse.Matrix
	rows          []row
	system        system

	// seen holds hashes: of rows while they are gathered, and then of cuts.
	seen  map[uint64]int32
	index []int32
	value []float64
}

type column struct {
	// bound is the bound nearest to the point, and distance the slack of that bound.
	bound, distance float64
	fromUpper       bool
	// uses counts the rows in which the column is odd, and bit is its place in the system.
	uses, bit int32
	// sum is the column's coefficient in the cut being built, and inSum says if it is listed.
	sum   float64
	inSum bool
}

// Separate calls emit with distinct cuts that x violates, and returns the work
// it spent, at about one unit for each nonzero or word of bits touched. It reads
// the rows once, and then stops at workLimit.
func (s *Separator) Separate(problem Problem, x []float64, workLimit int64, emit Emit) (work int64) {
	s.problem, s.x, s.emit, s.work = problem, x, emit, 0
	if s.seen == nil {
		s.seen = map[uint64]int32{}
	}
	s.placeColumns()
	s.gatherRows()
	s.dropLoneColumns()
	s.buildSystem()
	clear(s.seen)
	s.eliminate(workLimit)
	return s.work
}

// emitSum builds and emits the cut from the rows in line k of the system.
func (s *Separator) emitSum(k int) {
	s.index, s.value = s.index[:0], s.value[:0]
	rhs := 0.0
	for bit := range setBits(s.system.origins(k)) {
		r := &s.rows[bit]
		rhs += r.rhs
		s.addRow(int(r.line))
	}
	listed, hash := s.index, uint64(0)
	s.index = s.index[:0]
	for _, j := range listed {
		c := &s.columns[j]
		a := c.sum
		c.sum, c.inSum = 0, false
		if isOdd(a) {
			sign := -1.0
			if c.fromUpper {
				sign = 1
			}
			a, rhs = a+sign, rhs+sign*c.bound
		}
		if a != 0 {
			s.index, s.value = append(s.index, j), append(s.value, a/2)
			hash += hashing.Mix(0, hashing.Mix(0, uint64(j))+math.Float64bits(a))
		}
	}
	rhs = math.Floor(rhs / 2)
	hash += hashing.Mix(0, math.Float64bits(rhs))
	// An odd column with no bound has made the side infinite, which fails this test.
	violated := sparse.Dot(s.index, s.value, s.x)-rhs > (1-maxSlack)/4
	if _, repeated := s.seen[hash]; violated && !repeated {
		s.seen[hash] = 0
		s.emit(s.index, s.value, rhs)
	}
}

func (s *Separator) addRow(line int) {
	index, value := s.integral.Line(line)
	s.work += 2 * int64(len(index))
	for p, j := range index {
		c := &s.columns[j]
		if c.sum += value[p]; !c.inSum {
			c.inSum = true
			s.index = append(s.index, j)
		}
	}
}

func isOdd(integral float64) bool { return int64(integral)&1 != 0 }
