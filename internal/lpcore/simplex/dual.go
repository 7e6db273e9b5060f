package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/mip"
)

const (
	// minWeight keeps a weight spoilt by cancellation from dominating the choice.
	minWeight = 1e-4
	// A row is chosen anew if its stored weight was below this share of the true one.
	weightShare = 0.9
	// pivotMismatch between the pivot row and column shows that the factor has drifted.
	pivotMismatch = 1e-7
)

// dualIterations runs the dual simplex method from a dual feasible basis.
// Optimal means only that no row is left to choose.
func (s *Solver) dualIterations() mip.Status {
	s.rankRows()
	for {
		if s.run.troubles > maxTroubles {
			return mip.NumericalTrouble
		}
		if s.objective > s.run.cutoff && s.isCutOff() {
			return mip.ObjectiveLimit
		}
		position := s.best.top()
		if position < 0 {
			return mip.Optimal
		}
		if status := s.checkLimits(); status != mip.Unknown {
			return status
		}
		if s.factor.Worn(s.refreshOverhead()) {
			s.refreshDual()
			continue
		}
		if s.dualIteration(s.confirmLeaving(position)) {
			return mip.Infeasible
		}
	}
}

// dualIteration tries to pivot at position, whose row of B⁻¹ is s.inverse.
// It returns true if that row proves the program infeasible instead.
func (s *Solver) dualIteration(position int32) (infeasible bool) {
	x := s.basicValue[position]
	side, excess := 1.0, x-s.basicUpper[position]
	if excess <= 0 {
		side, excess = -1, s.basicLower[position]-x
	}
	s.priceEither(&s.inverse)
	found := s.chooseEntering(side, excess, s.minPivot())
	if s.ratio.unlimited && !s.held.active {
		if s.provesInfeasible(s.inverse.Index, s.inverse.Value, side) {
			return true
		}
		if found {
			s.priceEither(&s.inverse) // the proof used the row's storage, and the update needs the row
		}
	}
	if !found && s.factor.Updates() == 0 && excess >= slightViolation*s.options.Tolerances.Primal {
		s.priceEither(&s.inverse) // the proof used the row's storage
		found = s.chooseEntering(side, excess, lastResortPivot)
	}
	if !found {
		s.rejectRow(position, excess)
		return false
	}
	entering := s.ratio.entering
	s.solveEntering(entering.variable)
	pivot, rowPivot := s.column.Value[position], side*s.direction[entering.variable]*entering.rate
	if !s.pivotsAgree(pivot, rowPivot) {
		s.rejectRow(position, excess)
		return false
	}
	s.flipBounds()
	s.pivotDual(position, side, rowPivot)
	return false
}

func (s *Solver) solveEntering(j int32) {
	s.column.Clear()
	s.a.addColumn(j, 1, &s.column)
	s.factor.SolveEntering(&s.column)
}

// pivotsAgree compares the pivot as computed by column and by row. A fresh
// factor cannot be bettered, so less is asked of it.
func (s *Solver) pivotsAgree(byColumn, byRow float64) bool {
	const freshMismatch = 1e-3
	mismatch := math.Abs(byColumn-byRow) / math.Abs(byRow)
	return mismatch <= pivotMismatch || s.factor.Updates() == 0 && mismatch <= freshMismatch
}

// rejectRow handles a row that gave neither a sound pivot nor a proof.
func (s *Solver) rejectRow(position int32, excess float64) {
	if s.factor.Updates() > 0 {
		s.refreshDual()
		return
	}
	// The violation is beyond repair and beyond proof. If it is slight, it is round-off.
	if excess < slightViolation*s.options.Tolerances.Primal {
		s.basicLower[position] -= 2 * excess
		s.basicUpper[position] += 2 * excess
	} else {
		s.noteTrouble()
	}
	s.best.set(position, 0)
}

// slightViolation is the multiple of the primal tolerance that is forgiven when no pivot can mend it.
const slightViolation = 4

// refreshDual is refresh that keeps the basis dual feasible.
func (s *Solver) refreshDual() {
	s.factorize()
	s.computeDuals()
	s.forceDualFeasible()
	s.computeValues()
	s.rankRows()
}

// rankRows gives every position its merit.
func (s *Solver) rankRows() {
	s.best.reset(s.m)
	for position, x := range s.basicValue {
		s.best.merit[position] = lanes.Merit(x, s.basicLower[position], s.basicUpper[position], s.weight[position])
	}
	s.best.abandon()
	s.work += 2 * int64(s.m)
}

