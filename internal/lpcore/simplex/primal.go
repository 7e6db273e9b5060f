package simplex

import "github.com/whittle/whittle/mip"

// A run of the primal method keeps the dual's edge weights exact for this many
// pivots, which covers a clean-up. A longer run is not worth the extra solves.
const weightedPivots = 100

// primalMethod is the primal simplex method, with Devex pricing.
type primalMethod struct {
	it            *iterate
	row           *pivotRow
	perturbation  *perturbation
	infeasibility *infeasibilityProof
	unboundedness *unboundednessProof
	budget        *budget

	pricing devexPricing
	ratio   primalRatioTest
	// violated counts the basic variables beyond a bound. While there are any, the
	// method is in phase 1: their costs are ±1, and all other costs are zero.
	violated int
	pivots   int // in this run
}

// run runs the primal simplex method. It offers the variable longEdge first, unless that is none.
// Optimal means only that it can do no more. The bounds and costs are the true ones again when it ends.
func (p *primalMethod) run(longEdge int32) mip.Status {
	it := p.it
	it.restoreCosts()
	it.costs.feasible, p.pivots = false, 0
	p.pricing.resetWeights()
	p.startPhase()
	if longEdge != none {
		p.pricing.offer(longEdge)
	}
	status := p.optimize()
	it.restoreBounds()
	if status == mip.Infeasible {
		verdict := p.infeasibility.tryDuals(it.costs.dual)
		if verdict != proved {
			status = mip.Optimal
		}
	}
	it.restoreCosts()
	if p.pivots > weightedPivots {
		it.weights.resetAll()
	}
	return status
}

func (p *primalMethod) optimize() mip.Status {
	factor := &p.it.factor
	for !factor.hasTooManyTroubles() {
		variable := p.pricing.chooseColumn()
		switch {
		case variable == none && p.phase() == phaseTwo:
			return mip.Optimal
		case variable == none && factor.isFresh():
			return mip.Infeasible
		case variable == none || factor.isWorn():
			p.refactorize()
			continue
		}
		status := p.budget.check()
		if status != mip.Unknown {
			return status
		}
		result := p.iteration(variable)
		if result == provedUnbounded {
			return mip.Optimal // the caller checks feasibility for the true bounds before it says Unbounded
		}
	}
	return mip.NumericalTrouble
}

// iteration takes the steps that follow the choice of a column.
func (p *primalMethod) iteration(variable int32) outcome {
	factor := &p.it.factor

	entering := newEnteringColumn(factor, variable, p.it.costs.reduced[variable]) // FTRAN
	stop, result := p.ratioTest(entering)
	switch result {
	case provedUnbounded:
		return provedUnbounded
	case noSoundPivot:
		return p.rejectColumn(variable)
	case flipped:
		return p.flipBound(entering)
	}

	inverseRow := factor.btran(stop.position)
	rowPivot := p.it.lp.A.Dot(variable, inverseRow.Value)
	if !factor.pivotsAgree(entering.column.Value[stop.position], rowPivot) {
		return p.rejectColumn(variable)
	}
	p.row.pricePacked(inverseRow)

	p.update(entering, stop)
	if p.perturbation.isStalled() {
		p.perturbBounds()
	}
	return pivoted
}

// ratioTest chooses where the entering variable stops. If nothing stops it,
// the test tries to prove unboundedness, and failing that, smaller pivots.
func (p *primalMethod) ratioTest(entering enteringColumn) (block, outcome) {
	stop := p.ratio.run(entering, p.phase(), p.it.factor.minPivot())
	if !isFinite(stop.step) && p.phase() == phaseTwo {
		verdict := p.unboundedness.try(entering)
		if verdict == proved {
			return stop, provedUnbounded
		}
		if p.it.factor.isFresh() {
			stop = p.ratio.run(entering, phaseTwo, lastResortPivot)
		}
	}
	switch {
	case stop.position != none:
		return stop, pivotFound
	case isFinite(stop.step):
		return stop, flipped
	default:
		return stop, noSoundPivot
	}
}

// update takes the step: it updates the duals, the weights, the values, the basis and its factor.
func (p *primalMethod) update(entering enteringColumn, stop block) {
	it, position, j := p.it, stop.position, entering.variable
	leaving := it.basis.basic[position]
	if stop.step < 0 {
		p.shiftBound(leaving, stop.bound, it.values.value[position])
	}
	primalStep := entering.direction * max(stop.step, 0)
	dualStep := it.costs.reduced[j] / entering.column.Value[position]

	it.costs.update(dualStep, &it.factor.inverseRow, p.row)
	p.pricing.updateWeights(position, j, entering.column, p.row)
	p.pivots++
	if p.pivots <= weightedPivots {
		it.weights.update(position)
	}
	it.values.update(primalStep, entering.column)
	it.pivot(position, j, stop.bound, primalStep, dualStep)
	p.pricing.recomputeRow(p.row)
	p.updatePhaseOneCosts(leaving, entering.column)
	p.perturbation.countPivot(stop.step)
}

// flipBound moves the entering variable to its other bound. The basis stays.
func (p *primalMethod) flipBound(entering enteringColumn) outcome {
	step := p.it.basis.flip(entering.variable)
	p.it.values.update(step, entering.column)
	p.pricing.skip(entering.variable)
	p.it.effort.iterations++
	p.updatePhaseOneCosts(none, entering.column)
	return flipped
}

// shiftBound moves a bound of j to value, so that j can leave without a step backward.
func (p *primalMethod) shiftBound(j int32, bound mip.BasisStatus, value float64) {
	const negligible = harmlessResidual / 64
	bounds := &p.it.bounds
	switch lower, upper := bounds.lower[j], bounds.upper[j]; {
	case lower-value < negligible && value-upper < negligible:
	case lower == upper:
		bounds.set(j, value, value)
	case bound == mip.AtLower:
		bounds.set(j, value, upper)
	default:
		bounds.set(j, lower, value)
	}
}

func (p *primalMethod) perturbBounds() {
	p.perturbation.perturbBasicBounds()
	if p.phase() == phaseOne {
		p.startPhase()
	}
}

// rejectColumn handles a column that gave neither a sound pivot nor a ray.
func (p *primalMethod) rejectColumn(variable int32) outcome {
	if p.it.factor.isFresh() {
		p.it.factor.noteTrouble()
		p.pricing.skip(variable)
	} else {
		p.refactorize()
	}
	return noSoundPivot
}

// refactorize computes the factor, the values and the duals anew.
func (p *primalMethod) refactorize() {
	p.it.factorize()
	p.it.recomputeValues()
	if p.phase() == phaseTwo {
		p.coverSlightViolations()
	}
	p.startPhase()
}
