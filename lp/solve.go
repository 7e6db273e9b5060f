package lp

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/internal/work"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// Result is the outcome of [Solve].
type Result struct {
	// Status is Optimal, Infeasible, Unbounded, TimeLimit, WorkLimit, Interrupted or NumericalTrouble.
	Status mip.Status
	// Solution is optimal, with duals and, unless NoCrossover left it in the interior,
	// a basis; after Unbounded it holds just a feasible point. Otherwise it is nil.
	Solution *mip.Solution
	// Bound is, after a limit or an interrupt, an objective that the optimum cannot beat. It is infinite if none is proved.
	Bound float64
	// DualRay and PrimalRay prove Infeasible and Unbounded; see [Solver.DualRay] and [Solver.PrimalRay].
	DualRay, PrimalRay []float64

	SimplexIterations, InteriorIterations, FirstOrderIterations int64
	// InteriorStalled says that the interior-point or the first-order method stalled and the simplex method took over.
	InteriorStalled bool
	// Work is the effort of presolve and all methods, about one unit for each nonzero touched.
	// Unlike time, it is the same in every run.
	Work int64
}

// Solve solves a model without its integrality and logical constraints. It presolves, solves what is left,
// and checks the answer on the model itself, going on from there if it falls short.
// The error is for an invalid model or option, or a panic within the solve; the end of ctx is a status.
func Solve(ctx context.Context, source mip.Source, options Options) (result *Result, err error) {
	if source == nil {
		return nil, errors.New("lp: the model is nil")
	}
	m, err := source.Model()
	if err != nil {
		return nil, err
	}
	if err := options.validate(m); err != nil {
		return nil, err
	}
	if caught := guard.Catch(func() { result, err = solveValid(ctx, m.Relaxation(), options) }); caught != nil {
		return nil, fmt.Errorf("lp: %w", caught)
	}
	return result, err
}

func solveValid(ctx context.Context, m *mip.Model, options Options) (*Result, error) {
	r := &Result{Bound: m.Sense.Sign() * math.Inf(-1)}
	if options.StartBasis != nil {
		r.optimize(ctx, m, options, extended(options.StartBasis, m))
		r.settle(m, options.Tolerances)
		if r.Status != mip.NumericalTrouble {
			return r, nil
		}
		options.StartBasis = nil
	}
	if options.NoPresolve {
		r.optimize(ctx, m, options, nil)
	} else if err := r.presolveAndOptimize(ctx, m, options); err != nil {
		return nil, err
	}
	r.settle(m, options.Tolerances)
	return r, nil
}

// optimize solves m from start, or from nothing if that is nil. It leaves the
// last iterate in r.Solution unless it is cut short.
func (r *Result) optimize(ctx context.Context, m *mip.Model, options Options, start *mip.Basis) {
	options.NoCrossover = options.NoCrossover && !stretchesFar(m)
	s, err := lpcore.New(ctx, m, options.core(r))
	if err != nil {
		r.Status = halt.Status(ctx)
		return
	}
	if start != nil {
		if options.StartBasis == nil {
			s.SetMethod(lpcore.Dual, true)
		}
		_ = s.SetBasis(start) // it has the model's size
	}
	if r.Status = s.Solve(ctx, lpcore.Limits{Work: work.Left(options.WorkLimit, r.Work+s.Work())}); r.Status == mip.Optimal && s.HasBasis() {
		s.Refine()
	}
	if halt.CutShort(r.Status) {
		r.Bound = s.UnfinishedBound(lpcore.Reach(m))
	} else {
		r.Solution = &mip.Solution{Objective: s.Objective(), Values: s.Values(), Duals: s.Duals(), ReducedCosts: s.ReducedCosts()}
		if s.HasBasis() {
			r.Solution.Basis = s.Basis()
		}
		r.DualRay, r.PrimalRay = s.DualRay(), s.PrimalRay()
	}
	r.SimplexIterations += s.Iterations()
	r.InteriorIterations += s.InteriorIterations()
	r.FirstOrderIterations += s.FirstOrderIterations()
	r.InteriorStalled = r.InteriorStalled || s.InteriorStalls() > 0
	r.Work += s.Work()
}

func (r *Result) presolveAndOptimize(ctx context.Context, m *mip.Model, options Options) error {
	var skip []string
	if lpcore.IsWide(m.NumRows(), m.NumCols()) {
		// Sifting passes over a dominated column for less than it costs to find it.
		skip = []string{"dominated-columns"}
	}
	reduced, err := presolve.Run(ctx, m, presolve.Options{
		Duals: true, Quick: true, Skip: skip, Tolerances: options.Tolerances, Threads: options.Threads, WorkLimit: options.WorkLimit,
	})
	if err != nil {
		return err
	}
	meter := work.Meter{Limit: options.WorkLimit}
	stop := meter.Add(ctx, reduced.Work)
	r.Work = meter.Spent
	if stop != nil {
		r.Status = halt.StatusOf(ctx, stop)
		return nil
	}
	// Rays do not pass through presolve, so only an optimum is taken on its word.
	if reduced.Model == nil {
		r.optimize(ctx, m, options, nil)
		return nil
	}
	r.optimize(ctx, reduced.Model, options, nil)
	if halt.CutShort(r.Status) {
		return nil
	}
	var start *mip.Basis
	if r.Solution != nil {
		if r.Solution, err = reduced.Record.Solution(r.Solution); err != nil {
			return err
		}
		if r.Status == mip.Optimal && isOptimal(m, r.Solution, options.Tolerances) {
			return nil
		}
		start = r.Solution.Basis
	}
	r.optimize(ctx, m, options, start)
	if r.Status == mip.NumericalTrouble && start != nil {
		options.Method = Dual
		r.optimize(ctx, m, options, nil)
	}
	return nil
}

// settle makes the last check and keeps only what the status vouches for.
func (r *Result) settle(m *mip.Model, tolerances mip.Tolerances) {
	if r.Status == mip.Optimal && lpcore.SnapCostlyValues(m, r.Solution.Values) {
		r.Solution.Objective = m.Objective(r.Solution.Values)
	}
	if r.Status == mip.Optimal || r.Status == mip.Unbounded {
		// A loose primal tolerance is the caller's choice.
		tolerances = tolerances.OrDefaults()
		tolerances.Feasibility = max(tolerances.Feasibility, leeway*tolerances.Primal)
		if mip.Check(m, r.Solution.Values, tolerances) != nil {
			r.Status = mip.NumericalTrouble
		}
	}
	switch r.Status {
	case mip.Optimal:
		r.DualRay, r.PrimalRay = nil, nil
	case mip.Unbounded:
		r.Solution, r.DualRay = &mip.Solution{Objective: r.Solution.Objective, Values: r.Solution.Values}, nil
	case mip.Infeasible:
		r.Solution, r.PrimalRay = nil, nil
	default:
		r.Solution, r.DualRay, r.PrimalRay = nil, nil, nil
	}
}
