package lp

import (
	"context"
	"fmt"
	"math"

	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/mip"
)

// Solver holds a linear program and a basis of it, for solving again and again
// as the program changes. It is not safe for concurrent use.
//
// All numbers are in the model's own units and sense. Slices that a method
// returns are borrowed unless it says otherwise: do not change them, and copy
// them to keep them past the next change or Solve. An index out of range panics,
// as it does for a slice.
type Solver struct{ core *lpcore.Solver }

// NewSolver returns a solver for m's relaxation, without presolve. It keeps no reference to m.
func NewSolver(m *mip.Model, options Options) (*Solver, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if err := options.validate(m); err != nil {
		return nil, err
	}
	core, err := lpcore.New(context.Background(), m.Clone(), options.core(&Result{}))
	if err == nil && options.StartBasis != nil {
		err = core.SetBasis(extended(options.StartBasis, m))
	}
	return &Solver{core}, err
}

// Solve optimises from the current basis. The status is Optimal, Infeasible,
// Unbounded, IterationLimit, ObjectiveLimit, TimeLimit, Interrupted or
// NumericalTrouble. After a limit, the methods below describe the iterate
// reached, and another call goes on from it.
//
// With the method InteriorPoint it starts from its last optimum instead. With
// Auto, a first solve without a basis or an iteration limit takes whichever
// method proves cheaper, and later ones take the dual simplex method.
func (s *Solver) Solve(ctx context.Context, limits Limits) mip.Status {
	return s.core.Solve(ctx, lpcore.Limits{Iterations: limits.Iterations, Cutoff: limits.Cutoff, HasCutoff: limits.HasCutoff})
}

// Basis returns a copy of the basis, which the caller may keep. It is nil if the
// last Solve ended in the interior-point method, without a crossover.
func (s *Solver) Basis() *mip.Basis {
	if !s.core.HasBasis() {
		return nil
	}
	return s.core.Basis()
}

// NumRows returns the number of rows.
func (s *Solver) NumRows() int { return s.core.NumRows() }

// NumCols returns the number of columns.
func (s *Solver) NumCols() int { return s.core.NumCols() }

// Iterations returns the number of simplex iterations in all calls so far.
func (s *Solver) Iterations() int64 { return s.core.Iterations() }

// Objective returns the objective of [Solver.Values].
func (s *Solver) Objective() float64 { return s.core.Objective() }

// Bound returns a value that the optimum cannot beat, whatever the last status
// was. It holds for the true costs even while the solver perturbs them, and is
// infinite when nothing is known. After ObjectiveLimit it is past the cutoff.
func (s *Solver) Bound() float64 { return s.core.Bound() }

// Values returns the value of each column.
func (s *Solver) Values() []float64 { return s.core.Values() }

// RowActivities returns the activity of each row.
func (s *Solver) RowActivities() []float64 { return s.core.RowActivities() }

// Duals returns, for each row, the rate at which the objective changes with its side.
func (s *Solver) Duals() []float64 { return s.core.Duals() }

// ReducedCosts returns c − Aᵀ·Duals.
func (s *Solver) ReducedCosts() []float64 { return s.core.ReducedCosts() }

// DualRay returns, after Infeasible, a multiplier y for each row. Each row times
// its y, with the lower side for y > 0 and the upper for y < 0, sums to an
// inequality yᵀAx ≥ β that no x within the bounds meets. The ray is nil if the
// cause is a lower bound or side above its upper one.
func (s *Solver) DualRay() []float64 { return s.core.DualRay() }

// PrimalRay returns, after Unbounded, a direction in which [Solver.Values] stay
// feasible and the objective improves for ever.
func (s *Solver) PrimalRay() []float64 { return s.core.PrimalRay() }

// SetColumnBounds changes the bounds of column j. One that is NaN, or of
// magnitude [mip.Infinity] or more, is no bound.
func (s *Solver) SetColumnBounds(j int, lower, upper float64) {
	s.core.SetColumnBounds(j, lower, upper)
}

// SetRowBounds is SetColumnBounds for the sides of row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) { s.core.SetRowBounds(i, lower, upper) }

// SetCosts replaces the objective with one finite cost for each column. Its sense
// and offset stay. On an error nothing is changed.
func (s *Solver) SetCosts(cost []float64) error {
	if len(cost) != s.NumCols() {
		return fmt.Errorf("%d costs for %d columns", len(cost), s.NumCols())
	}
	for j, c := range cost {
		if math.IsNaN(c) || math.Abs(c) >= mip.Infinity {
			return fmt.Errorf("the cost of column %d is %v", j, c)
		}
	}
	s.core.SetCosts(cost)
	return nil
}

// AddRows appends one row for each line of rows. They start basic, so an
// optimal basis stays dual feasible. On an error nothing is added.
func (s *Solver) AddRows(rows mip.Matrix, lower, upper []float64) error {
	return s.core.AddRows(rows, lower, upper)
}

// RemoveRows removes each row i with drop[i]; the later rows close up. If all
// of them are basic, an optimal basis stays optimal.
func (s *Solver) RemoveRows(drop []bool) { s.core.RemoveRows(drop) }

// AddColumns appends one column for each line of columns. They start at the bound nearer to 0, so
// the next Solve goes on by the primal method if that keeps the basis feasible. On an error nothing is added.
//
// This and the next two methods each take a pass over the matrix, in the storage that it has.
func (s *Solver) AddColumns(columns mip.Matrix, cost, lower, upper []float64) error {
	return s.core.AddColumns(columns, cost, lower, upper)
}

// RemoveColumns removes each column j with drop[j]; the later columns close up.
// If all of them are nonbasic at 0, an optimal basis stays optimal.
func (s *Solver) RemoveColumns(drop []bool) { s.core.RemoveColumns(drop) }

// SetCoefficient changes, adds or with 0 removes the entry of row i and column j. The basis stays, unless that makes it singular.
func (s *Solver) SetCoefficient(i, j int, value float64) error {
	return s.core.SetCoefficient(i, j, value)
}

// SetBasis makes the next Solve start from b. A basis that is singular, has too
// many or too few basic variables, or names an infinite bound is repaired.
func (s *Solver) SetBasis(b *mip.Basis) error { return s.core.SetBasis(b) }
