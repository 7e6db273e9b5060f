package bnb

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb/internal/saved"
	"github.com/whittle/whittle/internal/lpcore"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
)

// Solve finds an optimal solution of a model, within the gap, or proves that there is
// none. When ctx ends or a limit is reached, the result holds the best so far.
// An error means a bad model, option or checkpoint, a failed cluster, or that
// Options.KnownOptimum was lost.
func Solve(ctx context.Context, source mip.Source, options Options) (*Result, error) {
	if source == nil {
		return nil, errors.New("bnb: the model is nil")
	}
	m, err := source.Model()
	if err != nil {
		return nil, fmt.Errorf("bnb: %w", err)
	}
	options.Tolerances = options.Tolerances.OrDefaults()
	if err := options.validate(m); err != nil {
		return nil, fmt.Errorf("bnb: %w", err)
	}
	if options.Lazy != nil {
		options.allowForLazy()
	} else if m.NumIntegers() == 0 && options.Resume == nil {
		return solveLinear(ctx, m, options)
	}
	s, err := outermostSolver(ctx, m, options)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrResume, err)
	}
	status := s.solve()
	if s.err != nil {
		return nil, fmt.Errorf("bnb: %w", s.err)
	}
	state := s.progress()
	result := &Result{
		Status: status, Solution: s.solution(), Bound: state.Bound, Gap: state.Gap,
		Nodes: state.Nodes, LPIterations: state.LPIterations, IPMIterations: state.IPMIterations,
		Usage: s.ledger.usage(),
	}
	return result, nil
}

// outermostSolver returns the solver of the caller's model, new or resumed.
func outermostSolver(ctx context.Context, m *mip.Model, options Options) (s *solver, err error) {
	state := &saved.Search{Factor: m.Sense.Sign() * costScale(m)}
	if options.Checkpoint != nil || options.Resume != nil {
		state.Fingerprint = saved.Fingerprint(m)
	}
	if options.Resume != nil {
		if state, err = readCheckpoint(&options, state.Fingerprint); err != nil {
			return nil, err
		}
	}
	options.Tolerances.AbsoluteGap *= math.Abs(state.Factor)
	s = newSolver(ctx, minimized(m, state.Factor), options)
	s.unit, s.fingerprint = 1/state.Factor, state.Fingerprint
	if options.Resume != nil {
		err = s.restore(state)
	}
	return s, err
}

// Costs are scaled up until the smallest reaches safeCost, well above the dual
// tolerance, or the largest cost or the offset grows too large.
const safeCost, largeCost, largeOffset = 1e-2, 1e6, 1e15

// costScale returns that factor: a power of two, so that it changes no digit.
func costScale(m *mip.Model) float64 {
	smallest, largest := math.Inf(1), 0.0
	for _, c := range m.Cost {
		if c != 0 {
			smallest, largest = min(smallest, math.Abs(c)), max(largest, math.Abs(c))
		}
	}
	const maxExponent = 60
	_, exponent := math.Frexp(min(safeCost/smallest, largeCost/largest, largeOffset/math.Abs(m.Offset)))
	return math.Ldexp(1, min(max(exponent, 0), maxExponent))
}

// minimized returns the model that minimises factor times m's objective.
func minimized(m *mip.Model, factor float64) *mip.Model {
	scaled := *m
	scaled.Sense, scaled.Offset, scaled.Cost = mip.Minimize, factor*m.Offset, slices.Clone(m.Cost)
	for j := range scaled.Cost {
		scaled.Cost[j] *= factor
	}
	return &scaled
}

func (o *Options) linear() lp.Options {
	method := [...]lp.Method{Auto: lp.Auto, Simplex: lp.Dual, InteriorPoint: lp.InteriorPoint}[o.NodeLP]
	return lp.Options{Method: method, Tolerances: o.Tolerances, Seed: o.Seed, Threads: max(o.Threads, 1), NoPresolve: o.NoPresolve}
}

func (o *Options) relaxation() lpcore.Options {
	method := [...]lpcore.Method{Auto: lpcore.Auto, Simplex: lpcore.Dual, InteriorPoint: lpcore.InteriorPoint}[o.NodeLP]
	return lpcore.Options{Method: method, Tolerances: o.Tolerances, Seed: o.Seed, Threads: max(o.Threads, 1)}
}

// solveLinear solves a model with no integer column.
func solveLinear(ctx context.Context, m *mip.Model, options Options) (*Result, error) {
	linear, err := lp.Solve(ctx, m, options.linear())
	if err != nil {
		return nil, fmt.Errorf("bnb: %w", err)
	}
	result := &Result{Status: linear.Status, Bound: -m.Sense.Sign() * math.Inf(1), Gap: math.Inf(1)}
	result.LPIterations, result.IPMIterations = linear.SimplexIterations, linear.InteriorIterations
	switch linear.Status {
	case mip.Optimal:
		if mip.Check(m, linear.Solution.Values, options.Tolerances) == nil {
			result.Solution, result.Bound, result.Gap = linear.Solution, linear.Solution.Objective, 0
		} else {
			result.Status = mip.NumericalTrouble
		}
	case mip.Infeasible:
		result.Bound = -result.Bound
	}
	return result, nil
}
