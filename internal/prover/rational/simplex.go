// Package rational finishes a linear program in exact arithmetic, from a basis that floating point has found.
// That basis is mostly right as it is, so each pivot simply factorises again.
package rational

import (
	"context"
	"math/big"
	"slices"

	"github.com/whittle/whittle/mip"
)

// After blandAfter pivots in a row without a step, the entering variable is the first that can, which rules out cycling.
const blandAfter = 20

// Entry is a nonzero of a sparse vector.
type Entry struct {
	Index int32
	Value *big.Rat
}

// Program is to minimise cᵀx with x and Ax within bounds. Its variables are the columns and then the rows' activities.
type Program struct {
	Columns [][]Entry
	// Cost has an entry for each column, nil for 0. Lower and Upper have one for each variable, nil for none, and must not cross.
	Cost, Lower, Upper []*big.Rat
}

// Answer is the truth about a program. In its vectors nil stands for 0.
type Answer struct {
	// Status is Optimal, Infeasible or Unbounded.
	Status mip.Status
	// Values has the columns of an optimum.
	Values []*big.Rat
	// Duals has a multiplier for each row, positive for its lower side. They prove the optimum, or that there is no point.
	Duals []*big.Rat
}

// simplex is the primal method. While a basic variable is outside its bounds, the objective is to bring that one back.
type simplex struct {
	*Program
	status []mip.BasisStatus
	basic  []int32
	factor *factor
	value  []*big.Rat
	// mending is the variable that is being brought back, if it is still outside.
	mending int32
	stalls  int
}

