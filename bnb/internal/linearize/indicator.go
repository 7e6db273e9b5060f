package linearize

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// maxSideError is the most by which rounding the side of a big-M row may weaken the indicator's own row.
const maxSideError = 1e-9

func (r *rewriter) indicator(k int) {
	c := r.given.Indicators[k]
	c.Then.Name = r.given.IndicatorName(k)
	c.Then.Terms = slices.DeleteFunc(slices.Clone(c.Then.Terms), func(t mip.Term) bool { return t.Coef == 0 })
	r.atMost(c, c.Then.Terms, c.Then.Upper)
	r.atMost(c, seq.Map(c.Then.Terms, func(t mip.Term) mip.Term { return t.Var.Times(-t.Coef) }), -c.Then.Lower)
}

// atMost adds Σ terms ≤ side for where the indicator is active.
func (r *rewriter) atMost(c mip.Indicator, terms []mip.Term, side float64) {
	if math.IsInf(side, 1) {
		return
	}
	b, name := r.builder, c.Then.Name
	excess := onGrid(safe.AddUp(r.most(terms), -side))
	hasOwnBinary := slices.ContainsFunc(terms, func(t mip.Term) bool { return t.Var == c.If })
	safeM := r.isSafe(excess) && !hasOwnBinary
	switch {
	case excess <= 0:
	case safeM && c.Value == 0:
		b.AtMost(name, side, append(slices.Clip(terms), c.If.Times(-excess))...)
	case safeM && safe.AddUp(side, excess)-safe.AddDown(side, excess) <= maxSideError:
		b.AtMost(name, safe.AddUp(side, excess), append(slices.Clip(terms), c.If.Times(excess))...)
	case len(terms) == 1 && terms[0].Coef == 1 && !hasOwnBinary:
		b.Indicator(name, c.If, c.Value, mip.AtMost(side, terms...))
	case len(terms) == 1 && terms[0].Coef == -1 && !hasOwnBinary:
		b.Indicator(name, c.If, c.Value, mip.AtLeast(-side, terms[0].Var.Times(1)))
	default:
		slack := r.slack(terms, side)
		b.AtMost(name, side, append(slices.Clip(terms), slack.Times(-1))...)
		b.Indicator(name, c.If, c.Value, mip.AtMost(0, slack.Times(1)))
	}
}

// most returns a number that the sum of the terms never passes.
func (r *rewriter) most(terms []mip.Term) float64 {
	var sum safe.Sum
	for _, t := range terms {
		bound := r.upper[t.Var]
		if t.Coef < 0 {
			bound = r.lower[t.Var]
		}
		if math.IsInf(bound, 0) {
			return math.Inf(1)
		}
		sum.AddProduct(t.Coef, bound)
	}
	return sum.Upper()
}

// slack adds a column for how far the sum of the terms passes a side.
func (r *rewriter) slack(terms []mip.Term, side float64) mip.Var {
	r.added = append(r.added, func(x []float64) float64 {
		excess := safe.Of(-side)
		for _, t := range terms {
			excess.AddProduct(t.Coef, x[t.Var])
		}
		return max(excess.Value(), 0)
	})
	return r.builder.Continuous("", 0, math.Inf(1), 0)
}
