package presolve

import (
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/mip"
)

// The bounds simplify a logical constraint. In a set, a member that cannot be zero makes zero
// of those too far from it, and zeros leave the set unless they part two others. An indicator
// whose binary is fixed is a row or nothing, and one whose row cannot hold fixes its binary.
// A semicontinuous column with one of its two ranges out of reach has plain bounds.
// No point is lost, and only the fixings need undoing.
func logicalConstraintsRule() rule {
	return rule{
		name: "logical-constraints", summary: "simplifies sets, indicators and semicontinuous columns by their bounds",
		constraint: func(p *problem, k int32) { p.replaceLogical(k, p.logical.constraints[k].reduced(p)) },
	}
}

// canMeet says whether column j has a value in the range, within the tolerance.
func (p *problem) canMeet(v mip.Var, allowed interval) bool {
	return p.lower[v] <= allowed.upper+p.tol.Feasibility && p.upper[v] >= allowed.lower-p.tol.Feasibility
}

// isZero is true for a column whose one value counts as zero.
func (p *problem) isZero(v mip.Var) bool { return p.lower[v] == p.upper[v] && p.canMeet(v, interval{}) }

// confine narrows a column, which may have been removed, to a range.
func (p *problem) confine(v mip.Var, allowed interval) {
	j := int32(v)
	if !p.canMeet(v, allowed) {
		p.causeCol = j
		p.infeasible()
		return
	}
	p.tightenLower(j, allowed.lower)
	p.tightenUpper(j, allowed.upper)
}

func renumbered(v mip.Var, colAt []int32) mip.Var { return mip.Var(colAt[v]) }

type orderedSet mip.SOS

func (s orderedSet) columns() []mip.Var { return s.Members }

func (s orderedSet) addTo(m *mip.Model, colAt []int32) {
	s.Members, s.Weights = seq.Map(s.Members, func(v mip.Var) mip.Var { return renumbered(v, colAt) }), slices.Clone(s.Weights)
	m.SOS = append(m.SOS, mip.SOS(s))
}

func (s orderedSet) reduced(p *problem) logicalConstraint {
	for k, v := range s.Members {
		if !p.canMeet(v, interval{}) && p.status == Reduced {
			p.because(none, int32(v))
			for _, far := range slices.Concat(s.Members[:max(k-s.Order+1, 0)], s.Members[min(k+s.Order, len(s.Members)):]) {
				p.confine(far, interval{})
			}
		}
	}
	s = s.withoutZeros(p)
	if len(s.Members) <= s.Order {
		return nil
	}
	return s
}

// withoutZeros keeps, in a set of order 2, one zero of each run that parts other members.
func (s orderedSet) withoutZeros(p *problem) orderedSet {
	rest, parting := orderedSet{Name: s.Name, Order: s.Order}, none
	keep := func(k int) {
		rest.Members = append(rest.Members, s.Members[k])
		if len(s.Weights) > 0 {
			rest.Weights = append(rest.Weights, s.Weights[k])
		}
	}
	for k, v := range s.Members {
		if p.isZero(v) {
			parting = k
			continue
		}
		if parting != none && s.Order == 2 && len(rest.Members) > 0 {
			keep(parting)
		}
		keep(k)
		parting = none
	}
	return rest
}

type indicator mip.Indicator

func (c indicator) columns() []mip.Var {
	return append(seq.Map(c.Then.Terms, func(t mip.Term) mip.Var { return t.Var }), c.If)
}

func (c indicator) addTo(m *mip.Model, colAt []int32) {
	c.If = renumbered(c.If, colAt)
	c.Then.Terms = seq.Map(c.Then.Terms, func(t mip.Term) mip.Term { return renumbered(t.Var, colAt).Times(t.Coef) })
	m.Indicators = append(m.Indicators, mip.Indicator(c))
}

