package simplex

import (
	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

// The Devex framework starts anew when a weight is this many times its true value.
const devexDrift = 9

// devexPricing chooses the entering variable by Devex (Harris, "Pivot selection methods of the Devex
// LP code", 1973). The merit of a dual infeasible variable is its squared reduced cost over its weight.
type devexPricing struct {
	basis  *basis
	costs  *reducedCosts
	effort *effort

	weight    []float64 // by variable
	reference []bool    // the variables whose entries the weights measure
	best      shortlist // of variables
}

// resetWeights makes the nonbasic variables the reference framework.
func (p *devexPricing) resetWeights() {
	variables := len(p.basis.status)
	p.weight, p.reference = reuse.Resized(p.weight, variables), reuse.Resized(p.reference, variables)
	for j, status := range p.basis.status {
		p.weight[j], p.reference[j] = 1, status != mip.Basic
	}
	p.effort.add(variables)
}

// updateWeights follows a pivot at position, before the basis changes.
func (p *devexPricing) updateWeights(position, entering int32, column *lu.Vector, row *pivotRow) {
	exact, basic := 0.0, p.basis.basic
	if p.reference[entering] {
		exact = 1
	}
	for _, k := range column.Index {
		if p.reference[basic[k]] {
			exact += column.Value[k] * column.Value[k]
		}
	}
	if p.weight[entering] > devexDrift*max(exact, 1) {
		p.resetWeights()
		for j := range p.basis.eachPriced {
			p.recomputeOne(j)
		}
		exact = 1
	}
	pivot := column.Value[position]
	scaled := exact / (pivot * pivot)
	weight, entries := p.weight, row.value
	for k, j := range row.index {
		weight[j] = arith.Greater(weight[j], entries[k]*entries[k]*scaled)
	}
	p.weight[basic[position]] = max(scaled, 1)
	p.effort.add(len(row.index) + len(column.Index))
}

func (p *devexPricing) merit(j int32) float64 {
	if !p.costs.isInfeasible(j) {
		return 0
	}
	d := p.costs.reduced[j]
	return d * d / p.weight[j]
}

// recompute gives every variable its merit.
func (p *devexPricing) recompute() {
	p.best.reset(len(p.weight))
	clear(p.best.merit)
	for j := range p.basis.eachPriced {
		p.best.merit[j] = p.merit(j)
	}
	p.best.abandon()
	p.effort.add(2 * len(p.weight))
}

func (p *devexPricing) recomputeOne(j int32) { p.best.set(j, p.merit(j)) }

// recomputeRow renews the merits of the variables of a packed row.
func (p *devexPricing) recomputeRow(row *pivotRow) {
	costs := p.costs
	for _, j := range row.index {
		merit := 0.0
		if costs.infeasibility(j) > 0 { // spares most variables the call
			merit = p.merit(j)
		}
		p.best.set(j, merit)
	}
	p.effort.add(3*len(row.index) + len(p.best.items))
}

// chooseColumn returns the variable of greatest merit, or none if all are dual feasible.
func (p *devexPricing) chooseColumn() int32 { return p.best.top() }

// skip keeps j from being chosen until its merit is computed again.
func (p *devexPricing) skip(j int32) { p.best.set(j, 0) }

// offer makes j a candidate although its reduced cost is within the tolerance.
func (p *devexPricing) offer(j int32) { p.best.set(j, 1) }
