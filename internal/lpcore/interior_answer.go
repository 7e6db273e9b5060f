package lpcore

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// results is what the method that ended the last Solve has to say.
type results interface {
	Objective() float64
	Bound() float64
	Values() []float64
	RowActivities() []float64
	Duals() []float64
	ReducedCosts() []float64
	DualRay() []float64
	PrimalRay() []float64
}

func (s *Solver) results() results {
	if s.answer != nil {
		return s.answer
	}
	return s.simplex
}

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

// addedRows follows AddRows. The new rows have no dual.
func (s *Solver) addedRows(rows *sparse.Matrix) {
	in := &s.interior
	in.hasMatrix, in.saved.valid = false, false
	in.rowKeys.add(rows.Lines())
	if a := s.answer; a != nil {
		for k := range rows.Lines() {
			a.activities, a.duals = append(a.activities, rows.Dot(k, a.values)), append(a.duals, 0)
		}
		a.dualRay = nil
	}
}

// removedRows follows RemoveRows.
func (s *Solver) removedRows(drop []bool) {
	if !slices.Contains(drop, true) {
		return
	}
	in := &s.interior
	in.hasMatrix, in.saved.valid = false, false
	in.rowKeys.keys = without(in.rowKeys.keys, drop)
	if a := s.answer; a != nil {
		a.activities, a.duals, a.dualRay = without(a.activities, drop), without(a.duals, drop), nil
	}
}

// savedInterior is the part of Save that the simplex side does not keep.
type savedInterior struct {
	answer *answer
	start  *Point
	valid  bool
}