func (c indicator) reduced(p *problem) logicalConstraint {
	on, off := interval{float64(c.Value), float64(c.Value)}, interval{float64(1 - c.Value), float64(1 - c.Value)}
	p.because(none, int32(c.If))
	c.Then = withoutConstants(p, c.Then)
	span, size := rangeOf(p, c.Then.Terms)
	margin := p.tol.Feasibility + p.noiseOf(size)
	switch {
	case !p.canMeet(c.If, on), span.lower >= c.Then.Lower && span.upper <= c.Then.Upper:
	case !p.canMeet(c.If, off):
		addAsRow(p, c.Then)
	case max(span.lower, c.Then.Lower) > min(span.upper, c.Then.Upper)+margin:
		p.confine(c.If, off)
	default:
		return c
	}
	return nil
}

// withoutConstants moves the terms of fixed columns to the sides, where that is exact. A row keeps one term.
func withoutConstants(p *problem, row mip.Row) mip.Row {
	terms := make([]mip.Term, 0, len(row.Terms))
	for k, t := range row.Terms {
		v := p.lower[t.Var]
		last := len(terms) == 0 && k == len(row.Terms)-1
		if v == p.upper[t.Var] && !last && sideLoss(interval{row.Lower, row.Upper}, t.Coef, v, 1) == 0 && isShort(t.Coef*v) {
			row.Lower, row.Upper = row.Lower-t.Coef*v, row.Upper-t.Coef*v
		} else {
			terms = append(terms, t)
		}
	}
	row.Terms = terms
	return row
}

// rangeOf returns an interval that holds the sum of the terms, and the size of its finite parts.
func rangeOf(p *problem, terms []mip.Term) (span interval, size float64) {
	for _, t := range terms {
		if t.Coef == 0 {
			continue
		}
		least, most := p.colBounds(int32(t.Var)).end(t.Coef < 0), p.colBounds(int32(t.Var)).end(t.Coef > 0)
		span = interval{safe.AddDown(span.lower, safe.MulDown(t.Coef, least)), safe.AddUp(span.upper, safe.MulUp(t.Coef, most))}
		for _, end := range [...]float64{least, most} {
			if isFinite(end) {
				size += math.Abs(t.Coef * end)
			}
		}
	}
	return span, size
}

// addAsRow makes a row of the problem of one whose columns may have been removed.
func addAsRow(p *problem, row mip.Row) {
	var cols []int32
	var values []float64
	for _, t := range row.Terms {
		if !p.colGone[t.Var] && t.Coef != 0 {
			cols, values = append(cols, int32(t.Var)), append(values, t.Coef)
		}
	}
	i := p.addRow(cols, values, integralLine())
	p.setSides(i, interval{row.Lower, row.Upper})
	for _, t := range row.Terms {
		if v := p.lower[t.Var]; p.colGone[t.Var] && v != 0 && p.status == Reduced {
			p.shiftSides(i, -t.Coef, v)
		}
	}
	for k, j := range cols {
		p.weight[j] = max(p.weight[j], math.Abs(values[k]))
	}
}

type semicontinuous mip.Semicontinuous

func (c semicontinuous) columns() []mip.Var { return []mip.Var{c.Var} }

func (c semicontinuous) addTo(m *mip.Model, colAt []int32) {
	c.Var = renumbered(c.Var, colAt)
	m.Semicontinuous = append(m.Semicontinuous, mip.Semicontinuous(c))
}

func (c semicontinuous) reduced(p *problem) logicalConstraint {
	on := interval{c.Lower, c.Upper}
	p.because(none, int32(c.Var))
	switch {
	case on.lower > on.upper || !p.canMeet(c.Var, on):
		p.confine(c.Var, interval{})
	case on.clamp(0) == 0 || !p.canMeet(c.Var, interval{}):
		p.confine(c.Var, on)
	default:
		p.confine(c.Var, interval{min(on.lower, 0), max(on.upper, 0)})
		return c
	}
	return nil
}
