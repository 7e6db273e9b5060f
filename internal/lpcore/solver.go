package lpcore

import (
	"context"

	"github.com/whittle/whittle/internal/heartbeat"
	"github.com/whittle/whittle/internal/lpcore/program"
	"github.com/whittle/whittle/internal/lpcore/simplex"
	"github.com/whittle/whittle/mip"
)

// setUpTicks is the work of copying and scaling a program, for each nonzero, row and column.
const setUpTicks = 20

// Solver holds a linear program and a basis of it, for solving again and again
// as the program changes. It is not safe for concurrent use.
//
// All numbers are in the model's own units and sense. Slices that a method
// returns are borrowed unless it says otherwise: do not change them, and copy
// them to keep them past the next change or Solve. An index out of range panics,
// as it does for a slice.
type Solver struct {
	program *program.Program
	options Options

	simplex    simplexMethod
	interior   *interior   // nil until it is needed
	workingSet *workingSet // nil unless a cold solve has used one
	methods    []method    // those that exist

	warm       bool // the simplex method has run or was given a basis
	canRestore bool // the rows and costs are those of the last Save
	lineCheck  lineCheck
	pause      func()
	report     func(objective float64) // the simplex method's progress
	// These include what working sets have spent before a Forget.
	setUpWork, pastIterations int64
}

// New returns a solver for the valid model m, without integrality or presolve.
// It shares m's matrix, which must stay as it is. The only error is that of the context.
func New(ctx context.Context, m *mip.Model, options Options) (*Solver, error) {
	scaled, err := program.Scale(ctx, m)
	if err != nil {
		return nil, err
	}
	return NewSharing(ctx, m, scaled, options)
}

// NewSharing is [New] for a model whose matrix has been scaled, perhaps for other solvers too.
func NewSharing(ctx context.Context, m *mip.Model, scaled *program.Scaled, options Options) (*Solver, error) {
	lp, err := program.New(ctx, m, scaled, options.Tolerances.OrDefaults().Primal)
	if err != nil {
		return nil, err
	}
	s := &Solver{program: lp, options: options, setUpWork: setUpTicks * int64(m.NumNonzeros()+m.NumRows()+m.NumCols())}
	simplexOptions := simplex.Options{Tolerances: options.Tolerances, Seed: options.Seed, Primal: options.Method == Primal}
	tracker := heartbeat.From(ctx)
	simplexOptions.Progress = func(objective float64) { s.report(objective) }
	s.report = func(objective float64) {
		tracker.SetStep(heartbeat.Step{Name: "simplex", Iterations: s.Iterations(), Objective: objective})
		if options.Progress != nil {
			options.Progress(s.Iterations(), s.InteriorIterations(), objective)
		}
		if s.pause != nil {
			s.pause()
		}
	}
	s.simplex = simplexMethod{simplex.New(lp, simplexOptions)}
	s.methods = []method{s.simplex}
	return s, nil
}

// SetMethod chooses the method of later solves, and whether the interior-point
// method crosses over to a basis. A value that is no [Method] counts as Auto.
func (s *Solver) SetMethod(method Method, crossover bool) {
	s.options.Method, s.options.NoCrossover = method, !crossover
	s.simplex.UsePrimal(method == Primal)
}

// SetPause has later solves call pause, unless it is nil, at the same points in every run, and at most
// one factorisation or some hundredths of a second apart. It may call Work, Iterate and HasIterate, and no other method.
func (s *Solver) SetPause(pause func()) {
	s.pause = pause
	if s.interior != nil {
		s.interior.pause = pause
	}
}

// Solve optimises from the current basis. The status is Optimal, Infeasible,
// Unbounded, IterationLimit, ObjectiveLimit, NumericalTrouble or one that
// [halt.CutShort] accepts. After a limit, the methods below describe the iterate
// reached, and another call goes on from it.
//
// With the method InteriorPoint it starts from a [Point] instead. With Auto, a
// first solve without a basis or an iteration limit takes whichever method
// proves cheaper, and later ones take the dual simplex method.
func (s *Solver) Solve(ctx context.Context, limits Limits) mip.Status {
	var chosen method
	switch wanted := s.options.Method; {
	case wanted == InteriorPoint || wanted == FirstOrder:
		chosen = s.interiorMethod()
	case wanted == Dual || wanted == Primal || s.warm || limits.Iterations > 0:
		chosen = s.useSimplex()
	default:
		return solveCold(ctx, s, limits)
	}
	return chosen.solve(ctx, limits)
}

// Forget has the next Solve start without a basis.
func (s *Solver) Forget() {
	s.simplex.Forget()
	spent := s.workingSet.spent()
	s.setUpWork, s.pastIterations = s.setUpWork+spent.work, s.pastIterations+spent.iterations
	s.warm, s.workingSet = false, nil
}

// HasBasis reports whether the results of the last Solve belong to the basis.
// They do not if it ended in the interior-point method: then the basis, and all
// that follows from it, is the one that the simplex method last held.
func (s *Solver) HasBasis() bool { return s.interior == nil || s.interior.answer == nil }

// Refine mends round-off that shows in the objective of an optimal basis.
func (s *Solver) Refine() { s.simplex.Refine() }

// NumRows returns the number of rows.
func (s *Solver) NumRows() int { return s.program.NumRows }

// NumCols returns the number of columns.
func (s *Solver) NumCols() int { return s.program.NumCols }

// Iterations returns the number of simplex iterations in all calls so far.
func (s *Solver) Iterations() int64 {
	count := s.pastIterations + s.simplex.Iterations() + s.workingSet.spent().iterations
	if s.interior != nil {
		count += s.interior.foldedIterations
	}
	return count
}

