package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/mip"
)

const (
	// A residual up to harmlessResidual is left alone. One beyond
	// alarmingResidual casts doubt on an updated factor.
	harmlessResidual = 1e-10
	alarmingResidual = 1e-6
	// strictestThreshold bounds the pivot threshold, which trouble raises.
	strictestThreshold = 0.9
)

// factorize factorises the basis, first swapping logicals in for dependent columns.
func (s *Solver) factorize() {
	s.saved.protect(s)
	s.factor.Threshold = s.run.threshold
	dependent, uncovered := s.factor.Factorize(&s.a.cols, s.m, s.basic)
	if s.factor.Stopped {
		// The part that was factorised leaves a sound iterate, and the next Solve returns to the whole.
		if s.run.nextPoll = 0; s.unfactored == nil {
			s.unfactored = s.statuses()
		}
	}
	// A logical that comes in may be one that goes out elsewhere, so all go out first.
	for _, position := range dependent {
		j := s.basic[position]
		s.position[j] = nonbasic
		s.placeNear(j, s.basicValue[position])
	}
	for k, position := range dependent {
		s.makeBasic(int32(s.n)+uncovered[k], position, 0)
		s.weight[position] = 1
	}
	if len(dependent) > 0 {
		s.valuesKnown, s.dualsKnown, s.dualFeasible = false, false, false
		s.noteTrouble()
	}
	s.factored = true
}

// noteTrouble counts a numerical mishap and makes later factorisations more careful.
func (s *Solver) noteTrouble() {
	s.run.troubles++
	s.run.threshold = min(2*max(s.run.threshold, lu.DefaultThreshold), strictestThreshold)
}

// refresh computes the factor, the duals and the values anew.
func (s *Solver) refresh() {
	s.factorize()
	s.computeDuals()
	s.computeValues()
}

// refreshOverhead estimates the work of refresh beside the factorisation.
func (s *Solver) refreshOverhead() int64 { return int64(len(s.a.rows.Index) + 4*s.n + 16*s.m) }

// computeDuals solves Bᵀy = c_B and prices the variables.
func (s *Solver) computeDuals() {
	y := &s.scratch
	y.Clear()
	for position, j := range s.basic {
		if s.cost[j] != 0 {
			y.Add(int32(position), s.cost[j])
		}
	}
	s.factor.SolveTransposed(y)
	copy(s.duals, y.Value)
	copy(s.reducedCost, s.cost)
	s.work += s.a.addPricedRows(s.reducedCost, -1, y)
	lanes.AddScaled(s.reducedCost[s.n:], -1, y.Value)
	s.work += int64(s.n/4 + 2*s.m)
	s.dualsKnown, s.run.residuals.measured = true, false
}

// computeValues solves for the basic values.
func (s *Solver) computeValues() {
	clear(s.basicValue)
	s.primalResidual()
	s.absorbResidual()
	s.objective = s.objectiveFor(s.cost)
	s.valuesKnown = true
}

// primalResidual sets s.residual to [A I]x and returns its largest magnitude,
// inflated in rows whose scale would turn a harmless one into a violation.
func (s *Solver) primalResidual() float64 {
	copy(s.residual, s.value[s.n:])
	size, weighted := 0.0, 0.0
	for j, x := range s.value[:s.n] {
		if x != 0 {
			size += s.addToResidual(int32(j), x)
		}
	}
	for position, j := range s.basic {
		if x := s.basicValue[position]; int(j) >= s.n {
			s.residual[int(j)-s.n] += x
		} else if x != 0 {
			size += s.addToResidual(j, x)
		}
	}
	largest := 0.0
	for i, r := range s.residual {
		largest = greater(largest, math.Abs(r)*greater(s.scale[s.n+i]*harmlessResidual/s.options.Tolerances.Primal, 1))
		weighted += math.Abs(r * s.duals[i])
	}
	s.run.residuals = residuals{weighted: weighted, size: size}
	s.work += int64(s.n/2 + 2*s.m)
	return largest
}

// addToResidual adds x times column j, and returns that term's share of residuals.size.
func (s *Solver) addToResidual(j int32, x float64) float64 {
	rows, values := s.a.cols.Column(j)
	addScaled(s.residual, x, rows, values)
	s.work += int64(len(rows))
	return math.Abs(x) * float64(len(rows)+1)
}

// absorbResidual changes the basic values so that s.residual would vanish.
func (s *Solver) absorbResidual() {
	v := &s.scratch
	v.Clear()
	for i, r := range s.residual {
		if r != 0 {
			v.Add(int32(i), r)
		}
	}
	s.factor.Solve(v)
	for _, position := range v.Index {
		s.basicValue[position] -= v.Value[position]
	}
}

// dualResidual returns the largest reduced cost of a basic variable.
func (s *Solver) dualResidual() float64 {
	largest := 0.0
	for _, j := range s.basic {
		largest = greater(largest, math.Abs(s.cost[j]-s.a.dot(j, s.duals)))
		s.work += s.a.length(j)
	}
	return largest
}

// polish checks the updated values and duals against the matrix and mends them.
// It reports whether they were right as they stood.
func (s *Solver) polish() bool {
	primal, r := s.primalResidual(), &s.run.residuals
	r.dual = s.dualResidual()
	switch dual := r.dual / (1 + s.largestCost/1024); {
	case primal <= harmlessResidual && dual <= harmlessResidual:
		r.measured, r.iterations = true, s.iterations
		return true
	case s.factor.Updates() > 0 && !(primal <= alarmingResidual && dual <= alarmingResidual):
		s.refresh()
		s.primalResidual()
	case dual > harmlessResidual:
		s.computeDuals()
	}
	s.absorbResidual()
	return false
}

// objectiveFor returns costᵀx.
func (s *Solver) objectiveFor(cost []float64) float64 {
	sum := lanes.Dot(cost, s.value)
	for position, j := range s.basic {
		sum += cost[j] * s.basicValue[position]
	}
	s.work += int64(s.n/4 + s.m)
	return sum
}

// prepare brings the factor, the duals and the values up to date with the caller's changes.
func (s *Solver) prepare() {
	if !s.factored {
		s.factorize()
	}
	if !s.dualsKnown {
		s.computeDuals()
	}
	if len(s.moved) > 0 {
		s.followBounds()
	}
	if !s.valuesKnown {
		s.computeValues()
	}
}

// followBounds moves the nonbasic variables whose bounds changed, and the basic values with them.
func (s *Solver) followBounds() {
	s.change.Clear()
	for _, j := range s.moved {
		if s.status[j] == mip.Basic {
			s.loadBasicBounds(s.position[j])
			continue
		}
		if !s.priced.has(j) {
			s.reducedCost[j] = s.cost[j] - s.a.dot(j, s.duals)
		}
		before := s.value[j]
		s.placeFeasibly(j)
		s.dualFeasible = s.dualFeasible && !s.isDualInfeasible(j)
		if step := s.value[j] - before; step != 0 && s.valuesKnown {
			s.a.addColumn(j, step, &s.change)
			s.objective += step * s.reducedCost[j]
		}
		s.work += 2 * s.a.length(j)
	}
	s.moved = s.moved[:0]
	s.factor.Solve(&s.change)
	for _, position := range s.change.Index {
		s.basicValue[position] -= s.change.Value[position]
	}
}
