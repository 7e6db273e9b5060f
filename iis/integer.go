package iis

import (
	"context"
	"math"
	"slices"

	"github.com/whittle/whittle/bnb"
	"github.com/whittle/whittle/mip"
)

const (
	// A test gets firstNodes, plus nodeMargin times what the first set took: a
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
	model    *mip.Model
	options  Options
	nodes    int64 // the first limit
	raises   int
	searches int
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
	result := t.search(ctx, &p.Model, bnb.Options{NodeLimit: limit})
	if result.Status == mip.NodeLimit && boxed != nil && t.search(ctx, boxed, bnb.Options{NodeLimit: limit}).Status == mip.Optimal {
		return mip.Optimal, nil
	}
	return result.Status, p.blamed(set, result)
}

// blamed returns nil unless the search of the part has found it infeasible, and then the members of its set that may be the cause.
func (p *part) blamed(set Set, result *bnb.Result) Set {
	if result.Status != mip.Infeasible {
		return nil
	}
	return set.withRows(p.whole, func(row int) bool {
		_, named := slices.BinarySearch(result.InfeasibleRows, p.rowPlace[row])
		return named || result.InfeasibleRows == nil
	})
}

// search has the status Optimal if it finds any point.
func (t *integerTester) search(ctx context.Context, m *mip.Model, limits bnb.Options) *bnb.Result {
	t.searches++
	limits.Seed, limits.Threads = t.options.Seed, t.options.Threads
	result, err := bnb.Solve(ctx, m, limits)
	switch {
	case err != nil:
		return &bnb.Result{Status: mip.NumericalTrouble}
	case result.Solution != nil:
		result.Status = mip.Optimal
	}
	return result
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