// InteriorIterations returns the number of interior-point iterations in all calls so far.
func (s *Solver) InteriorIterations() int64 {
	if s.interior == nil {
		return 0
	}
	return s.interior.iterations
}

// FirstOrderIterations returns those of the first-order method in all calls so far.
func (s *Solver) FirstOrderIterations() int64 {
	if s.interior == nil {
		return 0
	}
	return s.interior.firstOrderIterations
}

// InteriorStalls returns how often the interior-point method stalled and the simplex method took over.
func (s *Solver) InteriorStalls() int {
	if s.interior == nil {
		return 0
	}
	return s.interior.stalls
}

// Work returns the effort of all calls so far, about one unit for each nonzero
// touched. Unlike time, it is the same in every run.
func (s *Solver) Work() int64 {
	ticks := s.setUpWork + s.workingSet.spent().work
	for _, m := range s.methods {
		ticks += m.Work()
	}
	return ticks
}

// Objective returns the objective of [Solver.Values].
func (s *Solver) Objective() float64 { return s.results().Objective() }

// Bound returns a value that the optimum cannot beat, whatever the last status
// was. It holds for the true costs even while the solver perturbs them, and is
// infinite when nothing is known. After ObjectiveLimit it is past the cutoff.
func (s *Solver) Bound() float64 { return s.results().Bound() }

// Values returns the value of each column.
func (s *Solver) Values() []float64 { return s.results().Values() }

// RowActivities returns the activity of each row.
func (s *Solver) RowActivities() []float64 { return s.results().RowActivities() }

// Duals returns, for each row, the rate at which the objective changes with its side.
func (s *Solver) Duals() []float64 { return s.results().Duals() }

// ReducedCosts returns c − Aᵀ·Duals.
func (s *Solver) ReducedCosts() []float64 { return s.results().ReducedCosts() }

// ReducedCost returns entry j of [Solver.ReducedCosts]. Those of fixed columns
// are not kept up, so it is much cheaper to ask only for the others.
func (s *Solver) ReducedCost(j int) float64 {
	if !s.HasBasis() {
		return s.interior.answer.reducedCosts[j]
	}
	return s.simplex.Results().ReducedCost(j)
}

// DualRay returns, after Infeasible, a multiplier y for each row. Each row times
// its y, with the lower side for y > 0 and the upper for y < 0, sums to an
// inequality yᵀAx ≥ β that no x within the bounds meets. The ray is nil if the
// cause is a lower bound or side above its upper one.
func (s *Solver) DualRay() []float64 { return s.results().DualRay() }

// PrimalRay returns, after Unbounded, a direction in which [Solver.Values] stay
// feasible and the objective improves for ever.
func (s *Solver) PrimalRay() []float64 { return s.results().PrimalRay() }

// Basis returns a copy of the basis, which the caller may keep.
func (s *Solver) Basis() *mip.Basis { return s.simplex.Basis() }

// ColStatus returns the place of column j in the basis.
func (s *Solver) ColStatus(j int) mip.BasisStatus { return s.simplex.ColStatus(j) }

// RowStatus returns the place of row i in the basis.
func (s *Solver) RowStatus(i int) mip.BasisStatus { return s.simplex.RowStatus(i) }

// Statuses returns a code for the place of each column and then each row. Equal codes mean equal places.
func (s *Solver) Statuses() []mip.BasisStatus { return s.simplex.Statuses() }

// MovableColumns yields, in order, the nonbasic columns that are not fixed.
func (s *Solver) MovableColumns(yield func(int32) bool) { s.simplex.MovableColumns(yield) }

// BasicVariables returns the variable at each position of the basis: j for
// column j, or NumCols + i for the activity of row i.
func (s *Solver) BasicVariables() []int32 { return s.simplex.Tableau().BasicVariables() }

// InverseRow returns row k of the inverse of the basis, for the equations
// Ax − activities = 0. Their sum with these weights has the coefficient one on
// the variable at position k and zero on the other basic ones. The result is
// good until the next call of InverseRow.
func (s *Solver) InverseRow(k int) (rows []int32, weights []float64) {
	return s.simplex.Tableau().InverseRow(k)
}

// TableauRow returns the nonbasic terms of the sum that [Solver.InverseRow]
// describes, with variables numbered as in [Solver.BasicVariables]. Together with
// the variable at position k they add up to zero. The result is good until the
// next call of TableauRow.
func (s *Solver) TableauRow(k int) (variables []int32, coefficients []float64) {
	return s.simplex.Tableau().Row(k)
}

// EdgeWeight estimates the squared norm of row k of the basis inverse, in the solver's own scaling.
func (s *Solver) EdgeWeight(k int) float64 { return s.simplex.Tableau().EdgeWeight(k) }

// CostSteps returns how far the cost of column j may move with the basis still optimal.
func (s *Solver) CostSteps(j int) simplex.Steps { return s.simplex.CostSteps(int32(j)) }

// ActivitySteps returns how far the activity of the nonbasic row i may move with the basis still feasible.
func (s *Solver) ActivitySteps(i int) simplex.Steps { return s.simplex.ActivitySteps(i) }

// Save remembers the bounds, the basis, its factors and its solution, in place
// of what it last remembered.
func (s *Solver) Save() {
	s.program.SaveBounds()
	for _, m := range s.methods {
		m.Save()
	}
	s.canRestore = true
}

// Restore returns to the state of the last Save, without factorising, as often
// as needed. It does nothing if the matrix or the costs have changed since.
func (s *Solver) Restore() {
	if !s.canRestore {
		return
	}
	s.program.RestoreBounds()
	for _, m := range s.methods {
		m.Restore()
	}
}
