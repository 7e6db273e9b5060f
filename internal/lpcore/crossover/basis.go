package crossover

import (
	"math"
	"slices"
)

const (
	// A column joins the first basis only on a pivot this large; a push can bring it in later.
	startPivot = 1e-5
	// The factors are renewed if a pivot differs by this share between its row and its column.
	pivotDrift = 1e-7
)

// startBasis takes as many variables from inside their bounds as are
// independent, and fills up with logicals.
func (s *state) startBasis() {
	for j := range int32(s.n + s.m) {
		if s.inside(j) {
			s.basic = append(s.basic, j)
		}
	}
	s.factor.MinPivot = startPivot
	dependent, uncovered := s.factor.Factorize(&s.columns, s.m, s.basic)
	s.factor.MinPivot = 0
	if s.factor.Stopped {
		return
	}
	if len(s.basic) == s.m {
		s.adopt(dependent, uncovered)
		return
	}
	for _, position := range dependent {
		s.basic[position] = nonbasic
	}
	s.basic = slices.DeleteFunc(s.basic, func(j int32) bool { return j == nonbasic })
	for _, i := range uncovered {
		s.basic = append(s.basic, int32(s.n)+i)
	}
	s.factorize()
}

func (s *state) factorize() { s.adopt(s.factor.Factorize(&s.columns, s.m, s.basic)) }

// adopt follows a factorisation that put logicals in the places of dependent columns.
func (s *state) adopt(dependent, uncovered []int32) {
	for k, position := range dependent {
		s.position[s.basic[position]] = nonbasic
		s.basic[position] = int32(s.n) + uncovered[k]
	}
	for position, j := range s.basic {
		s.position[j] = int32(position)
	}
}

// ftran sets s.column for variable j.
func (s *state) ftran(j int32) {
	s.column.Clear()
	if int(j) >= s.n {
		s.column.Add(j-int32(s.n), 1)
	} else {
		rows, values := s.columns.Column(j)
		for p, i := range rows {
			s.column.Add(i, values[p])
		}
	}
	s.factor.SolveEntering(&s.column)
	s.Work += 3 * int64(len(s.column.Index))
}

// pivotFromRow computes entry j of the pivot row from s.inverse.
func (s *state) pivotFromRow(j int32) float64 {
	if int(j) >= s.n {
		return s.inverse.Value[int(j)-s.n]
	}
	rows, values := s.columns.Column(j)
	sum := 0.0
	for p, i := range rows {
		sum += values[p] * s.inverse.Value[i]
	}
	return sum
}

// exchange brings j in at position, with s.column and s.inverse solved for them.
func (s *state) exchange(position, j int32) {
	pivot := s.column.Value[position]
	s.position[s.basic[position]] = nonbasic
	s.basic[position], s.position[j] = j, position
	s.Pivots++
	if math.Abs(pivot-s.pivotFromRow(j)) >= pivotDrift*math.Abs(pivot) || s.factor.Worn(int64(s.m)) {
		s.factorize()
		return
	}
	s.factor.Update(position, pivot)
}
