package simplex

import (
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/mip"
)

// iterate is a basic solution. It holds one of each maintained quantity, and its
// methods are the changes that must reach several of them.
type iterate struct {
	lp         *program.Program
	tolerances *tolerances
	effort     *effort

	bounds  workingBounds
	basis   basis
	factor  basisFactor
	values  primalValues
	costs   reducedCosts
	weights edgeWeights

	objective float64 // for the working costs; the primal method does not update it
	residuals residuals

	warm       bool       // a basis was solved for or given
	pending    []int32    // variables whose bounds have changed since the last prepare
	unfactored *mip.Basis // the basis whose factorisation was interrupted, or nil

	// Buffers of setBasis, repairBasis and renumber.
	arriving, candidates, formerPosition []int32
	formerStatus                         []mip.BasisStatus
}

// init connects the quantities and makes all logicals basic. Long factorisations end early once stop says so.
func (it *iterate) init(lp *program.Program, t *tolerances, e *effort, stop func() bool) {
	it.lp, it.tolerances, it.effort = lp, t, e
	it.bounds = workingBounds{lp: lp}
	it.basis = basis{lp: lp, bounds: &it.bounds, effort: e}
	it.factor = newBasisFactor(lp, stop)
	it.values = primalValues{lp: lp, bounds: &it.bounds, tolerances: t, basis: &it.basis, factor: &it.factor, effort: e}
	it.costs = reducedCosts{lp: lp, tolerances: t, basis: &it.basis, factor: &it.factor, effort: e}
	it.weights = edgeWeights{factor: &it.factor}
	it.resize()
	for j := range int32(lp.NumCols) {
		it.basis.leave(j, it.basis.nearerBound(j, 0))
	}
	for i := range lp.NumRows {
		it.startLogical(i, 0)
	}
	it.costs.loadTrueCosts()
}

// resize fits every quantity to the program's size.
func (it *iterate) resize() {
	rows, variables := it.lp.NumRows, it.lp.NumVariables()
	it.bounds.reset()
	it.basis.resize(rows, variables)
	it.factor.resize(rows)
	it.values.resize(rows)
	it.costs.resize(rows, variables)
	it.weights.resize(rows)
	it.unfactored = nil
}

// startLogical makes the logical of the new row i basic at position i.
func (it *iterate) startLogical(i int, value float64) {
	j := it.lp.Logical(i)
	it.basis.status[j], it.costs.cost[j], it.costs.dual[i] = mip.Basic, 0, 0
	it.makeBasic(j, int32(i), value)
	it.weights.reset(int32(i))
}

func (it *iterate) makeBasic(j, position int32, value float64) {
	it.basis.enter(j, position)
	it.costs.reduced[j], it.values.value[position] = 0, value
	it.values.loadBounds(position)
}

// exchange puts the entering variable, with the given value, at position. The variable that was there goes to bound.
func (it *iterate) exchange(position, entering int32, value float64, bound mip.BasisStatus) {
	it.basis.leave(it.basis.basic[position], bound)
	it.makeBasic(entering, position, value)
}

// pivot ends an iteration of either method: it changes the basis and updates the factor.
func (it *iterate) pivot(position, entering int32, bound mip.BasisStatus, primalStep, dualStep float64) {
	leaving := it.basis.basic[position]
	it.basis.leave(leaving, bound)
	it.makeBasic(entering, position, it.basis.value[entering]+primalStep)
	it.costs.reduced[leaving] = -dualStep
	it.factor.update(position)
	it.effort.iterations++
}

// factorize factorises the basis, and replaces dependent columns with logicals.
func (it *iterate) factorize() {
	dependent, uncovered := it.factor.recompute(it.basis.basic)
	if it.factor.lu.Stopped && it.unfactored == nil {
		// The part that was factorised gives a sound iterate. The next Solve returns to the whole basis.
		it.unfactored = it.basis.export()
	}
	// A logical that comes in may be one that goes out elsewhere, so all go out first.
	for _, position := range dependent {
		j := it.basis.basic[position]
		it.basis.leave(j, it.basis.nearerBound(j, it.values.value[position]))
	}
	for k, position := range dependent {
		it.makeBasic(it.lp.Logical(int(uncovered[k])), position, 0)
		it.weights.reset(position)
	}
	if len(dependent) > 0 {
		it.invalidateSolution()
		it.factor.noteTrouble()
	}
}

func (it *iterate) invalidateSolution() {
	it.values.current = false
	it.costs.invalidate()
}

func (it *iterate) invalidateAll() {
	it.factor.current = false
	it.invalidateSolution()
}

func (it *iterate) recomputeDuals() {
	it.costs.recompute()
	it.residuals.valid = false
}

func (it *iterate) recomputeValues() {
	it.values.recompute()
	it.residuals.valid = false
	it.recomputeObjective()
}

func (it *iterate) recomputeObjective() { it.objective = it.values.objective(it.costs.cost) }

// trueObjective returns the objective for the program's costs.
func (it *iterate) trueObjective() float64 { return it.values.objective(it.lp.Cost) }

// prepare brings the factor, the duals and the values up to date with the program.
func (it *iterate) prepare() {
	if !it.factor.current {
		it.factorize()
	}
	if !it.costs.current {
		it.recomputeDuals()
	}
	if len(it.pending) > 0 {
		it.applyPendingBounds()
	}
	if !it.values.current {
		it.recomputeValues()
	}
}

// applyPendingBounds moves the nonbasic variables whose bounds changed, and the basic values with them.
func (it *iterate) applyPendingBounds() {
	basis, costs, change := &it.basis, &it.costs, &it.factor.change
	change.Clear()
	for _, j := range it.pending {
		if basis.status[j] == mip.Basic {
			it.values.loadBounds(basis.position[j])
			continue
		}
		if !basis.priced.has(j) {
			costs.recomputeOne(j)
		}
		before := basis.value[j]
		basis.place(j, costs.preferredBound(j))
		costs.feasible = costs.feasible && !costs.isInfeasible(j)
		if step := basis.value[j] - before; step != 0 && it.values.current {
			it.lp.A.AddColumn(j, step, change)
			it.objective += step * costs.reduced[j]
		}
		it.effort.work += 2 * it.lp.A.Length(j)
	}
	it.pending = it.pending[:0]
	it.values.absorb(change)
}

// applyAllBounds follows a change of all bounds. It places the nonbasic variables by their reduced costs.
func (it *iterate) applyAllBounds() {
	for j := range int32(it.lp.NumVariables()) {
		it.pending = append(it.pending, j)
	}
	it.values.current = false
	it.prepare()
}

// reloadBounds reads the bounds of j again, and keeps its status if it can.
func (it *iterate) reloadBounds(j int32) {
	if status := it.basis.status[j]; status == mip.Basic {
		it.values.loadBounds(it.basis.position[j])
	} else {
		it.basis.place(j, status)
	}
}

// shiftCost changes the working cost of the nonbasic j.
func (it *iterate) shiftCost(j int32, by float64) {
	it.costs.shift(j, by)
	it.objective += by * it.basis.value[j]
}

// restoreCosts removes the perturbations and shifts of the costs.
func (it *iterate) restoreCosts() {
	if it.costs.perturbed {
		it.costs.loadTrueCosts()
		it.costs.feasible = false
		it.recomputeDuals()
		it.recomputeObjective()
	}
}

// restoreBounds removes the perturbations and shifts of the bounds.
func (it *iterate) restoreBounds() {
	if !it.bounds.modified {
		return
	}
	it.bounds.reset()
	for j := range int32(it.lp.NumVariables()) {
		it.reloadBounds(j)
	}
	it.recomputeValues()
}
