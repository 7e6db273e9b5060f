package iis

import (
	"context"
	"slices"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/internal/halt"
	"github.com/whittle/whittle/internal/prover"
	"github.com/whittle/whittle/mip"
)

const (
	// The whole model and its parts take turns, with limits that start at firstWork units and
	// firstNodes, and grow by nodeGrowth. After so many turns the whole model gets no limit.
	firstWork, limitedTurns = 0.3, 3
	// A set with more than fewRows rows is worth looking for a smaller part of.
	fewRows = 100
	// conflictWork limits the tree whose conflicts narrow such a set.
	conflictWork = 0.5
)

// firstSet decides the whole model, and if it is infeasible returns a set to start from that is as small as can be had cheaply.
func (t *integerTester) firstSet(ctx context.Context) (mip.Status, Set) {
	whole := everything(t.model)
	var parts [][]int32
	work, nodes := firstWork, int64(firstNodes)
	for turn := 0; ; turn++ {
		if turn == limitedTurns {
			work = 0
		}
		status, set := t.decide(ctx, whole, bnb.Options{WorkLimit: work})
		isSmall := status == mip.Infeasible && len(set.where(Member.isRow)) <= fewRows
		if isSmall || status != mip.Infeasible && status != mip.WorkLimit {
			return status, set
		}
		if turn == 0 {
			parts = connectedParts(ctx, t.model)
		}
		var smaller Set
		smaller, parts = t.firstInfeasible(ctx, whole, parts, bnb.Options{NodeLimit: nodes, WorkLimit: work})
		switch {
		case smaller != nil && (set == nil || len(smaller) < len(set)):
			return mip.Infeasible, t.conflict(ctx, smaller)
		case status == mip.Infeasible:
			return status, t.conflict(ctx, set)
		case ctx.Err() != nil:
			return halt.Status(ctx), nil
		}
		work, nodes = nodeGrowth*work, nodeGrowth*nodes
	}
}

// firstInfeasible tries lists of rows in turn. It returns the first infeasible set, or nil and those that it could not decide.
// After two of those, it leaves the parts that are much larger to the next turn.
func (t *integerTester) firstInfeasible(ctx context.Context, whole Set, parts [][]int32, limits bnb.Options) (Set, [][]int32) {
	var open [][]int32
	for k, rows := range parts {
		if ctx.Err() != nil || len(open) > 1 && len(rows) > sizeGrowth*len(open[0])/2 {
			return nil, append(open, parts[k:]...)
		}
		part := whole.where(func(member Member) bool { return !member.isLogical() }).withRows(t.model, func(row int) bool {
			_, inPart := slices.BinarySearch(rows, int32(row))
			return inPart
		})
		switch status, set := t.decide(ctx, part, limits); status {
		case mip.Infeasible:
			return set, nil
		case mip.Optimal:
		default:
			open = append(open, rows)
		}
	}
	return nil, open
}

// conflict returns the rows of an infeasible set that the leaves of a short tree rest on, or failing that the set itself.
func (t *integerTester) conflict(ctx context.Context, set Set) Set {
	p := newPart(t.model, set)
	if p.NumLogical() > 0 {
		return set
	}
	cited := prover.ConflictRows(ctx, &p.Model, prover.Options{Seed: t.options.Seed, NodeLimit: nodeGrowth * t.nodes, WorkLimit: conflictWork})
	if cited == nil {
		return set
	}
	// What is infeasible in exact arithmetic may be feasible within the tolerances.
	status, smaller := t.test(ctx, set.withRows(t.model, func(row int) bool { return cited[p.rowPlace[row]] }))
	if status != mip.Infeasible {
		return set
	}
	return smaller
}

// decide is test with limits of its own. What an infeasible set took becomes the measure of later tests.
func (t *integerTester) decide(ctx context.Context, set Set, limits bnb.Options) (mip.Status, Set) {
	p := newPart(t.model, set)
	result := t.search(ctx, &p.Model, limits)
	if result.Status == mip.Infeasible {
		t.nodes = firstNodes + nodeMargin*result.Nodes
	}
	return result.Status, p.blamed(set, result)
}
