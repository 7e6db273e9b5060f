package simplex

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lanes"
	"github.com/whittle/whittle/internal/lu"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// tightestTolerance is the least share of a tolerance that scaling may leave of
// it. Below that, round-off would pass for infeasibility.
// Less is left of the primal one, as a row scaled down by a million must still pass mip.Check.
const tightestTolerance, tightestPrimalTolerance = 1e-3, 1e-5

// nonbasic is the position of a variable outside the basis.
const nonbasic = -1

// Options configure a Solver.
type Options struct {
	Tolerances mip.Tolerances
	Seed       uint64
	// Primal selects the primal simplex method for a start that is not primal feasible.
	Primal bool
	// Progress, if set, is called now and then with the objective in the model's sense, or NaN if there is none.
	Progress func(objective float64)
}

// Solver holds one linear program and its current basis.
type Solver struct {
	options      Options
	n, m         int
	a            matrix
	sign, offset float64   // the model's objective is sign·cᵀx + offset
	scale        []float64 // a variable times its scale is in the model's units
	trueCost     []float64
	largestCost  float64
	dualMargin   float64 // the dual tolerance in force

	iterate
	priced bitset
	factor *lu.Factor
	moved  []int32 // variables whose bounds changed since the last Solve
	held   heldBounds
	saved  snapshot
	trial  costTrial

	best     shortlist // of positions in the dual method, of variables in the primal
	row      pivotRow
	ratio    dualRatioTest
	primal   primalState
	inverse  lu.Vector // a row of B⁻¹
	column   lu.Vector // the entering column, by position
	edge     lu.Vector // B⁻¹ times inverse, for the edge weights
	change   lu.Vector // of the basic values
	scratch  lu.Vector
	residual []float64

	run     runState
	outputs outputs
	random  *rand.Rand

	iterations, work int64
	nextProgress     int64
	solved           bool       // some Solve reached an optimum
	farOut           bool       // the first one had a value past farValue
	unfactored       *mip.Basis // the basis whose factorisation the last Solve gave up, or nil
}

// iterate is the part of a Solver that Save keeps.
type iterate struct {
	// By variable.
	cost         []float64 // trueCost, or as perturbed
	lower, upper []float64
	status       []mip.BasisStatus
	position     []int32
	value        []float64 // zero if basic
	reducedCost  []float64 // current only if priced
	direction    []float64 // in which a priced variable can leave its bound: ±1, else zero

	// By position.
	basic                  []int32
	basicValue             []float64
	basicLower, basicUpper []float64 // widened by the tolerance
	weight                 []float64 // the squared norm of the row of B⁻¹

	duals []float64 // by row

	progress
}

// progress says which parts of an iterate are current.
type progress struct {
	objective    float64 // costᵀx, as updated by the dual method
	crossed      int     // variables whose lower bound is above the upper
	free         int     // variables with the status AtZero
	started      bool    // a basis was solved for or given
	factored     bool
	valuesKnown  bool
	dualsKnown   bool
	dualFeasible bool // but for the variables in moved
	perturbed    bool // cost differs from trueCost
}

// New returns a solver for the valid model m, with all logicals basic. The only error is that of the context.
func New(ctx context.Context, m *mip.Model, options Options) (*Solver, error) {
	options.Tolerances = options.Tolerances.OrDefaults()
	s := &Solver{
		options: options, n: m.NumCols(), sign: m.Sense.Sign(), offset: m.Offset,
		factor: new(lu.Factor), random: rand.New(rand.NewPCG(options.Seed, 0)),
	}
	s.saved.spare, s.dualMargin = new(lu.Factor), options.Tolerances.Dual
	s.factor.Stop, s.saved.spare.Stop = s.isHalted, s.isHalted
	columns := sparse.Matrix(m.Matrix)
	rowScale, colScale, err := scaleFactors(ctx, &columns, m.NumRows(), s.n)
	if err != nil {
		return nil, err
	}
	var rows sparse.Matrix
	return s, halt.Steps(ctx,
		func() { rows = scaledRows(&columns, rowScale, colScale) },
		func() { s.a = newMatrix(rows, s.n) },
		func() { s.setRows(m.NumRows()) },
		func() { s.startVariables(m, rowScale, colScale) },
	)
}

