package simplex

import (
	"math"

	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

// outputs are results in the model's units, computed when asked for.
type outputs struct {
	values, activities, duals, reducedCosts []float64
	bound                                   float64
	known                                   knownOutputs

	dualRay, primalRay       []float64
	hasDualRay, hasPrimalRay bool

	inverseRow, tableauRow, correction sparseRow
}

type knownOutputs struct{ values, activities, duals, reducedCosts, bound bool }

type sparseRow struct {
	index []int32
	value []float64
}

func (r *sparseRow) reset() { r.index, r.value = r.index[:0], r.value[:0] }

func (r *sparseRow) push(i int32, v float64) {
	r.index, r.value = append(r.index, i), append(r.value, v)
}

func (o *outputs) forget() {
	o.known = knownOutputs{}
}

func (o *outputs) setBound(bound float64) { o.bound, o.known.bound = bound, true }

func (o *outputs) keepDualRay(s *Solver, y *lu.Vector) {
	o.dualRay, o.hasDualRay = reuse.Resized(o.dualRay, s.m), true
	clear(o.dualRay)
	for _, i := range y.Index {
		o.dualRay[i] = y.Value[i] / s.scale[s.n+int(i)]
	}
}

// Objective returns the objective of the current values.
func (s *Solver) Objective() float64 {
	s.prepare()
	return s.sign*s.objectiveFor(s.trueCost) + s.offset
}

// Bound returns a bound on the optimum that holds for the true costs.
func (s *Solver) Bound() float64 {
	if o := &s.outputs; !o.known.bound {
		s.prepare()
		bound := s.dualBound()
		if math.IsInf(bound, -1) && s.perturbed {
			s.restoreCosts()
			o.forget()
			bound = s.dualBound()
		}
		o.setBound(bound)
	}
	return s.sign*s.outputs.bound + s.offset
}

// Values returns the values of the columns.
func (s *Solver) Values() []float64 {
	o := &s.outputs
	if !o.known.values {
		s.prepare()
		o.values, o.known.values = reuse.Resized(o.values, s.n), true
		values, scale := o.values, s.scale[:s.n]
		for j, x := range s.value[:s.n] {
			values[j] = x * scale[j]
		}
		for position, j := range s.basic {
			if int(j) < s.n {
				values[j] = s.basicValue[position] * scale[j]
			}
		}
		s.work += int64(s.n/2 + s.m)
	}
	return o.values
}

// RowActivities returns the activities of the rows.
func (s *Solver) RowActivities() []float64 {
	o := &s.outputs
	if !o.known.activities {
		s.prepare()
		o.activities, o.known.activities = reuse.Resized(o.activities, s.m), true
		for i := range o.activities {
			o.activities[i] = 0 - s.valueOf(int32(s.n+i))*s.scale[s.n+i]
		}
	}
	return o.activities
}

// Duals returns the duals of the rows.
func (s *Solver) Duals() []float64 {
	o := &s.outputs
	if !o.known.duals {
		s.prepare()
		o.duals, o.known.duals = reuse.Resized(o.duals, s.m), true
		for i, y := range s.duals {
			o.duals[i] = 0
			if j := s.n + i; y != 0 && (s.status[j] != mip.Basic || s.perturbed && s.cost[j] != 0) {
				o.duals[i] = s.sign * y / s.scale[j]
			}
		}
	}
	return o.duals
}

// ReducedCosts returns c − Aᵀ·Duals.
func (s *Solver) ReducedCosts() []float64 {
	o := &s.outputs
	if !o.known.reducedCosts {
		s.prepare()
		o.reducedCosts, o.known.reducedCosts = reuse.Resized(o.reducedCosts, s.n), true
		for j := range o.reducedCosts {
			o.reducedCosts[j] = s.ReducedCost(j)
		}
		s.work += int64(s.n)
	}
	return o.reducedCosts
}

// ReducedCost returns entry j of ReducedCosts.
func (s *Solver) ReducedCost(j int) float64 {
	if !s.dualsKnown || len(s.moved) > 0 {
		s.prepare()
	}
	d := s.trueCost[j] - s.cost[j]
	if s.priced.has(int32(j)) {
		d += s.reducedCost[j]
	} else if s.status[j] != mip.Basic {
		d = s.trueCost[j] - s.a.dot(int32(j), s.duals)
		s.work += s.a.length(int32(j))
	}
	return s.sign * d / s.scale[j]
}

// DualRay returns the proof behind the last Infeasible, or nil.
func (s *Solver) DualRay() []float64 {
	if !s.outputs.hasDualRay {
		return nil
	}
	return s.outputs.dualRay
}

// PrimalRay returns the direction behind the last Unbounded, or nil.
func (s *Solver) PrimalRay() []float64 {
	if !s.outputs.hasPrimalRay {
		return nil
	}
	return s.outputs.primalRay
}

// BasicVariables returns the variable at each position.
func (s *Solver) BasicVariables() []int32 {
	s.prepare()
	return s.basic
}

// EdgeWeight returns the dual steepest-edge weight at position k.
func (s *Solver) EdgeWeight(k int) float64 { return s.weight[k] }

// unit is the factor from the scaled variable j to its column's value or its row's activity.
func (s *Solver) unit(j int32) float64 {
	if int(j) >= s.n {
		return -s.scale[j]
	}
	return s.scale[j]
}

func (s *Solver) solveInverseRow(k int) {
	s.prepare()
	s.inverse.Clear()
	s.inverse.Add(int32(k), 1)
	s.factor.SolveTransposed(&s.inverse)
}

// InverseRow returns row k of the inverse of the basis of [A −I].
func (s *Solver) InverseRow(k int) (rows []int32, weights []float64) {
	s.solveInverseRow(k)
	out, unit := &s.outputs.inverseRow, s.unit(s.basic[k])
	out.reset()
	for _, i := range s.inverse.Index {
		out.push(i, s.inverse.Value[i]*unit/s.scale[s.n+int(i)])
	}
	return out.index, out.value
}

// TableauRow returns InverseRow(k) times [A −I], at the nonbasic variables.
func (s *Solver) TableauRow(k int) (variables []int32, coefficients []float64) {
	s.solveInverseRow(k)
	for _, i := range s.inverse.Index {
		columns, values := s.a.rows.Line(int(i))
		s.row.addMarking(s.inverse.Value[i], columns, values)
		s.row.sum[s.n+int(i)] = s.inverse.Value[i]
		s.row.touched.toggle(int32(s.n) + i)
		s.work += 2 * int64(len(columns))
	}
	s.row.packAll(s.row.touched)
	out, unit := &s.outputs.tableauRow, s.unit(s.basic[k])
	out.reset()
	for p, j := range s.row.index {
		if s.status[j] != mip.Basic {
			out.push(j, s.row.value[p]*unit/s.unit(j))
		}
	}
	return out.index, out.value
}
