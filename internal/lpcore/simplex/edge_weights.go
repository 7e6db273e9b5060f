package simplex

import (
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
)

// minWeight keeps a weight spoilt by cancellation from dominating the choice of a row.
const minWeight = 1e-4

// edgeWeights holds the dual steepest-edge weights: the squared norm of each row of B⁻¹
// (Forrest and Goldfarb, "Steepest-edge simplex algorithms for linear programming", 1992).
//
// Let ρ be the row of B⁻¹ at the pivot, τ = B⁻¹ρ, and a the entering column over the pivot. Then
//
//	wᵢ ← wᵢ − 2aᵢτᵢ + aᵢ²‖ρ‖².
type edgeWeights struct {
	factor *basisFactor

	weight []float64 // by position
	tau    lu.Vector
	// guessed is set by resetAll, and computed once computeGuessed has run.
	guessed, computed bool
}

func (w *edgeWeights) resize(rows int) {
	w.weight = reuse.Resized(w.weight, rows)
	w.tau.Resize(rows)
}

// recompute sets the weight at position from its row of B⁻¹.
func (w *edgeWeights) recompute(position int32, inverseRow *lu.Vector) {
	w.weight[position] = inverseRow.SquaredNorm()
}

// reset gives position the weight of a logical basis, for want of a better estimate.
func (w *edgeWeights) reset(position int32) { w.weight[position] = 1 }

// resetAll errs low. A weight that is too low is corrected when its row is chosen, but one too high keeps its row from being chosen.
func (w *edgeWeights) resetAll() {
	w.guessed = true
	for position := range w.weight {
		w.weight[position] = 1
	}
}

// computeGuessed replaces guesses by true weights, as far as so much work goes. It takes a BTRAN for each row, so it runs only once.
func (w *edgeWeights) computeGuessed(work int64) {
	if !w.guessed || w.computed {
		return
	}
	w.computed = true
	limit := w.factor.work() + work
	for position := int32(0); int(position) < len(w.weight) && w.factor.work() < limit; position++ {
		w.recompute(position, w.factor.btran(position))
	}
}

// solveTau returns τ for the last BTRAN.
func (w *edgeWeights) solveTau() []float64 {
	w.factor.lu.SolveInto(&w.tau, &w.factor.inverseRow)
	return w.tau.Value
}

// update follows a pivot at position, after its BTRAN and FTRAN.
// The dual method has a faster form of it in dualPricing.update.
func (w *edgeWeights) update(position int32) {
	tau, column := w.solveTau(), &w.factor.column
	pivot := column.Value[position]
	pivotWeight, cross := w.factor.inverseRow.SquaredNorm()/(pivot*pivot), -2/pivot
	for _, i := range column.Index {
		a := column.Value[i]
		w.weight[i] = atLeast(w.weight[i]+a*(a*pivotWeight+cross*tau[i]), minWeight)
	}
	w.weight[position] = atLeast(pivotWeight, minWeight)
}

func (w *edgeWeights) movePosition(from, to int32) { w.weight[to] = w.weight[from] }

func (w *edgeWeights) copyFrom(from *edgeWeights) { w.weight = assign(w.weight, from.weight) }