// startVariables loads the bounds and costs, and makes the logicals basic.
func (s *Solver) startVariables(m *mip.Model, rowScale, colScale []float64) {
	copy(s.scale, colScale)
	for j := range int32(s.n) {
		s.position[j] = nonbasic
		s.storeBounds(j, m.ColLower[j], m.ColUpper[j])
		s.placeNear(j, 0)
	}
	for i, scale := range rowScale {
		s.startLogical(i, scale, m.RowLower[i], m.RowUpper[i])
	}
	s.SetCosts(m.Cost)
}

// scaledRows returns the scaled matrix by rows, without explicit zeros.
func scaledRows(columns *sparse.Matrix, rowScale, colScale []float64) sparse.Matrix {
	rows := columns.Transpose(len(rowScale))
	p, kept := int32(0), int32(0)
	for i, scale := range rowScale {
		for ; p < rows.Start[i+1]; p++ {
			if j := rows.Index[p]; rows.Value[p] != 0 {
				rows.Index[kept], rows.Value[kept] = j, rows.Value[p]*scale*colScale[j]
				kept++
			}
		}
		rows.Start[i+1] = kept
	}
	rows.Index, rows.Value = rows.Index[:kept], rows.Value[:kept]
	return rows
}

// setRows sizes everything for m rows.
func (s *Solver) setRows(m int) {
	s.m = m
	total := s.n + m
	for _, byVariable := range [...]*[]float64{
		&s.scale, &s.trueCost, &s.cost, &s.lower, &s.upper, &s.value, &s.reducedCost, &s.direction, &s.row.sum,
	} {
		*byVariable = reuse.Resized(*byVariable, lanes.Padded(total))[:total]
	}
	for _, byRow := range [...]*[]float64{&s.basicValue, &s.basicLower, &s.basicUpper, &s.weight, &s.duals, &s.residual} {
		*byRow = reuse.Resized(*byRow, m)
	}
	for _, v := range [...]*lu.Vector{&s.inverse, &s.column, &s.edge, &s.change, &s.scratch} {
		v.Resize(m)
	}
	s.status, s.position, s.basic = reuse.Resized(s.status, total), reuse.Resized(s.position, total), reuse.Resized(s.basic, m)
	s.priced = reuse.Resized(s.priced, total/64+1)
	s.row.reserve(total)
	s.factored, s.saved.valid, s.unfactored = false, false, nil
	s.outputs.forget()
}

// startLogical makes the logical of the new row i basic at position i.
func (s *Solver) startLogical(i int, rowScale, lower, upper float64) {
	j := int32(s.n + i)
	s.scale[j] = 1 / rowScale
	s.trueCost[j], s.cost[j], s.lower[j], s.upper[j] = 0, 0, 0, 0
	s.status[j], s.weight[i], s.duals[i] = mip.Basic, 1, 0
	s.storeBounds(j, -upper, -lower)
	s.makeBasic(j, int32(i), 0)
}

// primalTolerance is the violation that is tolerable both scaled and unscaled.
func (s *Solver) primalTolerance(j int32) float64 {
	return s.options.Tolerances.Primal * greater(lesser(1/s.scale[j], 1), tightestPrimalTolerance)
}

// dualTolerance is primalTolerance for reduced costs.
func (s *Solver) dualTolerance(j int32) float64 {
	const roundOff = 1e-15
	return s.dualMargin*greater(lesser(s.scale[j], 1), tightestTolerance) + roundOff*s.largestCost
}

// NumRows returns the number of rows.
func (s *Solver) NumRows() int { return s.m }

// NumCols returns the number of columns.
func (s *Solver) NumCols() int { return s.n }

// Iterations returns the number of iterations so far.
func (s *Solver) Iterations() int64 { return s.iterations }

// Work returns the effort so far, about one unit for each nonzero touched.
func (s *Solver) Work() int64 { return s.work + s.factor.Work + s.saved.spare.Work }

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
