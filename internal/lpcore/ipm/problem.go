package ipm

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// Problem is: minimise Costᵀx + Offset subject to RowLower ≤ Ax ≤ RowUpper and
// ColLower ≤ x ≤ ColUpper. Missing bounds are infinities.
type Problem struct {
	Columns                  sparse.Matrix
	Cost, ColLower, ColUpper []float64
	RowLower, RowUpper       []float64
	Offset                   float64
}

// Options steer one solve.
type Options struct {
	// Tolerances must be filled in; Primal and Dual are used.
	Tolerances mip.Tolerances
	// Cutoff ends the solve with mip.ObjectiveLimit once a safe bound passes it; +Inf for none.
	Cutoff float64
	// MaxIterations, if not zero, ends the solve with mip.IterationLimit.
	MaxIterations int
	// MaxWork, if not zero, ends the solve with mip.WorkLimit.
	MaxWork int64
	// Counted, if set, is told the work of the present run before each iteration.
	Counted func(work int64)
	// ForCrossover accepts residuals that are small only beside the size of the data.
	ForCrossover bool
	// Start, if not nil, is the solution of a similar problem.
	Start *Start
	// Progress, if set, is called at each iterate with the number of iterations and the objective.
	Progress func(iterations int, objective float64)
}

// Start is a point to start from: a value for each column and a dual for each row.
type Start struct {
	Values, Duals []float64
}

// Result is how a solve ended. The status mip.NumericalTrouble means a stall.
type Result struct {
	Status     mip.Status
	Iterations int
	Work       float64 // in sparse multiply-adds

	// The last or, after a stall, the best iterate. They are zero if there was none.
	Values, Duals, ReducedCosts []float64
	// Units holds what 1 in the scaled problem is for each column and then each
	// row, and CostUnit the same for the objective. They are set for a crossover.
	Units    []float64
	CostUnit float64
	// Nearly says that a stalled iterate is close enough to the optimum for a crossover.
	Nearly bool
	// Bound is the bound on the objective that Duals prove, or -Inf.
	Bound float64
	// Ray holds row multipliers that prove mip.Infeasible, or a direction of
	// the columns that proves mip.Unbounded.
	Ray []float64
}

func (p *Problem) rows() int { return len(p.RowLower) }
func (p *Problem) cols() int { return len(p.Cost) }

// bounds numbers the activities of the rows after the columns.
func (p *Problem) bounds(j int) (lower, upper float64) {
	if n := p.cols(); j >= n {
		return p.RowLower[j-n], p.RowUpper[j-n]
	}
	return p.ColLower[j], p.ColUpper[j]
}

func (p *Problem) hasCrossedBounds() bool {
	for j := range p.cols() + p.rows() {
		if lower, upper := p.bounds(j); lower > upper {
			return true
		}
	}
	return false
}

// unsolved is the result of a solve that ended before its first iterate.
func (p *Problem) unsolved(status mip.Status, bound float64) Result {
	return Result{
		Status: status, Bound: bound,
		Values: make([]float64, p.cols()), Duals: make([]float64, p.rows()), ReducedCosts: slices.Clone(p.Cost),
	}
}

// Activities returns Ax.
func (p *Problem) Activities(x []float64) []float64 {
	activity := make([]float64, p.rows())
	for j, value := range x {
		if value != 0 {
			addColumn(activity, &p.Columns, j, value)
		}
	}
	return activity
}

func infinite(x float64) bool { return math.Abs(x) > math.MaxFloat64 }
