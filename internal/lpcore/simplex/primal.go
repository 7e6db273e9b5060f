package simplex

import (
	"math"

	"github.com/whittle/whittle/mip"
)

const (
	// The Devex framework starts anew when a weight is this many times its true value.
	devexDrift = 9
	// A run of the primal method keeps the dual's edge weights exact for this
	// many pivots, which covers a clean-up. A longer run is not worth the extra solves.
	weightedPivots = 100
)

// primalState is the state of the primal simplex method.
type primalState struct {
	weight    []float64 // Devex, by variable
	reference []bool    // the variables whose entries the weights measure
	// infeasible counts the basic variables beyond a bound. While there are any,
	// the cost is ±1 for those and zero for all others: phase 1.
	infeasible int
	pivots     int
	blocks     []block
}

// primalIterations runs the primal simplex method. Optimal means only that it
// can do no more; the bounds and costs are the true ones again when it ends.
func (s *Solver) primalIterations() mip.Status {
	s.restoreCosts()
	s.dualFeasible = false
	s.primal.pivots = 0
	s.resetDevex()
	s.startPhase()
	s.offerLongEdge()
	status := s.primalLoop()
	s.restoreBounds()
	if status == mip.Infeasible && !s.provesInfeasible(s.nonzeroDuals(), s.duals, 1) {
		status = mip.Optimal
	}
	s.restoreCosts()
	if s.primal.pivots > weightedPivots {
		for position := range s.weight {
			s.weight[position] = 1
		}
	}
	return status
}

func (s *Solver) nonzeroDuals() []int32 {
	s.inverse.Clear()
	for i, y := range s.duals {
		if y != 0 {
			s.inverse.Add(int32(i), y)
		}
	}
	return s.inverse.Index
}

func (s *Solver) primalLoop() mip.Status {
	for s.run.troubles <= maxTroubles {
		entering := s.best.top()
		switch {
		case entering < 0 && s.primal.infeasible == 0:
			return mip.Optimal
		case entering < 0 && s.factor.Updates() == 0:
			return mip.Infeasible
		case entering < 0 || s.factor.Worn(s.refreshOverhead()):
			s.refreshPrimal()
			continue
		}
		if status := s.checkLimits(); status != mip.Unknown {
			return status
		}
		if s.primalIteration(entering) {
			return mip.Optimal
		}
	}
	return mip.NumericalTrouble
}

// primalIteration tries to move entering. It returns true if it found a ray instead.
func (s *Solver) primalIteration(entering int32) (unbounded bool) {
	way := -math.Copysign(1, s.reducedCost[entering])
	s.solveEntering(entering)
	stop := s.chooseLeaving(entering, way, s.minPivot())
	if !isFinite(stop.step) && s.primal.infeasible == 0 {
		if s.provesUnbounded(entering, way) {
			return true
		}
		if s.factor.Updates() == 0 {
			stop = s.chooseLeaving(entering, way, lastResortPivot)
		}
	}
	switch {
	case stop.position != nonbasic:
		s.pivotPrimal(entering, way, stop)
	case isFinite(stop.step):
		s.moveBasics(s.flip(entering))
		s.best.set(entering, 0)
		s.iterations++
		s.followInfeasibilities(nonbasic)
	default:
		s.rejectColumn(entering)
	}
	return false
}

// rejectColumn handles a column that gave neither a sound pivot nor a ray.
func (s *Solver) rejectColumn(entering int32) {
	if s.factor.Updates() > 0 {
		s.refreshPrimal()
		return
	}
	s.noteTrouble()
	s.best.set(entering, 0)
}

func (s *Solver) refreshPrimal() {
	s.factorize()
	s.computeValues()
	if s.primal.infeasible == 0 {
		s.absorbViolations()
	}
	s.startPhase()
}

// absorbViolations shifts bounds to cover slight violations, which would otherwise restart phase 1.
func (s *Solver) absorbViolations() {
	const slight = 1e-5
	for position, x := range s.basicValue {
		if excess := max(s.basicLower[position]-x, x-s.basicUpper[position]); excess > 0 && excess < slight {
			j := s.basic[position]
			s.holdBounds()
			s.lower[j], s.upper[j] = min(s.lower[j], x), max(s.upper[j], x)
			s.loadBasicBounds(int32(position))
		}
	}
}

// violation is -1 for a basic value below its bound, 1 for one above, and otherwise zero.
func (s *Solver) violation(position int32) float64 {
	switch x := s.basicValue[position]; {
	case x < s.basicLower[position]:
		return -1
	case x > s.basicUpper[position]:
		return 1
	}
	return 0
}

