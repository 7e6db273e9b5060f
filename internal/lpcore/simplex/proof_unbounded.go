package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lpcore/arith"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/reuse"
)

// unboundednessProof checks primal rays against the matrix, the bounds and the true costs.
type unboundednessProof struct {
	lp         *program.Program
	bounds     *workingBounds
	tolerances *tolerances
	basis      *basis
	effort     *effort

	rowRate []float64 // A times the ray
	ray     []float64 // by column; in the model's units once found
	found   bool
}

// try checks whether the objective falls for ever as the entering variable moves and
// the basic ones follow. If so, it keeps that direction as the primal ray.
func (p *unboundednessProof) try(entering enteringColumn) verdict {
	leastFall := p.tolerances.Dual * arith.Lesser(p.lp.Scale[entering.variable], 1) / 2
	var slope, largest float64
	for _, floor := range noiseFloors {
		slope, largest = p.combineColumns(entering, floor*largest)
		p.found = slope < -leastFall && p.rowsAllowRay(largest)
		if p.found {
			for j := range p.ray {
				p.ray[j] *= p.lp.Scale[j]
			}
			return proved
		}
	}
	return refuted
}

// combineColumns makes a ray of the columns whose rate is above floor and that meet
// no bound. It returns the rate of the objective and the largest rate of a column.
func (p *unboundednessProof) combineColumns(entering enteringColumn, floor float64) (slope, largest float64) {
	p.ray, p.rowRate = reuse.Resized(p.ray, p.lp.NumCols), reuse.Resized(p.rowRate, p.lp.NumRows)
	clear(p.ray)
	clear(p.rowRate)
	add := func(j int32, rate float64) {
		if p.lp.IsColumn(j) && !isFinite(p.bounds.toward(j, rate)) && math.Abs(rate) >= floor {
			p.ray[j] = rate
			slope += rate * p.lp.Cost[j]
			largest = arith.Greater(largest, math.Abs(rate))
			p.effort.add(p.lp.A.AddColumnTo(p.rowRate, j, rate))
		}
	}
	add(entering.variable, entering.direction)
	for _, position := range entering.column.Index {
		add(p.basis.basic[position], -entering.direction*entering.column.Value[position])
	}
	return slope, largest
}

// rowsAllowRay reports whether each row that moves toward a finite side does so only by round-off.
func (p *unboundednessProof) rowsAllowRay(largest float64) bool {
	for i, rate := range p.rowRate {
		if math.Abs(rate) <= lostShare*largest || !isFinite(p.bounds.toward(p.lp.Logical(i), -rate)) {
			continue
		}
		size := 0.0
		columns, values := p.lp.A.Rows.Line(i)
		for k, j := range columns {
			size += math.Abs(values[k] * p.ray[j])
		}
		if math.Abs(rate) > arith.Lesser(cancellation*size, proofNoise*largest) {
			return false
		}
	}
	return true
}
