package simplex

import (
	"slices"

	"github.com/whittle/whittle/mip"
)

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

// ColStatus returns the place of column j in the basis.
func (s *Solver) ColStatus(j int) mip.BasisStatus { return s.status[j] }

// RowStatus returns the place of row i in the basis.
func (s *Solver) RowStatus(i int) mip.BasisStatus { return mirror(s.status[s.n+i]) }

// Basis returns a copy of the basis.
func (s *Solver) Basis() *mip.Basis {
	s.prepare()
	return s.statuses()
}

func (s *Solver) statuses() *mip.Basis {
	all := slices.Clone(s.status)
	for j := s.n; j < len(all); j++ {
		all[j] = mirror(all[j])
	}
	return &mip.Basis{Cols: all[:s.n:s.n], Rows: all[s.n:]}
}

// SetBasis starts the next Solve from b, which has the right lengths. Variables
// that stay basic keep their positions and, as estimates, their weights.
func (s *Solver) SetBasis(b *mip.Basis) {
	arriving := s.row.index[:0]
	s.unfactored = nil
	for j := range int32(len(s.status)) {
		var want mip.BasisStatus
		if int(j) < s.n {
			want = b.Cols[j]
		} else {
			want = mirror(b.Rows[int(j)-s.n])
		}
		switch want {
		case s.status[j]:
		case mip.Basic:
			arriving = append(arriving, j)
		default:
			s.position[j] = nonbasic
			s.place(j, want)
		}
	}
	s.started, s.valuesKnown, s.dualFeasible = true, false, false
	s.outputs.forget()
	s.work += int64(len(s.status))
	vacant := 0
	for position, j := range s.basic {
		if s.position[j] == nonbasic {
			if vacant++; vacant <= len(arriving) {
				s.makeBasic(arriving[vacant-1], int32(position), 0)
				s.weight[position] = 1
			}
		}
	}
	if vacant != len(arriving) {
		s.squareBasis(arriving[min(vacant, len(arriving)):])
	}
	// Bounds that changed before this call must not move variables off the places asked for.
	for _, j := range s.moved {
		if s.status[j] == mip.Basic {
			s.loadBasicBounds(s.position[j])
		} else {
			s.place(j, s.status[j])
		}
	}
	s.moved = s.moved[:0]
	s.dualsKnown = false
	if vacant > 0 || len(arriving) > 0 {
		s.invalidateBasis()
	}
	if s.perturbed {
		copy(s.cost, s.trueCost)
		s.perturbed = false
	}
}

// squareBasis mends a basis with vacant positions or extra variables: it keeps
// an independent set of them and fills up with logicals.
func (s *Solver) squareBasis(extra []int32) {
	wanted := slices.Clone(extra)
	for _, j := range s.basic {
		if s.position[j] != nonbasic {
			wanted = append(wanted, j)
		}
	}
	s.saved.protect(s)
	dependent, uncovered := s.factor.Factorize(&s.a.cols, s.m, wanted)
	for _, k := range dependent {
		s.position[wanted[k]] = nonbasic
		s.placeNear(wanted[k], 0)
		wanted[k] = nonbasic
	}
	wanted = slices.DeleteFunc(wanted, func(j int32) bool { return j == nonbasic })
	for _, i := range uncovered {
		wanted = append(wanted, int32(s.n)+i)
	}
	for position, j := range wanted {
		s.makeBasic(j, int32(position), 0)
		s.weight[position] = 1
	}
}

func (s *Solver) invalidateBasis() {
	s.factored, s.valuesKnown, s.dualsKnown, s.dualFeasible = false, false, false, false
}
