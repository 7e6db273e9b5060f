package iis

import (
	"context"
	"slices"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

const (
	// A test gets firstNodes, plus nodeMargin times what the whole model took: a
	// hard member is better put off until the set is smaller.
	firstNodes, nodeMargin = 500, 4
	// The limit then grows by nodeGrowth, at most maxRaises times. There has to be
	// an end, since a search over integer columns without bounds may have none.
	nodeGrowth, maxRaises = 10, 2
)

// integerTester decides each set by a search of its own.
type integerTester struct {
	model     *mip.Model
	options   Options
	nodeLimit int64 // none for the first test, which is of the whole model
	raises    int
}

func (t *integerTester) tryHarder() bool {
	t.nodeLimit *= nodeGrowth
	t.raises++
	return t.raises <= maxRaises
}

func (t *integerTester) test(ctx context.Context, set Set) (mip.Status, Set) {
	p := newPart(t.model, set)
	result, err := bnb.Solve(ctx, &p.Model, bnb.Options{Seed: t.options.Seed, Threads: t.options.Threads, NodeLimit: t.nodeLimit})
	if err != nil {
		return mip.NumericalTrouble, nil
	}
	if t.nodeLimit == 0 {
		t.nodeLimit = firstNodes + nodeMargin*result.Nodes
	}
	switch {
	case result.Solution != nil:
		return mip.Optimal, nil
	case result.Status != mip.Infeasible:
		return result.Status, nil
	}
	// No column contradicts itself, so one that is in no row plays no part.
	return mip.Infeasible, slices.DeleteFunc(slices.Clone(set), func(member Member) bool {
		if member.isRow() {
			return false
		}
		rows, _ := p.Column(p.colPlace[member.Index])
		return len(rows) == 0
	})
}
