package cbc

import (
	"context"
	"math"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

const (
	// Past the time limit, the duals may take this long, and a point that only fills the file that long.
	// The file must be written within a second of the limit, when Pyomo kills the program.
	dualsGrace, standInGrace = 300 * time.Millisecond, 100 * time.Millisecond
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
	// searched says that integrality counted.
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
	s.log.sense(m)
	ctx, cancel := s.limited(0)
	defer cancel()
	var result *outcome
	if withIntegers && m.NumIntegers() > 0 {
		result, err = s.search(ctx, m)
	} else {
		result, err = s.relax(ctx, m, method)
	}
	if err != nil {
		return err
	}
	s.complete(result)
	s.last = result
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
	result, err := lp.Solve(ctx, m, s.linearOptions(method))
	if err != nil {
		return nil, err
	}
	return &outcome{
		model: m, status: result.Status, solution: result.Solution, found: result.Status == mip.Optimal,
		iterations: result.SimplexIterations + result.InteriorIterations,
	}, nil
}

func (s *session) search(ctx context.Context, m *mip.Model) (*outcome, error) {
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
		ctx, cancel := s.limited(dualsGrace)
		defer cancel()
		result.solution = s.priced(ctx, result.model, result.solution)
	}
}

// priced returns the incumbent with the duals of the linear program that its
// integers leave. The duals belong to that program's own solution, so it takes
// the incumbent's place if it is feasible and no worse.
func (s *session) priced(ctx context.Context, m *mip.Model, incumbent *mip.Solution) *mip.Solution {
	priced := mip.Solution{Objective: incumbent.Objective, Values: incumbent.Values}
	if m.NumIntegers() == m.NumCols() {
		priced.ReducedCosts = m.Cost
		return &priced
	}
	fixed := s.solveFixed(ctx, m, incumbent.Values)
	if fixed == nil {
		s.log.printf("The duals are not known, and are written as 0")
		return &priced
	}
	loss := m.Sense.Sign() * (fixed.Objective - incumbent.Objective)
	if loss <= roundOff*max(1, math.Abs(incumbent.Objective)) && mip.Check(m, fixed.Values, s.tolerances) == nil {
		return fixed
	}
	priced.Duals, priced.ReducedCosts = fixed.Duals, fixed.ReducedCosts
	return &priced
}

// solveFixed returns the best solution with the integers of x, or nil.
func (s *session) solveFixed(ctx context.Context, m *mip.Model, x []float64) *mip.Solution {
	fixed, err := m.Fixed(x)
	if err != nil {
		return nil
	}
	result, err := lp.Solve(ctx, fixed, lp.Options{Tolerances: s.tolerances, Seed: s.seed, Threads: s.threads})
	if err != nil || result.Status != mip.Optimal {
		return nil
	}
	return result.Solution
}
