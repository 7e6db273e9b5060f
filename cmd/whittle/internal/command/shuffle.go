package command

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// shuffled returns a model that has names, with its rows and columns in the order that seed picks.
func shuffled(m *mip.Model, seed uint64) *mip.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	rows, columns := random.Perm(m.NumRows()), random.Perm(m.NumCols())
	c := *m
	c.RowNames, c.RowLower, c.RowUpper = seq.InOrder(m.RowNames, rows), seq.InOrder(m.RowLower, rows), seq.InOrder(m.RowUpper, rows)
	c.ColNames, c.ColLower, c.ColUpper = seq.InOrder(m.ColNames, columns), seq.InOrder(m.ColLower, columns), seq.InOrder(m.ColUpper, columns)
	c.Cost, c.Integer = seq.InOrder(m.Cost, columns), seq.InOrder(m.Integer, columns)
	// Each column comes out sorted, which hides the old order of its rows.
	narrow := func(k int) int32 { return int32(k) }
	c.Matrix = mip.Matrix((*sparse.Matrix)(&m.Matrix).Permuted(seq.Map(columns, narrow), seq.Map(rows, narrow)))
	shuffleLogical(&c, columns, random)
	return &c
}

// shuffleLogical gives a shallow copy of a model, whose columns were put in the given order,
// its own logical constraints in a random order. A set's members keep theirs, which is its meaning.
func shuffleLogical(m *mip.Model, columns []int, random *rand.Rand) {
	place := make([]mip.Var, len(columns))
	for k, from := range columns {
		place[from] = mip.Var(k)
	}
	sets, indicators, semicontinuous := random.Perm(len(m.SOS)), random.Perm(len(m.Indicators)), random.Perm(len(m.Semicontinuous))
	m.SOS = seq.Map(sets, func(k int) mip.SOS {
		set := m.SOS[k]
		set.Name, set.Members = m.SOSName(k), seq.Map(set.Members, func(v mip.Var) mip.Var { return place[v] })
		return set
	})
	m.Indicators = seq.Map(indicators, func(k int) mip.Indicator {
		c := m.Indicators[k]
		c.If, c.Then.Name = place[c.If], m.IndicatorName(k)
		c.Then.Terms = seq.Map(c.Then.Terms, func(term mip.Term) mip.Term { return place[term.Var].Times(term.Coef) })
		slices.SortFunc(c.Then.Terms, func(a, b mip.Term) int { return cmp.Compare(a.Var, b.Var) })
		return c
	})
	m.Semicontinuous = seq.Map(semicontinuous, func(k int) mip.Semicontinuous {
		c := m.Semicontinuous[k]
		c.Var = place[c.Var]
		return c
	})
}