// startPhase sets the costs for the phase that the basic values call for, and ranks the variables.
func (s *Solver) startPhase() {
	s.primal.infeasible = 0
	if s.perturbed = !s.isPrimalFeasible(); s.perturbed {
		clear(s.cost)
		for position, j := range s.basic {
			if s.cost[j] = s.violation(int32(position)); s.cost[j] != 0 {
				s.primal.infeasible++
			}
		}
	} else {
		copy(s.cost, s.trueCost)
	}
	s.computeDuals()
	s.best.reset(len(s.cost))
	clear(s.best.merit)
	for j := range s.eachPriced {
		s.best.merit[j] = s.columnMerit(j)
	}
	s.best.abandon()
	s.work += 2 * int64(len(s.cost))
}

func (s *Solver) columnMerit(j int32) float64 {
	if !s.isDualInfeasible(j) {
		return 0
	}
	return s.reducedCost[j] * s.reducedCost[j] / s.primal.weight[j]
}

func (s *Solver) rankPivotRow() {
	for _, j := range s.row.index {
		s.best.set(j, s.columnMerit(j))
	}
	s.work += 3*int64(len(s.row.index)) + int64(len(s.best.items))
}

func (s *Solver) moveBasics(step float64) {
	for _, position := range s.column.Index {
		s.basicValue[position] -= step * s.column.Value[position]
	}
}

// pivotPrimal takes the step that the ratio test chose.
func (s *Solver) pivotPrimal(entering int32, way float64, stop block) {
	position, leaving := stop.position, s.basic[stop.position]
	s.factor.SolveLeaving(position, &s.inverse)
	pivot := s.column.Value[position]
	if !s.pivotsAgree(pivot, s.a.dot(entering, s.inverse.Value)) {
		s.rejectColumn(entering)
		return
	}
	if stop.step < 0 {
		s.shiftBound(leaving, stop.bound, s.basicValue[position])
	}
	step, dualStep := way*max(stop.step, 0), s.reducedCost[entering]/pivot
	s.price(&s.inverse)
	s.stepDuals(dualStep, &s.inverse)
	s.updateDevex(entering, leaving, pivot)
	if s.primal.pivots++; s.primal.pivots <= weightedPivots {
		s.updateWeights(position)
	}
	s.moveBasics(step)
	s.exchange(position, entering, s.value[entering]+step, stop.bound)
	s.reducedCost[leaving] = -dualStep
	s.factor.Update(position, pivot)
	s.iterations++
	s.rankPivotRow()
	s.followInfeasibilities(leaving)
	if s.run.stalls(stop.step <= s.options.Tolerances.Zero) {
		s.perturbBounds()
		if s.primal.infeasible > 0 {
			s.startPhase()
		}
	}
}

// shiftBound moves a bound of j to value, so that j can leave without a step backward.
func (s *Solver) shiftBound(j int32, bound mip.BasisStatus, value float64) {
	if s.lower[j]-value < harmlessResidual/64 && value-s.upper[j] < harmlessResidual/64 {
		return
	}
	s.holdBounds()
	switch {
	case s.lower[j] == s.upper[j]:
		s.lower[j], s.upper[j] = value, value
	case bound == mip.AtLower:
		s.lower[j] = value
	default:
		s.upper[j] = value
	}
}

// followInfeasibilities ranks the variable that left, if any, and in phase 1
// updates the costs of those that a step took across a bound.
func (s *Solver) followInfeasibilities(leaving int32) {
	p := &s.primal
	phaseOne := p.infeasible > 0
	if leaving != nonbasic {
		if phaseOne && s.cost[leaving] != 0 {
			s.shiftCost(leaving, -s.cost[leaving])
			p.infeasible--
		}
		s.best.set(leaving, s.columnMerit(leaving))
	}
	if !phaseOne {
		return
	}
	s.change.Clear()
	for _, position := range s.column.Index {
		j := s.basic[position]
		if cost := s.violation(position); cost != s.cost[j] {
			s.change.Add(position, cost-s.cost[j])
			p.infeasible += int(math.Abs(cost) - math.Abs(s.cost[j]))
			s.cost[j] = cost
		}
	}
	if p.infeasible == 0 {
		s.startPhase()
	} else if len(s.change.Index) > 0 {
		s.factor.SolveTransposed(&s.change)
		s.price(&s.change)
		s.stepDuals(1, &s.change)
		s.rankPivotRow()
	}
}
