package audit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"time"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/lp"
	"github.com/whittle/whittle/mip"
	"github.com/whittle/whittle/presolve"
)

// Ablation is how a model fares with one rule left out.
type Ablation struct {
	// Without is the rule left out, or empty if all ran.
	Without string
	// Changed is true if that gave another reduced model than all rules do.
	Changed bool
	// Rows, Columns and Nonzeros are what presolve left.
	Rows, Columns, Nonzeros int
	// RootBound is the optimum of the reduced model's linear relaxation, or NaN.
	RootBound float64
	// Status, Objective (NaN if there is no solution) and Nodes are from a search
	// of the reduced model with no further presolve. The status is mip.Unknown where
	// presolve finds the model infeasible or unbounded.
	Status    mip.Status
	Objective float64
	Nodes     int64
	// PresolveTime and SearchTime add up to the time of the solve.
	PresolveTime, SearchTime time.Duration
}

// Ablate solves m with all rules, built-in and extra, and then without each rule under
// audit: those in options.Only, or else the extra ones, or else all. So Only picks the
// results and does not change the baseline, which comes first. Where leaving a rule out
// changes nothing in the reduced model, the first search stands for it.
//
// The solves run one at a time, each for at most limit unless that is 0. When ctx ends,
// Ablate returns those that it has finished, and ctx's error.
func Ablate(ctx context.Context, m *mip.Model, limit time.Duration, options Options) ([]Ablation, error) {
	rules, err := options.rules(ctx)
	if err != nil {
		return nil, err
	}
	if err := options.canRunOn(m); err != nil {
		return nil, err
	}
	if limit < 0 {
		return nil, errors.New("audit: a limit is negative")
	}
	a := ablator{model: m, limit: limit, options: options}
	var all []Ablation
	for _, rule := range append([]string{""}, rules...) {
		one, err := a.leaveOut(ctx, rule)
		if ctx.Err() != nil {
			return all, ctx.Err()
		}
		if err != nil {
			return nil, fmt.Errorf("audit: %w", err)
		}
		all = append(all, one)
	}
	return all, nil
}

type ablator struct {
	model   *mip.Model
	limit   time.Duration
	options Options
	// full and baseline are the outcome with all rules.
	full     *presolve.Result
	baseline Ablation
}

func (a *ablator) limited(ctx context.Context, spent time.Duration) (context.Context, context.CancelFunc) {
	if a.limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, a.limit-spent)
}

func (a *ablator) leaveOut(ctx context.Context, rule string) (Ablation, error) {
	options := presolve.Options{Extra: a.options.Extra}
	if rule != "" {
		options.Skip = []string{rule}
	}
	limited, cancel := a.limited(ctx, 0)
	defer cancel()
	start := time.Now()
	result, err := presolve.Run(limited, a.model, options)
	if err != nil {
		return Ablation{}, err
	}
	spent, one := time.Since(start), a.baseline
	if rule == "" || result.Status != a.full.Status || !reflect.DeepEqual(result.Model, a.full.Model) {
		one, err = a.measure(ctx, result, spent)
		one.Changed = rule != ""
	}
	one.Without, one.PresolveTime = rule, spent
	if rule == "" {
		a.full, a.baseline = result, one
	}
	return one, err
}

func (a *ablator) measure(ctx context.Context, result *presolve.Result, spent time.Duration) (Ablation, error) {
	one, m := Ablation{RootBound: math.NaN(), Objective: math.NaN()}, result.Model
	if m == nil {
		if result.Status == presolve.Infeasible {
			one.Status = mip.Infeasible
		}
		return one, nil
	}
	one.Rows, one.Columns, one.Nonzeros = m.NumRows(), m.NumCols(), m.NumNonzeros()
	limited, cancel := a.limited(ctx, spent)
	defer cancel()
	start := time.Now()
	found, err := bnb.Solve(limited, m, bnb.Options{NoPresolve: true, Seed: a.options.Seed, Threads: a.options.Threads})
	if err != nil {
		return one, err
	}
	one.Status, one.Nodes, one.SearchTime = found.Status, found.Nodes, time.Since(start)
	if found.Solution != nil {
		one.Objective = found.Solution.Objective
	}
	limited, cancel = a.limited(ctx, 0)
	defer cancel()
	root, err := lp.Solve(limited, m.Relaxation(), lp.Options{Seed: a.options.Seed, Threads: max(a.options.Threads, 1)})
	if err == nil && root.Status == mip.Optimal {
		one.RootBound = root.Solution.Objective
	}
	return one, err
}
