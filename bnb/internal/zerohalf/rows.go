package zerohalf

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/hashing"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/safe"
)

const (
	// These keep every sum of rows and bounds exact in a float64.
	maxCoefficient = 1e5
	maxBound       = 1e7
	maxSide        = 1e12
	// roundOff is the relative error by which a scaled coefficient may miss an integer.
	roundOff = 1e-14
	// sideMargin widens a side before it is rounded down, as much as a solution may violate it.
	sideMargin = 1e-6
	// maxPeelRounds limits dropLoneColumns; later rounds find little.
	maxPeelRounds = 4
)

// row is one side of a row of the problem, as integral[line]·x ≤ rhs.
type row struct {
	line       int32
	rhs, slack float64
	// oddSide is the parity of rhs once the columns are measured from their bounds.
	oddSide bool
}

// placeColumns finds the bound nearest to the point for each integer column.
func (s *Separator) placeColumns() {
	s.columns = reuse.Resized(s.columns, len(s.x))
	for j, v := range s.x {
		lower, upper := math.Ceil(s.problem.ColLower[j]-sideMargin), math.Floor(s.problem.ColUpper[j]+sideMargin)
		c := column{bound: math.Inf(-1), distance: math.Inf(1)}
		if math.Abs(lower) <= maxBound {
			c.bound, c.distance = lower, v-lower
		}
		if math.Abs(upper) <= maxBound && upper-v < c.distance {
			c.bound, c.distance, c.fromUpper = upper, upper-v, true
		}
		s.columns[j] = c
	}
	s.work += int64(len(s.x))
}

// gatherRows collects the sides that are integral, once scaled, and nearly tight.
func (s *Separator) gatherRows() {
	s.integral.Reset()
	s.odd.Reset()
	s.rows = s.rows[:0]
	clear(s.seen)
	for i := range s.problem.Rows.Lines() {
		index, value := s.problem.Rows.Line(i)
		s.work += int64(len(index))
		if slices.ContainsFunc(index, func(j int32) bool { return !s.problem.Integer[j] }) {
			continue
		}
		activity, scale := s.problem.Rows.Dot(i, s.x), integralScale(value)
		if scale == 0 {
			continue
		}
		for _, side := range [2]struct{ sign, at float64 }{{1, s.problem.RowUpper[i]}, {-1, s.problem.RowLower[i]}} {
			rhs := side.sign * side.at * scale
			rhs = math.Floor(rhs + sideMargin*max(scale, 1) + roundOff*math.Abs(rhs))
			if slack := rhs - side.sign*scale*activity; slack < maxSlack && math.Abs(rhs) <= maxSide {
				s.addSide(index, value, side.sign*scale, row{rhs: rhs, slack: max(slack, 0)})
			}
		}
	}
}

// integralScale returns the least factor that makes all the values integral and not too large, or 0.
func integralScale(values []float64) float64 {
	largest, unit := 0.0, 0.0
	for _, v := range values {
		a := math.Abs(v)
		largest = max(largest, a)
		// Euclid's algorithm, down to remainders too small to give a usable scale.
		for a != unit && a > largest/(10*maxCoefficient) {
			unit, a = a, math.Abs(unit-a*math.Round(unit/a))
		}
	}
	if largest == 0 || largest > unit*maxCoefficient {
		return 0
	}
	units := math.Round(largest / unit)
	scale := units / largest
	for _, v := range values {
		a := v * scale
		if math.Abs(a-math.Round(a)) > roundOff*math.Abs(a) {
			return 0
		}
		// Integers have no round-off: two large ones may only be close to a simple ratio.
		var miss safe.Sum
		miss.AddProduct(v, units)
		miss.AddProduct(-math.Round(a), largest)
		if miss.Value() != 0 && v == math.Floor(v) && largest == math.Floor(largest) {
			return 0
		}
	}
	return scale
}

// addSide stores r. Of rows that are alike modulo 2, it keeps the one with least slack.
func (s *Separator) addSide(index []int32, value []float64, scale float64, r row) {
	s.work += 2 * int64(len(index))
	r.line, r.oddSide = int32(s.integral.Lines()), isOdd(r.rhs)
	hash := uint64(0)
	for p, j := range index {
		a, c := math.Round(scale*value[p]), &s.columns[j]
		s.integral.Push(j, a)
		if !isOdd(a) {
			continue
		}
		if !math.IsInf(c.bound, 0) && isOdd(c.bound) {
			r.oddSide = !r.oddSide
		}
		if c.distance > negligible {
			s.odd.Push(j, 1)
			hash += hashing.Mix(0, uint64(j)) << 1
		}
	}
	s.integral.EndLine()
	s.odd.EndLine()
	if r.oddSide {
		hash++
	}
	switch twin, ok := s.seen[hash]; {
	case hash == 0: // All even: it can change no sum.
	case !ok || s.odd.Len(int(r.line)) == 0: // A row with only its side odd is a cut of its own.
		s.seen[hash] = int32(len(s.rows))
		s.rows = append(s.rows, r)
	case r.slack < s.rows[twin].slack:
		s.rows[twin] = r
	}
}

func (s *Separator) oddColumns(r row) []int32 {
	index, _ := s.odd.Line(int(r.line))
	s.work += int64(len(index))
	return index
}

// dropLoneColumns charges each column that is odd in one row only to that row's
// slack, since no sum can cancel it, and drops the rows that then have too much.
func (s *Separator) dropLoneColumns() {
	for _, r := range s.rows {
		s.countUses(r, 1)
	}
	for round, before := 0, -1; round < maxPeelRounds && before != len(s.rows); round++ {
		before = len(s.rows)
		s.rows = slices.DeleteFunc(s.rows, func(r row) bool {
			if s.slackWithLoneColumns(r) < maxSlack {
				return false
			}
			s.countUses(r, -1)
			return true
		})
	}
}

func (s *Separator) countUses(r row, change int32) {
	for _, j := range s.oddColumns(r) {
		s.columns[j].uses += change
	}
}

func (s *Separator) slackWithLoneColumns(r row) float64 {
	slack := r.slack
	for _, j := range s.oddColumns(r) {
		if s.columns[j].uses == 1 {
			slack += s.columns[j].distance
		}
	}
	return slack
}
