package lpcore

import (
	"context"
	"math"

	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lpcore/crossover"
	"github.com/whittle/whittle/internal/lpcore/ipm"
	"github.com/whittle/whittle/internal/lpcore/simplex"
	"github.com/whittle/whittle/internal/reuse"
	"github.com/whittle/whittle/mip"
)

// interior is the interior-point side of a Solver. The simplex side owns the
// program, and this one reads it afresh for each solve.
type interior struct {
	solver    *ipm.Solver // made on first use
	problem   ipm.Problem
	hasMatrix bool // problem holds the present rows

	rowKeys rowKeys
	start   *Point
	saved   savedInterior

	iterations, work int64
	stalls           int
}

// SetMethod chooses the method of later solves, and whether the interior-point
// method crosses over to a basis. A value that is no [Method] counts as Auto.
func (s *Solver) SetMethod(method Method, crossover bool) {
	s.options.Method, s.options.NoCrossover = method, !crossover
	s.simplex.UsePrimal(method == Primal)
}

// InteriorIterations returns the number of interior-point iterations in all calls so far.
func (s *Solver) InteriorIterations() int64 { return s.interior.iterations }

// InteriorStalls returns how often the interior-point method stalled and the simplex method took over.
func (s *Solver) InteriorStalls() int { return s.interior.stalls }

// HasBasis reports whether the results of the last Solve belong to the basis.
// They do not if it ended in the interior-point method: then the basis, and all
// that follows from it, is the one that the simplex method last held.
func (s *Solver) HasBasis() bool { return s.answer == nil }

// Refine mends round-off that shows in the objective of an optimal basis.
func (s *Solver) Refine() { s.simplex.Refine() }

// solveSimplex goes on from the basis; work, if positive, limits its effort.
func (s *Solver) solveSimplex(ctx context.Context, limits Limits, work int64) mip.Status {
	s.answer, s.warm = nil, true
	return s.simplex.Solve(ctx, simplex.Limits{Iterations: limits.Iterations, Cutoff: limits.Cutoff, HasCutoff: limits.HasCutoff, Work: work})
}

// solveInterior runs the interior-point method on the loaded problem, then the
// crossover if that is wanted. The simplex method finishes what they leave.
func (s *Solver) solveInterior(ctx context.Context, limits Limits, toBasis bool) mip.Status {
	result := s.interior.solver.Solve(ctx, &s.interior.problem, s.interiorOptions(limits, toBasis))
	return s.finishInterior(ctx, limits, &result, toBasis)
}

func (s *Solver) interiorOptions(limits Limits, toBasis bool) ipm.Options {
	in := &s.interior
	sign, _ := s.simplex.Sense()
	options := ipm.Options{
		Tolerances: s.options.Tolerances.OrDefaults(), Cutoff: math.Inf(1), MaxIterations: max(limits.Iterations, 0),
		ForCrossover: toBasis, Start: in.start.expand(&in.problem, in.rowKeys.keys),
	}
	if s.options.Progress != nil {
		options.Progress = func(iterations int, objective float64) { s.report(iterations, sign*objective) }
	}
	if limits.HasCutoff {
		options.Cutoff = sign * limits.Cutoff
	}
	return options
}

func (s *Solver) finishInterior(ctx context.Context, limits Limits, result *ipm.Result, toBasis bool) mip.Status {
	in := &s.interior
	sign, _ := s.simplex.Sense()
	in.iterations, in.work = in.iterations+int64(result.Iterations), in.work+int64(result.Work)
	s.answer = newAnswer(&in.problem, result, sign)
	if result.Status == mip.Optimal || result.Status == mip.IterationLimit {
		in.start = newPoint(result.Values, result.Duals, in.rowKeys.keys)
	}
	switch {
	case result.Status == mip.NumericalTrouble:
		in.stalls++
	case result.Status != mip.Optimal || !toBasis:
		return result.Status
	}
	if result.Status == mip.Optimal || result.Nearly {
		vertex, err := crossover.Run(ctx, &in.problem, result)
		if in.work += vertex.Work; err != nil {
			return halt.Status(ctx)
		}
		s.simplex.SetBasis(vertex.Basis)
	}
	return s.solveSimplex(ctx, limits, 0)
}

// loadInterior copies the program as it now stands.
func (s *Solver) loadInterior() {
	in, p := &s.interior, &s.interior.problem
	if in.solver == nil {
		in.solver = ipm.NewSolver(s.options.Threads)
	}
	if !in.hasMatrix {
		s.simplex.ExportColumns(&p.Columns)
		in.solver.ForgetMatrix()
		in.hasMatrix = true
	}
	n, m := s.NumCols(), s.NumRows()
	in.rowKeys.start(m)
	p.Cost, p.ColLower, p.ColUpper = reuse.Resized(p.Cost, n), reuse.Resized(p.ColLower, n), reuse.Resized(p.ColUpper, n)
	for j := range n {
		p.Cost[j] = s.simplex.Cost(j)
		p.ColLower[j], p.ColUpper[j] = s.simplex.ColumnBounds(j)
	}
	p.RowLower, p.RowUpper = reuse.Resized(p.RowLower, m), reuse.Resized(p.RowUpper, m)
	for i := range m {
		p.RowLower[i], p.RowUpper[i] = s.simplex.RowBounds(i)
	}
	sign, offset := s.simplex.Sense()
	p.Offset = sign * offset
}
