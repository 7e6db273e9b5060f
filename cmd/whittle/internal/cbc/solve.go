package cbc

import (
	"context"
	"math"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/cmd/whittle/internal/duals"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/miplib"
)

const (
	// Past the time limit, a point that only fills the file may take this long. Pyomo kills the program a second after it.
	standInGrace = 100 * time.Millisecond
	// roundOff is the share of the objective by which two equal ones may differ.
	roundOff = 1e-9
)

// outcome is the result of a solve, as the log and the solution file need it.
type outcome struct {
	model  *mip.Model
	status mip.Status
	// solution is feasible if found is set, and otherwise only fills the file.
	solution *mip.Solution
	found    bool
	// searched says that integrality and logical constraints counted.
	searched bool
	// relaxationFeasible is known only if nothing was found.
	relaxationFeasible bool
	bound, gap         float64
	nodes, iterations  int64
}

// solve reads the model whatever the time limit: without it there would be no solution file.
func (s *session) solve(withIntegers bool, method lp.Method) error {
	m, err := s.model(s.ctx)
	if err != nil {
		return err
	}
	fromFile := s.basisFile != ""
	if err := s.loadBasis(m); err != nil {
		return err
	}
	searches := withIntegers && m.NumIntegers()+m.NumLogical() > 0
	if fromFile && (searches || method == lp.InteriorPoint) {
		s.log.printf("Whittle ignores basisIn here: only the simplex method on a linear program starts from it")
	}
	s.log.sense(m)
	ctx, cancel := s.limited(0)
	defer cancel()
	var result *outcome
	if searches {
		result, err = s.search(ctx, m)
	} else {
		result, err = s.relax(ctx, m, method)
	}
	if err != nil {
		return err
	}
	s.complete(result)
	s.last, s.basis = result, result.solution.Basis
	s.log.result(result)
	return nil
}

// limited returns a context that ends so long after the time limit, which counts from the program's start.
func (s *session) limited(after time.Duration) (context.Context, context.CancelFunc) {
	if s.timeLimit < 0 {
		return context.WithCancel(s.ctx)
	}
	return context.WithDeadline(s.ctx, s.log.started.Add(s.timeLimit+after))
}

func (s *session) linearOptions(method lp.Method) lp.Options {
	return lp.Options{Method: method, Tolerances: s.tolerances, Seed: s.seed, Threads: s.threads, NoPresolve: s.noPresolve}
}

func (s *session) relax(ctx context.Context, m *mip.Model, method lp.Method) (*outcome, error) {
	if m.NumLogical() > 0 {
		s.log.printf("The relaxation leaves out the %d logical constraints", m.NumLogical())
	}
	if m.NumIntegers()+m.NumLogical() == 0 && s.start+s.priorities != "" {
		s.log.printf("Whittle ignores mipstart and priorityIn for a linear program")
	}
	result, err := s.solveLinear(ctx, m.Relaxation(), method)
	if err != nil {
		return nil, err
	}
	if result.Status == mip.Optimal && m.Sense.Sign()*(result.Solution.Objective-s.cutoff) > roundOff*max(1, math.Abs(s.cutoff)) {
		result.Status, result.Solution = mip.Infeasible, nil
	}
	return &outcome{
		model: m, status: result.Status, solution: result.Solution, found: result.Status == mip.Optimal,
		iterations: result.SimplexIterations + result.InteriorIterations,
	}, nil
}

func (s *session) solveLinear(ctx context.Context, m *mip.Model, method lp.Method) (*lp.Result, error) {
	if s.basis != nil && method != lp.InteriorPoint {
		if result := s.solveFromBasis(ctx, m, method); result != nil {
			return result, nil
		}
		s.log.printf("The basis led to no optimum, so the solve starts again without it")
	}
	return lp.Solve(ctx, m, s.linearOptions(method))
}

func (s *session) search(ctx context.Context, m *mip.Model) (*outcome, error) {
	if len(m.Indicators) > 0 && s.basisWanted() {
		return nil, usageErrorf("basisOut cannot follow the search of a model with indicators: a basis file has no place for their rows")
	}
	options := bnb.Options{
		Tolerances: s.tolerances, Seed: s.seed, Threads: s.threads, NodeLimit: s.nodeLimit, NoPresolve: s.noPreprocess, Skip: s.skip,
	}
	searched, err := withCutoff(m, s.cutoff)
	if err != nil {
		return nil, err
	}
	if options.Start, err = s.loadStart(ctx, m); err != nil {
		return nil, err
	}
	if options.Priorities, err = s.loadPriorities(m); err != nil {
		return nil, err
	}
	progress := progressLog{logger: s.log, quiet: s.quiet}
	options.Progress, options.SolutionLimit = progress.show, s.solutionLimit
	result, err := bnb.Solve(ctx, searched, options)
	if err != nil {
		return nil, err
	}
	return &outcome{
		model: m, status: result.Status, solution: result.Solution, searched: true,
		found: result.Solution != nil && result.Status != mip.Unbounded,
		bound: result.Bound, gap: result.Gap, nodes: result.Nodes, iterations: result.LPIterations + result.IPMIterations,
	}, nil
}

func (s *session) loadPriorities(m *mip.Model) ([]mip.Priority, error) {
	if s.priorities == "" {
		return nil, nil
	}
	return miplib.ReadPriorities(s.ctx, s.priorities, m, miplib.ReadOptions{Warn: func(warning *miplib.Error) { s.log.printf("%v", warning) }})
}

// withCutoff returns m with a row that excludes objectives worse than cutoff.
func withCutoff(m *mip.Model, cutoff float64) (*mip.Model, error) {
	if math.IsNaN(cutoff) {
		return m, nil
	}
	var terms []mip.Term
	for j, cost := range m.Cost {
		if cost != 0 {
			terms = append(terms, mip.Var(j).Times(cost))
		}
	}
	b := m.Builder()
	if m.Sense == mip.Maximize {
		b.AtLeast("", cutoff-m.Offset, terms...)
	} else {
		b.AtMost("", cutoff-m.Offset, terms...)
	}
	return b.Model()
}

// complete adds what CBC's file always holds: a point, and for a solution its duals.
func (s *session) complete(result *outcome) {
	switch {
	case result.solution == nil:
		ctx, cancel := s.limited(standInGrace)
		defer cancel()
		var x []float64
		x, result.relaxationFeasible = nearestPoint(ctx, result.model)
		result.solution = &mip.Solution{Values: x, Objective: result.model.Objective(x)}
	case result.found && result.searched:
		ctx, cancel := s.limited(duals.Grace)
		defer cancel()
		result.solution = s.priced(ctx, result.model, result.solution)
	}
}

// priced returns the incumbent with duals, if they can be had.
func (s *session) priced(ctx context.Context, m *mip.Model, incumbent *mip.Solution) *mip.Solution {
	if m.NumIntegers() == m.NumCols() && !s.basisWanted() {
		return &mip.Solution{Objective: incumbent.Objective, Values: incumbent.Values, ReducedCosts: m.Cost}
	}
	priced, found := duals.Priced(ctx, m, incumbent, s.fixedOptions())
	if !found {
		s.log.printf("The duals are not known, and are written as 0")
	}
	return priced
}

// fixedOptions are for the linear program that a solution's choices leave.
func (s *session) fixedOptions() lp.Options {
	return lp.Options{Tolerances: s.tolerances, Seed: s.seed, Threads: s.threads}
}
