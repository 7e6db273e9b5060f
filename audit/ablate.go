package audit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/guard"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// Ablation is how a model fares under one seed with one rule left out.
type Ablation struct {
	// Without is the rule left out, or empty if all ran.
	Without string
	// Seed is that of the search. Presolve and the root bound do not depend on it.
	Seed uint64
	// Changed is true if that gave another reduced model than all rules do.
	Changed bool
	// PresolveStopped is true if the limit cut presolve short, so that what it left depends on the clock.
	PresolveStopped bool
	// Rows, Columns and Nonzeros are what presolve left.
	Rows, Columns, Nonzeros int
	// RootBound is the optimum of the reduced model's linear relaxation, or NaN.
	RootBound float64
	// GapClosed is the share of the way from the optimum of the original's relaxation to the best
	// known objective that RootBound covers. It is NaN if one of the three is, or if there is no gap.
	GapClosed float64
	// Status, Objective (NaN if there is no solution), Bound (NaN if there is none) and Nodes are from a search
	// of the reduced model with no further presolve. The status is mip.Unknown where
	// presolve finds the model infeasible or unbounded.
	Status           mip.Status
	Objective, Bound float64
	Nodes            int64
	// PrimalGap and DualGap say how far Objective and Bound are from the best known objective, relative to the
	// larger of the two. A gap is at most 1, which a missing value gets. Both are NaN if no objective is known.
	PrimalGap, DualGap float64
	// PresolveTime and SearchTime add up to the time of the solve.
	PresolveTime, SearchTime time.Duration
}

// Ablate solves m with all rules, built-in and extra, and then without each rule under
// audit: those in options.Only, or else the extra ones, or else all. So Only picks the
// results and does not change the baseline, which comes first. Each rule has a result for each of
// options.Seeds. Where leaving a rule out changes nothing in the reduced model, the baseline's
// searches stand for it. [Summarize] makes a table of the results.
//
// The solves run one at a time, each for at most limit unless that is 0. When ctx ends,
// Ablate returns the rules that it has finished, and ctx's error. A rule's panic becomes an error.
func Ablate(ctx context.Context, m *mip.Model, limit time.Duration, options Options) ([]Ablation, error) {
	rules, err := options.rules(ctx)
	if err != nil {
		return nil, err
	}
	if err := options.canRunOn(m); err != nil {
		return nil, err
	}
	switch best := options.BestKnown; {
	case limit < 0 || options.Seeds < 0:
		return nil, errors.New("audit: a limit is negative")
	case best != nil && !(math.Abs(*best) < mip.Infinity):
		return nil, fmt.Errorf("audit: the best known objective %v is not a finite number", *best)
	}
	a := ablator{model: m, limit: limit, options: options}
	all, err := a.leaveOutEach(ctx, rules)
	if err != nil {
		return nil, fmt.Errorf("audit: %w", err)
	}
	return all, ctx.Err()
}

type ablator struct {
	model   *mip.Model
	limit   time.Duration
	options Options
	// full and baseline are the outcome with all rules.
	full     *presolve.Result
	baseline []Ablation
}

// leaveOutEach returns no error for the end of ctx.
func (a *ablator) leaveOutEach(ctx context.Context, rules []string) (all []Ablation, err error) {
	if err := a.model.Validate(); err != nil {
		return nil, err
	}
	relaxation, err := a.relaxationBound(ctx, a.model)
	if err != nil {
		return nil, err
	}
	for _, rule := range append([]string{""}, rules...) {
		runs, err := a.leaveOut(ctx, rule)
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			return nil, err
		}
		all = append(all, runs...)
	}
	measureGaps(all, relaxation, bestObjective(all, a.model.Sense, a.options.BestKnown))
	return all, nil
}

func (a *ablator) limited(ctx context.Context, spent time.Duration) (context.Context, context.CancelFunc) {
	if a.limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, a.limit-spent)
}

// leaveOut returns a result for each seed.
func (a *ablator) leaveOut(ctx context.Context, rule string) ([]Ablation, error) {
	start := time.Now()
	result, err := a.presolveWithout(ctx, rule)
	if err != nil {
		return nil, err
	}
	spent, runs := time.Since(start), slices.Clone(a.baseline)
	changed := rule != "" && (result.Status != a.full.Status || !reflect.DeepEqual(result.Model, a.full.Model))
	if rule == "" || changed {
		if runs, err = a.measure(ctx, result, spent); err != nil {
			return nil, err
		}
	}
	for k := range runs {
		run := &runs[k]
		run.Without, run.Changed, run.PresolveStopped, run.PresolveTime = rule, changed, result.Stopped, spent
	}
	if rule == "" {
		a.full, a.baseline = result, runs
	}
	return runs, nil
}

func (a *ablator) presolveWithout(ctx context.Context, rule string) (result *presolve.Result, err error) {
	options := presolve.Options{Extra: a.options.Extra}
	if rule != "" {
		options.Skip = []string{rule}
	}
	ctx, cancel := a.limited(ctx, 0)
	defer cancel()
	if caught := guard.Catch(func() { result, err = presolve.Run(ctx, a.model, options) }); caught != nil {
		return nil, caught
	}
	return result, err
}

// measure searches what presolve has left under each seed. Presolve has spent some of the limit.
func (a *ablator) measure(ctx context.Context, result *presolve.Result, spent time.Duration) (runs []Ablation, err error) {
	run, m := Ablation{RootBound: math.NaN(), Objective: math.NaN(), Bound: math.NaN()}, result.Model
	if result.Status == presolve.Infeasible {
		run.Status = mip.Infeasible
	}
	if m != nil {
		run.Rows, run.Columns, run.Nonzeros = m.NumRows(), m.NumCols(), m.NumNonzeros()
		run.RootBound, err = a.relaxationBound(ctx, m)
	}
	for k := 0; k < max(a.options.Seeds, 1) && err == nil && ctx.Err() == nil; k++ {
		runs = append(runs, run)
		runs[k].Seed = a.options.Seed + uint64(k)
		if m != nil {
			err = a.search(ctx, m, spent, &runs[k])
		}
	}
	return runs, err
}

// search fills in what a search of m under the run's seed finds.
func (a *ablator) search(ctx context.Context, m *mip.Model, spent time.Duration, run *Ablation) error {
	ctx, cancel := a.limited(ctx, spent)
	defer cancel()
	start := time.Now()
	found, err := bnb.Solve(ctx, m, bnb.Options{NoPresolve: true, Seed: run.Seed, Threads: a.options.Threads})
	if err != nil {
		return err
	}
	run.Status, run.Nodes, run.SearchTime = found.Status, found.Nodes, time.Since(start)
	if found.Solution != nil {
		run.Objective = found.Solution.Objective
	}
	if !math.IsInf(found.Bound, 0) {
		run.Bound = found.Bound
	}
	return nil
}

// relaxationBound returns the optimum of m's linear relaxation, or NaN if none is found within the limit.
func (a *ablator) relaxationBound(ctx context.Context, m *mip.Model) (float64, error) {
	ctx, cancel := a.limited(ctx, 0)
	defer cancel()
	root, err := lp.Solve(ctx, m.Relaxation(), lp.Options{Seed: a.options.Seed, Threads: max(a.options.Threads, 1)})
	if err != nil || root.Status != mip.Optimal {
		return math.NaN(), err
	}
	return root.Solution.Objective, nil
}
