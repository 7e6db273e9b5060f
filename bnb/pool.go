package bnb

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/whittle/whittle/bnb/internal/ranking"
	"github.com/whittle/whittle/internal/params"
	"github.com/whittle/whittle/mip"
)

// poolSearch is the solves of one call with Options.Pool. Its result adds them all up.
type poolSearch struct {
	model   *mip.Model
	options Options
	policy  *params.Set
	ranking *ranking.Ranking
	result  *Result
	started time.Time
	solves  int
}

// solvePool solves m as usual, and then for the next best solutions.
func solvePool(ctx context.Context, m *mip.Model, options Options, policy *params.Set) (*Result, error) {
	gap := max(options.PoolGap, 0)
	if options.PoolGap == 0 {
		gap = math.Inf(1)
	}
	p := &poolSearch{model: m, options: options, policy: policy, ranking: ranking.New(m, options.Pool, gap), started: time.Now()}
	first := options
	first.Progress = func(state Progress) {
		if state.Found != nil {
			p.ranking.Add(state.Found)
		}
		if options.Progress != nil {
			options.Progress(state)
		}
	}
	result, err := solveValid(ctx, m, first, policy)
	if result == nil || result.Solution == nil {
		return result, err
	}
	p.result = result
	p.ranking.Add(result.Solution)
	if err == nil && result.Status == mip.Optimal {
		result.Status, err = p.ranking.Complete(result.Solution, func(part *mip.Model, cutoff float64) (mip.Status, *mip.Solution, error) {
			return p.solvePart(ctx, part, cutoff)
		})
	}
	result.Pool = p.ranking.Solutions()
	if best := result.Pool[0]; best.Objective != result.Solution.Objective && best.Objective != 0 {
		result.Gap = math.Abs((best.Objective - result.Bound) / best.Objective)
	}
	result.Solution = result.Pool[0]
	return result, err
}

func (p *poolSearch) solvePart(ctx context.Context, part *mip.Model, cutoff float64) (mip.Status, *mip.Solution, error) {
	options, limit := p.partOptions(part, cutoff)
	if limit != mip.Unknown {
		return limit, nil, nil
	}
	result, err := solveValid(ctx, part, options, p.policy)
	if result == nil {
		return mip.Unknown, nil, err
	}
	p.result.add(result)
	p.solves++
	if result.Status == mip.ObjectiveLimit {
		result.Status = mip.Infeasible
	}
	if result.Solution != nil {
		p.report(fmt.Sprintf("pool: a solution of %.12g, in solve %d", result.Solution.Objective, p.solves))
	}
	return result.Status, result.Solution, err
}

// partOptions returns the options for a part of the model with what is left of the limits, or the limit that has nothing left.
func (p *poolSearch) partOptions(part *mip.Model, cutoff float64) (Options, mip.Status) {
	all, cols, sign := &p.options, p.model.NumCols(), p.model.Sense.Sign()
	o := all.inner()
	o.Threads = all.Threads
	if all.HasCutoff {
		cutoff = sign * min(sign*cutoff, sign*all.Cutoff)
	}
	o.Cutoff, o.HasCutoff = cutoff, !math.IsInf(cutoff, 0)
	if all.Priorities != nil {
		o.Priorities = slices.Concat(all.Priorities, make([]mip.Priority, part.NumCols()-cols))
	}
	if all.Lazy != nil {
		o.Lazy = func(x []float64) []mip.Row { return all.Lazy(x[:cols]) }
	}
	if all.Cuts != nil {
		o.Cuts = func(x []float64) []mip.Row { return all.Cuts(x[:cols]) }
	}
	if all.NodeLimit > 0 {
		if o.NodeLimit = all.NodeLimit - p.result.Nodes; o.NodeLimit <= 0 {
			return o, mip.NodeLimit
		}
	}
	if all.WorkLimit > 0 {
		if o.WorkLimit = all.WorkLimit - p.result.Work; o.WorkLimit <= 0 {
			return o, mip.WorkLimit
		}
	}
	return o, mip.Unknown
}

func (p *poolSearch) report(event string) {
	if r := p.result; p.options.Progress != nil {
		p.options.Progress(Progress{
			Nodes: r.Nodes, Bound: r.Bound, Objective: r.Solution.Objective, Gap: r.Gap,
			LPIterations: r.LPIterations, IPMIterations: r.IPMIterations, Elapsed: time.Since(p.started), Event: event,
		})
	}
}

// add counts the effort and the trouble of a later solve.
func (r *Result) add(later *Result) {
	r.Nodes, r.Work, r.Trouble = r.Nodes+later.Nodes, r.Work+later.Work, later.Trouble
	r.LPIterations, r.IPMIterations = r.LPIterations+later.LPIterations, r.IPMIterations+later.IPMIterations
	for _, u := range later.Usage {
		k := slices.IndexFunc(r.Usage, func(own Usage) bool { return own.Name == u.Name })
		if k < 0 {
			k, r.Usage = len(r.Usage), append(r.Usage, Usage{Name: u.Name})
		}
		own := &r.Usage[k]
		own.Calls, own.Found, own.Time = own.Calls+u.Calls, own.Found+u.Found, own.Time+u.Time
	}
}
