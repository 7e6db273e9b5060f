package lpcore

import (
	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// answer holds the results of the interior-point method, in the model's sense.
type answer struct {
	objective, bound    float64
	values, activities  []float64
	duals, reducedCosts []float64
	dualRay, primalRay  []float64
}

func (a *answer) Objective() float64       { return a.objective }
func (a *answer) Bound() float64           { return a.bound }
func (a *answer) Values() []float64        { return a.values }
func (a *answer) RowActivities() []float64 { return a.activities }
func (a *answer) Duals() []float64         { return a.duals }
func (a *answer) ReducedCosts() []float64  { return a.reducedCosts }
func (a *answer) DualRay() []float64       { return a.dualRay }
func (a *answer) PrimalRay() []float64     { return a.primalRay }

func newAnswer(p *ipm.Problem, r *ipm.Result, sign float64) *answer {
	a := &answer{
		objective: sign * (floats.Dot(p.Cost, r.Values) + p.Offset), bound: sign * r.Bound,
		values: r.Values, activities: p.Activities(r.Values),
		duals:        floats.ScaleTo(make([]float64, len(r.Duals)), sign, r.Duals),
		reducedCosts: floats.ScaleTo(make([]float64, len(r.ReducedCosts)), sign, r.ReducedCosts),
	}
	if r.Status == mip.Infeasible {
		a.dualRay = r.Ray
	} else {
		a.primalRay = r.Ray
	}
	return a
}

// addRows gives new rows their activities, and no dual.
func (a *answer) addRows(rows *sparse.Matrix) {
	for k := range rows.Lines() {
		a.activities, a.duals = append(a.activities, rows.Dot(k, a.values)), append(a.duals, 0)
	}
	a.dualRay = nil
}

func (a *answer) removeRows(drop []bool) {
	a.activities, a.duals, a.dualRay = without(a.activities, drop), without(a.duals, drop), nil
}
