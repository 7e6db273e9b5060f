package simplex

import "github.com/whittle/whittle/mip"

// slightViolation is the multiple of the primal tolerance that is forgiven when no pivot can mend it.
const slightViolation = 4

// maxChoices caps the rows that one iteration weighs. Where all weights are guesses, it would weigh every infeasible row.
const maxChoices = 100

// outcome is how an iteration, or its ratio test, ended.
type outcome uint8

const (
	pivotFound       outcome = iota // of a ratio test: the iteration goes on
	pivoted                         // the basis changed
	flipped                         // the entering variable went to its other bound
	noSoundPivot                    // there was neither a trustworthy pivot nor a proof
	provedInfeasible                // the row gave a dual ray
	provedUnbounded                 // the column gave a primal ray
)

// dualMethod is the dual simplex method, with steepest edge and bound flipping
// (Koberstein, "The dual simplex method, techniques for a fast and stable implementation", 2005).
type dualMethod struct {
	it           *iterate
	row          *pivotRow
	perturbation *perturbation
	proof        *infeasibilityProof
	budget       *budget

	pricing    dualPricing
	ratio      dualRatioTest
	cutoff     cutoffTest
	cycling    cyclingGuard
	inPhaseOne bool
}

// leavingRow is a basic variable that violates a bound.
type leavingRow struct {
	position  int32
	direction float64 // 1 if the variable is above its upper bound, -1 if below its lower
	violation float64
}

// optimize iterates from a dual feasible basis. Optimal means only that no row is left to choose.
func (d *dualMethod) optimize() mip.Status {
	d.pricing.recompute()
	for !d.it.factor.hasTooManyTroubles() {
		if d.cutoff.isDue(d.it.objective) {
			status := d.checkCutoff()
			if status != mip.Unknown {
				return status
			}
		}
		position := d.pricing.chooseRow()
		if position == none {
			return mip.Optimal
		}
		status := d.budget.check()
		if status != mip.Unknown {
			return status
		}
		if d.it.factor.isWorn() {
			d.refactorize()
			continue
		}
		result := d.iteration(position)
		if result == provedInfeasible {
			return mip.Infeasible
		}
	}
	return mip.NumericalTrouble
}

// iteration takes the steps that follow the choice of a row.
func (d *dualMethod) iteration(position int32) outcome {
	factor := &d.it.factor

	leaving := d.btran(position)
	d.row.price(&factor.inverseRow)
	result := d.ratioTest(leaving)
	if result == provedInfeasible {
		return provedInfeasible
	}
	if result == noSoundPivot {
		return d.rejectRow(leaving)
	}

	entering := d.ratio.entering
	column := factor.ftran(entering.variable)
	rowPivot := leaving.direction * d.it.basis.direction[entering.variable] * entering.rate
	if !factor.pivotsAgree(column.Value[leaving.position], rowPivot) {
		return d.rejectRow(leaving)
	}

	d.flipBounds(d.ratio.flips)
	d.update(leaving, entering, rowPivot)
	if d.perturbation.isStalled() {
		d.perturbation.perturbPricedCosts()
	}
	return pivoted
}

// btran computes the row of B⁻¹ at position. That row gives the true edge weight,
// and if the weight shows the choice to be poor, btran moves on to a better row.
func (d *dualMethod) btran(position int32) leavingRow {
	for choices := 1; ; choices++ {
		inverseRow := d.it.factor.btran(position)
		best := d.pricing.reconsider(position, inverseRow)
		if best == position || choices == maxChoices {
			break
		}
		position = best
	}
	values := &d.it.values
	x := values.value[position]
	excess := x - values.upper[position]
	if excess <= 0 {
		return leavingRow{position, -1, values.lower[position] - x}
	}
	return leavingRow{position, 1, excess}
}

// ratioTest chooses the entering variable and the bound flips. If nothing limits
// the dual step it tries to prove infeasibility, and failing that, smaller pivots.
func (d *dualMethod) ratioTest(leaving leavingRow) outcome {
	factor := &d.it.factor
	result := d.ratio.run(d.row, leaving, factor.minPivot())
	if d.ratio.unlimited && !d.it.bounds.modified {
		verdict := d.proof.try(factor.inverseRow.Index, factor.inverseRow.Value, leaving.direction)
		if verdict == proved {
			return provedInfeasible
		}
		if result == pivotFound {
			d.row.price(&factor.inverseRow) // the proof has used the row's storage, and the update needs the row
		}
	}
	if result == noSoundPivot && factor.isFresh() && leaving.violation >= slightViolation*d.it.tolerances.Primal {
		d.row.price(&factor.inverseRow)
		result = d.ratio.run(d.row, leaving, lastResortPivot)
	}
	return result
}

// flipBounds moves the variables that the ratio test passed to their other bounds.
func (d *dualMethod) flipBounds(flips []breakpoint) {
	if len(flips) == 0 {
		return
	}
	it, change := d.it, &d.it.factor.change
	change.Clear()
	for _, point := range flips {
		j := point.variable
		step := it.basis.flip(j)
		it.lp.A.AddColumn(j, step, change)
		it.objective += step * it.costs.reduced[j]
		it.effort.work += 2 * it.lp.A.Length(j)
	}
	it.values.absorb(change)
	for _, position := range change.Index {
		d.pricing.recomputeOne(position)
	}
	it.effort.add(2 * len(change.Index))
}

// update takes the step: it updates the objective, the duals, the values and weights, the basis and its factor.
func (d *dualMethod) update(leaving leavingRow, entering breakpoint, rowPivot float64) {
	it, position, j := d.it, leaving.position, entering.variable
	bound, target := mip.AtUpper, it.bounds.toward(it.basis.basic[position], leaving.direction)
	if leaving.direction < 0 {
		bound = mip.AtLower
	}
	if entering.slack < -tiny*(1+it.lp.LargestCost) {
		it.shiftCost(j, -it.costs.reduced[j]) // a step backward would undo progress
	}
	dualStep := it.costs.reduced[j] / rowPivot
	primalStep := (it.values.value[position] - target) / it.factor.column.Value[position]

	it.objective += it.costs.reduced[j] * primalStep
	if dualStep != 0 {
		it.costs.update(dualStep, &it.factor.inverseRow, d.row)
	}
	d.pricing.update(position, primalStep, &it.factor.column)
	it.pivot(position, j, bound, primalStep, dualStep)
	d.pricing.recomputeOne(position)
	d.perturbation.countPivot(entering.slack)
}

// rejectRow handles a row that gave neither a sound pivot nor a proof.
func (d *dualMethod) rejectRow(leaving leavingRow) outcome {
	switch {
	case !d.it.factor.isFresh():
		d.refactorize()
	case leaving.violation < slightViolation*d.it.tolerances.Primal:
		d.it.values.widenTolerance(leaving.position, 2*leaving.violation) // it is round-off
		d.pricing.skip(leaving.position)
	default:
		d.it.factor.noteTrouble()
		d.pricing.skip(leaving.position)
	}
	return noSoundPivot
}

// refactorize computes the factor, the duals and the values anew, and keeps the basis dual feasible.
func (d *dualMethod) refactorize() {
	d.it.factorize()
	d.it.recomputeDuals()
	d.forceDualFeasible()
	d.pricing.recompute()
}