func (s *Solver) rankRow(position int32) {
	s.best.set(position, lanes.Merit(s.basicValue[position], s.basicLower[position], s.basicUpper[position], s.weight[position]))
}

// confirmLeaving computes the row of B⁻¹ at position and with it the true
// weight. If that shows the choice to be poor, it chooses again.
func (s *Solver) confirmLeaving(position int32) int32 {
	for {
		s.factor.SolveLeaving(position, &s.inverse)
		stored := s.weight[position]
		s.weight[position] = s.inverse.SquaredNorm()
		s.work += int64(len(s.best.items) + len(s.inverse.Index))
		if !(stored < weightShare*s.weight[position]) {
			return position
		}
		s.rankRow(position)
		next := s.best.top()
		if next == position || next < 0 {
			return position
		}
		position = next
	}
}

// flipBounds moves the variables that the ratio test passed to their other bounds.
func (s *Solver) flipBounds() {
	if len(s.ratio.flips) == 0 {
		return
	}
	s.change.Clear()
	for _, point := range s.ratio.flips {
		j := point.variable
		step := s.flip(j)
		s.a.addColumn(j, step, &s.change)
		s.objective += step * s.reducedCost[j]
		s.work += 2 * s.a.length(j)
	}
	s.factor.Solve(&s.change)
	for _, position := range s.change.Index {
		s.basicValue[position] -= s.change.Value[position]
		s.rankRow(position)
	}
	s.work += 2 * int64(len(s.change.Index))
}

// flip moves the boxed nonbasic j to its other bound and returns the change in value.
func (s *Solver) flip(j int32) float64 {
	before := s.value[j]
	if s.status[j] == mip.AtLower {
		s.status[j], s.value[j], s.direction[j] = mip.AtUpper, s.upper[j], -1
	} else {
		s.status[j], s.value[j], s.direction[j] = mip.AtLower, s.lower[j], 1
	}
	return s.value[j] - before
}

// pivotDual takes the step that the ratio test chose.
func (s *Solver) pivotDual(position int32, side, rowPivot float64) {
	entering, leaving := s.ratio.entering.variable, s.basic[position]
	bound, target := mip.AtUpper, s.upper[leaving]
	if side < 0 {
		bound, target = mip.AtLower, s.lower[leaving]
	}
	if s.ratio.entering.slack < -tiny*(1+s.largestCost) {
		// A step backward would undo progress.
		s.shiftCost(entering, -s.reducedCost[entering])
	}
	pivot := s.column.Value[position]
	dualStep, primalStep := s.reducedCost[entering]/rowPivot, (s.basicValue[position]-target)/pivot
	s.objective += s.reducedCost[entering] * primalStep
	if dualStep != 0 {
		s.stepDuals(dualStep, &s.inverse)
	}
	s.stepBasics(position, primalStep)
	s.exchange(position, entering, s.value[entering]+primalStep, bound)
	s.reducedCost[leaving] = -dualStep
	s.rankRow(position)
	s.factor.Update(position, pivot)
	s.iterations++
	s.watchDualStalling(s.ratio.entering.slack)
}

// stepBasics takes step times the entering column from the basic values, and
// updates weights and merits for a pivot at position. With τ = B⁻¹ρ for the
// pivot's row ρ of B⁻¹, and a the entering column over the pivot,
//
//	wᵢ ← wᵢ − 2aᵢτᵢ + aᵢ²‖ρ‖².
func (s *Solver) stepBasics(position int32, step float64) {
	s.factor.SolveInto(&s.edge, &s.inverse)
	pivot := s.column.Value[position]
	change := lanes.RowStep{
		Step: step, Square: s.weight[position] / (pivot * pivot), Cross: -2 / pivot, MinWeight: minWeight,
		Column: s.column.Value, Tau: s.edge.Value, Lower: s.basicLower, Upper: s.basicUpper,
		Value: s.basicValue, Weight: s.weight, Merit: s.best.merit,
	}
	if len(s.column.Index)*fullShare > s.m {
		change.Apply()
		s.best.abandon()
		s.work += int64(s.m)
	} else {
		for _, i := range s.column.Index {
			s.best.set(i, change.ApplyTo(i))
		}
		s.work += 6 * int64(len(s.column.Index))
	}
	s.weight[position] = atLeast(change.Square, minWeight)
}

func atLeast(v, floor float64) float64 {
	if v > floor {
		return v
	}
	return floor
}
