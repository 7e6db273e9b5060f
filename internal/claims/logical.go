package claims

import (
	"slices"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/testmodel"
	"github.com/whittle/whittle/mip"
)

// meetsLogical reports whether each logical constraint has a way whose rows are all met.
func (p *problem) meetsLogical(meets func(row) bool) bool {
	fails := func(r mip.Row) bool {
		dense := row{r.Lower, r.Upper, make([]float64, len(p.cols))}
		for _, t := range r.Terms {
			dense.coefs[t.Var] = t.Coef
		}
		return !meets(dense)
	}
	for _, ways := range testmodel.Alternatives(&p.logical) {
		if !slices.ContainsFunc(ways, func(rows []mip.Row) bool { return !slices.ContainsFunc(rows, fails) }) {
			return false
		}
	}
	return true
}

// isLogical is true for a column of a logical constraint, which a rewrite must leave as it is.
func (p *problem) isLogical(j int) (found bool) {
	renumbered(&p.logical, func(v mip.Var) mip.Var {
		found = found || int(v) == j
		return v
	})
	return found
}

// renumbered returns m's logical constraints over other columns.
func renumbered(m *mip.Model, column func(mip.Var) mip.Var) mip.Model {
	return mip.Model{
		SOS: seq.Map(m.SOS, func(set mip.SOS) mip.SOS {
			set.Members = seq.Map(set.Members, column)
			return set
		}),
		Indicators: seq.Map(m.Indicators, func(c mip.Indicator) mip.Indicator {
			c.If, c.Then.Terms = column(c.If), seq.Map(c.Then.Terms, func(t mip.Term) mip.Term { return column(t.Var).Times(t.Coef) })
			return c
		}),
		Semicontinuous: seq.Map(m.Semicontinuous, func(c mip.Semicontinuous) mip.Semicontinuous {
			c.Var = column(c.Var)
			return c
		}),
	}
}
