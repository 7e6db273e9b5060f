package simplex

import (
	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lu"
)

// A row is chosen anew if its stored weight was below this share of the true one.
const weightShare = 0.9

// dualPricing chooses the leaving row by dual steepest edge. The merit of a
// position is its squared violation over its weight.
type dualPricing struct {
	values  *primalValues
	weights *edgeWeights
	effort  *effort

	best shortlist // of positions
}

// recompute gives every position its merit.
func (p *dualPricing) recompute() {
	v := p.values
	p.best.reset(len(v.value))
	merit, lower, upper, weight := p.best.merit, v.lower, v.upper, p.weights.weight
	for position, x := range v.value {
		merit[position] = lanes.Merit(x, lower[position], upper[position], weight[position])
	}
	p.best.abandon()
	p.effort.add(2 * len(merit))
}

func (p *dualPricing) recomputeOne(position int32) {
	v := p.values
	p.best.set(position, lanes.Merit(v.value[position], v.lower[position], v.upper[position], p.weights.weight[position]))
}

// chooseRow returns the position of greatest merit, or none if all are feasible.
func (p *dualPricing) chooseRow() int32 { return p.best.top() }

// skip keeps position from being chosen until its merit is computed again.
func (p *dualPricing) skip(position int32) { p.best.set(position, 0) }

// reconsider takes the true weight at the chosen position from its row of B⁻¹.
// It returns the best position in the light of that, which is usually the same.
func (p *dualPricing) reconsider(position int32, inverseRow *lu.Vector) int32 {
	stored := p.weights.weight[position]
	p.weights.recompute(position, inverseRow)
	p.effort.add(len(p.best.items) + len(inverseRow.Index))
	if !(stored < weightShare*p.weights.weight[position]) {
		return position
	}
	p.recomputeOne(position)
	if next := p.chooseRow(); next != none {
		return next
	}
	return position
}

// update follows a pivot at position with the given primal step. It does the work
// of primalValues.update and edgeWeights.update, and renews the merits, in one pass.
func (p *dualPricing) update(position int32, step float64, column *lu.Vector) {
	v, weight, tau := p.values, p.weights.weight, p.weights.solveTau()
	pivot := column.Value[position]
	change := lanes.RowStep{
		Step: step, Square: weight[position] / (pivot * pivot), Cross: -2 / pivot, MinWeight: minWeight,
		Column: column.Value, Tau: tau, Lower: v.lower, Upper: v.upper,
		Value: v.value, Weight: weight, Merit: p.best.merit,
	}
	if len(column.Index)*denseShare > len(weight) {
		change.Apply()
		p.best.abandon()
		p.effort.add(len(weight))
	} else {
		for _, i := range column.Index {
			p.best.set(i, change.ApplyTo(i))
		}
		p.effort.add(6 * len(column.Index))
	}
	weight[position] = atLeast(change.Square, minWeight)
}