// Solve starts from a basis with as many basic variables as rows. If that is infeasible, it begins with
// the variable suspect. The only error is the context's.
func Solve(ctx context.Context, p *Program, basis *mip.Basis, suspect int32) (*Answer, error) {
	s := &simplex{Program: p, status: slices.Concat(basis.Cols, basis.Rows), mending: suspect}
	for j, status := range s.status {
		if status == mip.Basic {
			s.basic = append(s.basic, int32(j))
		}
	}
	for {
		if err := s.factorize(ctx); err != nil {
			return nil, err
		}
		answer := s.iterate(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if answer != nil {
			return answer, nil
		}
	}
}

// column returns that of variable j in [A −I].
func (s *simplex) column(j int32) []Entry {
	if n := int32(len(s.Columns)); j >= n {
		return []Entry{{j - n, big.NewRat(-1, 1)}}
	}
	return s.Columns[j]
}

// factorize puts activities in the place of dependent columns.
func (s *simplex) factorize(ctx context.Context) (err error) {
	columns := make([][]Entry, len(s.basic))
	for position, j := range s.basic {
		columns[position] = s.column(j)
	}
	if s.factor, err = factorize(ctx, columns); err != nil || len(s.factor.pivots) == len(s.basic) {
		return err
	}
	covered, independent := make([]bool, len(s.basic)), make([]int32, 0, len(s.basic))
	for _, p := range s.factor.pivots {
		covered[p.row], independent = true, append(independent, s.basic[p.position])
	}
	for _, j := range s.basic {
		s.status[j] = mip.AtLower
	}
	for i := range covered {
		if !covered[i] {
			independent = append(independent, int32(len(s.Columns)+i))
		}
	}
	s.basic = independent
	for _, j := range s.basic {
		s.status[j] = mip.Basic
	}
	return s.factorize(ctx)
}

// iterate returns the answer, or makes one pivot and returns nil.
func (s *simplex) iterate(ctx context.Context) *Answer {
	s.computeValues(ctx)
	cost, feasible := s.objective()
	basicCost := make([]*big.Rat, len(s.basic))
	for position, j := range s.basic {
		basicCost[position] = cost[j]
	}
	duals := s.factor.solveTransposed(ctx, basicCost)
	entering, direction := s.price(ctx, cost, duals)
	switch {
	case entering < 0 && feasible:
		return &Answer{mip.Optimal, s.value[:len(s.Columns)], duals}
	case entering < 0:
		return &Answer{Status: mip.Infeasible, Duals: duals}
	}
	bounded := s.move(ctx, entering, direction)
	if !bounded {
		return &Answer{Status: mip.Unbounded}
	}
	return nil
}

func (s *simplex) computeValues(ctx context.Context) {
	s.value = make([]*big.Rat, len(s.status))
	rest := make([]*big.Rat, len(s.basic))
	for j, status := range s.status {
		switch {
		case status == mip.Basic:
			continue
		case s.Upper[j] != nil && (status == mip.AtUpper || s.Lower[j] == nil):
			s.status[j], s.value[j] = mip.AtUpper, s.Upper[j]
		case s.Lower[j] != nil:
			s.status[j], s.value[j] = mip.AtLower, s.Lower[j]
		default:
			s.status[j] = mip.AtZero
		}
		if s.value[j] != nil && s.value[j].Sign() != 0 {
			for _, entry := range s.column(int32(j)) {
				rest[entry.Index] = minusProduct(rest[entry.Index], entry.Value, s.value[j])
			}
		}
	}
	for position, value := range s.factor.solve(ctx, rest) {
		s.value[s.basic[position]] = value
	}
}

func orZero(v *big.Rat) *big.Rat {
	if v == nil {
		return new(big.Rat)
	}
	return v
}

// violation is -1 for a variable below its bounds, 1 for one above, and otherwise 0.
func (s *simplex) violation(j int32) int {
	switch value := orZero(s.value[j]); {
	case s.Lower[j] != nil && value.Cmp(s.Lower[j]) < 0:
		return -1
	case s.Upper[j] != nil && value.Cmp(s.Upper[j]) > 0:
		return 1
	}
	return 0
}

// objective returns a cost for each variable, and whether those are the program's own.
func (s *simplex) objective() (cost []*big.Rat, feasible bool) {
	cost = make([]*big.Rat, len(s.status))
	if s.mending < 0 || s.violation(s.mending) == 0 {
		position := slices.IndexFunc(s.basic, func(j int32) bool { return s.violation(j) != 0 })
		if position < 0 {
			copy(cost, s.Cost)
			return cost, true
		}
		s.mending = s.basic[position]
	}
	cost[s.mending] = big.NewRat(int64(s.violation(s.mending)), 1)
	return cost, false
}

// price returns a variable whose move lowers the objective, with the sign of that move, or -1.
func (s *simplex) price(ctx context.Context, cost, duals []*big.Rat) (entering int32, direction int) {
	entering, steepest := -1, new(big.Rat)
	for j := int32(0); int(j) < len(s.status) && ctx.Err() == nil; j++ {
		status := s.status[j]
		if status == mip.Basic || s.Lower[j] != nil && s.Upper[j] != nil && s.Lower[j].Cmp(s.Upper[j]) == 0 {
			continue
		}
		reduced := cost[j]
		for _, entry := range s.column(j) {
			reduced = minusProduct(reduced, entry.Value, duals[entry.Index])
		}
		if reduced == nil || status == mip.AtLower && reduced.Sign() > 0 || status == mip.AtUpper && reduced.Sign() < 0 {
			continue
		}
		if s.stalls >= blandAfter {
			return j, -reduced.Sign()
		}
		if size := new(big.Rat).Abs(reduced); size.Cmp(steepest) > 0 {
			entering, direction, steepest = j, -reduced.Sign(), size
		}
	}
	return entering, direction
}

// move takes the entering variable as far as keeps the others from passing a bound, and reports whether any stops it.
func (s *simplex) move(ctx context.Context, entering int32, direction int) (bounded bool) {
	column, sign := make([]*big.Rat, len(s.basic)), big.NewRat(int64(direction), 1)
	for _, entry := range s.column(entering) {
		column[entry.Index] = minusProduct(nil, entry.Value, sign)
	}
	var shortest *big.Rat
	leaving, rest := int32(-1), mip.AtLower
	consider := func(j int32, rate *big.Rat) {
		step, at := s.stepToBound(j, rate)
		if step != nil && (shortest == nil || step.Cmp(shortest) < 0 || step.Cmp(shortest) == 0 && j < leaving) {
			shortest, leaving, rest = step, j, at
		}
	}
	consider(entering, sign)
	for position, rate := range s.factor.solve(ctx, column) {
		if rate != nil {
			consider(s.basic[position], rate)
		}
	}
	if shortest == nil {
		return false
	}
	if s.stalls++; shortest.Sign() > 0 {
		s.stalls = 0
	}
	if leaving != entering {
		s.basic[slices.Index(s.basic, leaving)], s.status[entering] = entering, mip.Basic
	}
	s.status[leaving] = rest
	return true
}

// stepToBound returns the step at which a variable that moves at a rate meets a bound, or nil. One that is outside stops where it comes back.
func (s *simplex) stepToBound(j int32, rate *big.Rat) (*big.Rat, mip.BasisStatus) {
	violation := s.violation(j)
	bound, at := s.Lower[j], mip.AtLower
	if violation > 0 || violation == 0 && rate.Sign() > 0 {
		bound, at = s.Upper[j], mip.AtUpper
	}
	if bound == nil || violation == rate.Sign() {
		return nil, at
	}
	step := new(big.Rat).Sub(bound, orZero(s.value[j]))
	return step.Quo(step, rate), at
}
