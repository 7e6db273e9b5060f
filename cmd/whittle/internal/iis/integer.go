package iis

import (
	"context"
	"math"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

const (
	// A test gets firstNodes, plus nodeMargin times what the whole model took: a
	// hard member is better put off until the set is smaller.
	firstNodes, nodeMargin = 200, 4
	// The limit then grows by nodeGrowth, at most maxRaises times. It does not grow for
	// integer columns that have lost a bound, as a search over those may have no end.
	nodeGrowth, maxRaises = 10, 3
	// Such a search may also run off past every point, so a second looks within nearBy of the lost bounds.
	nearBy = 32
)

// integerTester decides each set by a search of its own.
type integerTester struct {
	model   *mip.Model
	options Options
	nodes   int64 // the first limit; none for the first test, which is of the whole model
	raises  int
}

func (t *integerTester) tryHarder() bool {
	if t.raises == maxRaises {
		return false
	}
	t.raises++
	return true
}

func (t *integerTester) test(ctx context.Context, set Set) (mip.Status, Set) {
	p := newPart(t.model, set)
	boxed, limit := p.boxed(), t.nodes
	if boxed == nil {
		limit *= int64(math.Pow(nodeGrowth, float64(t.raises)))
	}
	status := t.search(ctx, &p.Model, limit)
	if status == mip.NodeLimit && boxed != nil && t.search(ctx, boxed, limit) == mip.Optimal {
		status = mip.Optimal
	}
	if status != mip.Infeasible {
		return status, nil
	}
	// No column contradicts itself, so one that is in no row and no logical constraint plays no part.
	logical := set.logicalColumns(t.model)
	return status, set.where(func(member Member) bool {
		if !member.isColumn() || logical[member.Index] {
			return true
		}
		rows, _ := p.Column(p.colPlace[member.Index])
		return len(rows) > 0
	})
}

// search returns Optimal if it finds any point.
func (t *integerTester) search(ctx context.Context, m *mip.Model, nodeLimit int64) mip.Status {
	result, err := bnb.Solve(ctx, m, bnb.Options{Seed: t.options.Seed, Threads: t.options.Threads, NodeLimit: nodeLimit})
	if err != nil {
		return mip.NumericalTrouble
	}
	if t.nodes == 0 {
		t.nodes = firstNodes + nodeMargin*result.Nodes
	}
	if result.Solution != nil {
		return mip.Optimal
	}
	return result.Status
}

// boxed returns the part with each bound that an integer column has lost put back, but wider. It is nil if none is lost.
func (p *part) boxed() *mip.Model {
	m, lost := p.Clone(), false
	for j, k := range p.columns {
		lower, upper := p.whole.ColLower[k], p.whole.ColUpper[k]
		if m.Integer[j] && (m.ColLower[j] != lower || m.ColUpper[j] != upper) {
			m.ColLower[j], m.ColUpper[j], lost = max(m.ColLower[j], lower-nearBy), min(m.ColUpper[j], upper+nearBy), true
		}
	}
	if !lost {
		return nil
	}
	return m
}
