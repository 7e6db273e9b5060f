package iis

import (
	"math"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// logicalMembers returns the logical constraints of m.
func logicalMembers(m *mip.Model) (set Set) {
	for k := range m.SOS {
		set = append(set, Member{OrderedSet, k})
	}
	for k, c := range m.Indicators {
		if !math.IsInf(c.Then.Lower, -1) {
			set = append(set, Member{IndicatorLower, k})
		}
		if !math.IsInf(c.Then.Upper, 1) {
			set = append(set, Member{IndicatorUpper, k})
		}
	}
	for k := range m.Semicontinuous {
		set = append(set, Member{Semicontinuity, k})
	}
	return set
}

// logicalColumns marks the columns of m that the logical members of s are about.
func (s Set) logicalColumns(m *mip.Model) []bool {
	marked := make([]bool, m.NumCols())
	for _, member := range s {
		switch k := member.Index; member.Kind {
		case OrderedSet:
			for _, v := range m.SOS[k].Members {
				marked[v] = true
			}
		case IndicatorLower, IndicatorUpper:
			marked[m.Indicators[k].If] = true
			for _, term := range m.Indicators[k].Then.Terms {
				marked[term.Var] = true
			}
		case Semicontinuity:
			marked[m.Semicontinuous[k].Var] = true
		}
	}
	return marked
}

// addLogical gives the part the logical members of the set that made it, under their names in the whole.
func (p *part) addLogical(set Set) {
	for place, member := range set {
		switch k := member.Index; member.Kind {
		case OrderedSet:
			c := p.whole.SOS[k]
			c.Name, c.Members = p.whole.SOSName(k), seq.Map(c.Members, p.column)
			p.SOS = append(p.SOS, c)
		case IndicatorLower:
			p.addIndicator(k)
			p.Indicators[len(p.Indicators)-1].Then.Lower = p.whole.Indicators[k].Then.Lower
		case IndicatorUpper:
			if place == 0 || set[place-1] != (Member{IndicatorLower, k}) {
				p.addIndicator(k)
			}
			p.Indicators[len(p.Indicators)-1].Then.Upper = p.whole.Indicators[k].Then.Upper
		case Semicontinuity:
			c := p.whole.Semicontinuous[k]
			c.Var = p.column(c.Var)
			p.Semicontinuous = append(p.Semicontinuous, c)
		}
	}
}

// addIndicator adds indicator k of the whole, as yet with no side. It makes its
// column binary, whatever else is in the set: it would have no meaning otherwise.
func (p *part) addIndicator(k int) {
	c := p.whole.Indicators[k]
	terms := seq.Map(c.Then.Terms, func(term mip.Term) mip.Term { return p.column(term.Var).Times(term.Coef) })
	c.If, c.Then = p.column(c.If), mip.Row{Name: p.whole.IndicatorName(k), Terms: terms, Lower: math.Inf(-1), Upper: math.Inf(1)}
	p.Indicators = append(p.Indicators, c)
	p.Integer[c.If], p.ColLower[c.If], p.ColUpper[c.If] = true, max(p.ColLower[c.If], 0), min(p.ColUpper[c.If], 1)
}

// column returns the part's index of a column of the whole.
func (p *part) column(v mip.Var) mip.Var { return mip.Var(p.colPlace[v]) }
