package simplex

import (
	"math"
	"math/bits"

	"github.com/whittle/whittle/mip"
)

// storeBounds records bounds given in the model's units.
func (s *Solver) storeBounds(j int32, lower, upper float64) {
	if s.lower[j] > s.upper[j] {
		s.crossed--
	}
	if lower > upper {
		if lower-upper <= s.options.Tolerances.Primal {
			lower = (lower + upper) / 2
			upper = lower
		} else {
			s.crossed++
		}
	}
	s.lower[j], s.upper[j] = lower/s.scale[j], upper/s.scale[j]
}

// place makes j nonbasic at the wanted bound if that is finite, else at the other, else at zero.
func (s *Solver) place(j int32, want mip.BasisStatus) {
	lower, upper := s.lower[j], s.upper[j]
	if s.status[j] == mip.AtZero {
		s.free--
	}
	switch {
	case isFinite(upper) && (want == mip.AtUpper || !isFinite(lower)):
		s.status[j], s.value[j], s.direction[j] = mip.AtUpper, upper, -1
	case isFinite(lower):
		s.status[j], s.value[j], s.direction[j] = mip.AtLower, lower, 1
	default:
		s.status[j], s.value[j], s.direction[j] = mip.AtZero, 0, 0
		s.free++
	}
	if lower >= upper {
		s.direction[j] = 0
	}
	s.setPriced(j, lower < upper)
}

// placeNear makes j nonbasic at the bound nearer to value.
func (s *Solver) placeNear(j int32, value float64) {
	if s.upper[j]-value < value-s.lower[j] {
		s.place(j, mip.AtUpper)
	} else {
		s.place(j, mip.AtLower)
	}
}

// placeFeasibly puts the nonbasic j at the bound that its reduced cost asks
// for, or if that is about zero at the one nearer to where it was.
func (s *Solver) placeFeasibly(j int32) {
	switch d := s.reducedCost[j]; {
	case math.Abs(d) <= s.dualTolerance(j):
		s.placeNear(j, s.value[j])
	case d > 0:
		s.place(j, mip.AtLower)
	default:
		s.place(j, mip.AtUpper)
	}
}

func (s *Solver) setPriced(j int32, priced bool) {
	if s.priced.has(j) == priced {
		return
	}
	s.priced.toggle(j)
	if int(j) < s.n {
		s.a.setPriced(j, priced)
		s.work += 2 * s.a.length(j)
	}
}

func (s *Solver) makeBasic(j, position int32, value float64) {
	if s.status[j] == mip.AtZero {
		s.free--
	}
	s.status[j], s.position[j], s.basic[position] = mip.Basic, position, j
	s.value[j], s.direction[j], s.reducedCost[j] = 0, 0, 0
	s.basicValue[position] = value
	s.loadBasicBounds(position)
	s.setPriced(j, false)
}

func (s *Solver) loadBasicBounds(position int32) {
	j := s.basic[position]
	tolerance := s.primalTolerance(j)
	s.basicLower[position], s.basicUpper[position] = s.lower[j]-tolerance, s.upper[j]+tolerance
}

// exchange puts the entering variable, with the given value, in the place of
// the one at position, which goes to a bound.
func (s *Solver) exchange(position, entering int32, value float64, bound mip.BasisStatus) {
	leaving := s.basic[position]
	s.position[leaving] = nonbasic
	s.place(leaving, bound)
	s.makeBasic(entering, position, value)
}

// eachPriced yields the priced variables in order.
func (s *Solver) eachPriced(yield func(int32) bool) {
	for w, word := range s.priced {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(w<<6 | bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// valueOf returns the scaled value of any variable.
func (s *Solver) valueOf(j int32) float64 {
	if position := s.position[j]; position != nonbasic {
		return s.basicValue[position]
	}
	return s.value[j]
}

// dualInfeasibility is positive if moving the priced j would lower the objective.
func (s *Solver) dualInfeasibility(j int32) float64 {
	if s.status[j] == mip.AtZero {
		return math.Abs(s.reducedCost[j])
	}
	return -s.direction[j] * s.reducedCost[j]
}

func (s *Solver) isDualInfeasible(j int32) bool {
	excess := s.dualInfeasibility(j)
	return excess > tightestTolerance*s.dualMargin && excess > s.dualTolerance(j)
}

func (s *Solver) isBoxed(j int32) bool { return isFinite(s.upper[j] - s.lower[j]) }

func (s *Solver) isPrimalFeasible() bool {
	for position, x := range s.basicValue {
		if !(x >= s.basicLower[position] && x <= s.basicUpper[position]) {
			return false
		}
	}
	return true
}

func (s *Solver) isDualFeasible() bool {
	s.work += int64(s.n) / 4
	for j := range s.eachPriced {
		if s.isDualInfeasible(j) {
			return false
		}
	}
	return true
}
