package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/whittle/whittle/internal/safe"
)

const (
	// maxPeels limits the covers taken out of one row. Each costs a sort.
	maxPeels = 16
	// maxPeeledLength passes over long rows, whose light terms nearly always fill every gap.
	maxPeeledLength = 200
	// maxCoverSide keeps a cover's numbers small enough for round-off not to matter.
	maxCoverSide = 1000
)

// Shift and mirror an inequality into a·y ≥ b with a > 0 and y ≥ 0. If its light terms
// cannot reach b, the heavy integer ones obey a cover c·y ≥ t with an integral slack s ≥ 0.
// The row equals (a - θc)·y + θs ≥ b - θt, which can be peeled again. An integer
// column that is left with more than the remaining side gives up the difference.
// The integer points stay the same, the relaxation shrinks, and nothing needs undoing.
func inequalityStrengtheningRule() rule {
	var row peeledRow
	return rule{
		name: "inequality-strengthening", summary: "lowers the coefficients of integer columns that other columns must accompany anyway",
		sweep: sweepChangedRows(func(p *problem, i int32) {
			h, ok := p.onlyHalf(i)
			if !ok || !row.load(p, h) {
				return
			}
			for k := 0; k < maxPeels && row.peel(); k++ {
				p.spend(4 * len(row.terms))
			}
			row.giveUpSurplus(p, h)
		}),
		class: exhaustive, needsIntegers: true,
	}
}

// peeledRow says that the integer terms, with continuous ones of at most filler, reach need.
type peeledRow struct {
	terms        []peeledTerm
	filler, need float64
	// firstNeed is the need before any peel. integral says that it and all terms are integers.
	firstNeed float64
	integral  bool
	// margin is the shortfall that the tolerance and round-off may hide.
	margin float64
}

// peeledTerm is weight·y for an integral y from 0 to width.
type peeledTerm struct {
	place         int // in the row, or none for a cover's slack
	weight, width float64
}

// load reads a row, and says whether it is worth peeling.
func (r *peeledRow) load(p *problem, h half) bool {
	row := p.rows[h.row]
	*r = peeledRow{terms: r.terms[:0], need: p.excess(h)}
	if len(row) > maxPeeledLength || r.need < leastExcess || !isFinite(r.need) {
		return false
	}
	r.margin = max(leastExcess, 2*p.tol.Feasibility, leastCut*r.need)
	r.firstNeed, r.integral = r.need, r.need == math.Trunc(r.need)
	uniform := true
	for place, e := range row {
		weight, width := math.Abs(e.value), p.upper[e.index]-p.lower[e.index]
		switch {
		case math.Abs(p.worstTerm(h, e)) > hugeBound:
			return false
		case p.isIntegral(e.index) && p.hasIntegralBounds(e.index):
			r.terms = append(r.terms, peeledTerm{place, weight, width})
			r.integral = r.integral && weight == math.Trunc(weight)
			uniform = uniform && weight == r.terms[0].weight
		default:
			r.filler, r.integral = r.filler+weight*width, false
		}
	}
	return !uniform
}

// peel takes one cover out of the row, and says whether there was one.
func (r *peeledRow) peel() bool {
	heavy, gap := r.terms, r.need-r.filler-r.margin
	if gap <= 0 {
		return false
	}
	slices.SortFunc(r.terms, func(a, b peeledTerm) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(a.place, b.place))
	})
	for len(heavy) > 0 && heavy[0].weight*heavy[0].width < gap {
		heavy, gap = heavy[1:], gap-heavy[0].weight*heavy[0].width
	}
	if len(heavy) == 0 || gap > maxCoverSide*heavy[0].weight {
		return false
	}
	// The cover is the heavy terms' row, rounded up in units of the lightest of them.
	unit := heavy[0].weight
	side := math.Ceil(gap / unit)
	inCover := func(t peeledTerm) float64 { return min(math.Ceil(t.weight/unit), side) }
	slack := peeledTerm{place: none, weight: r.need / side, width: -side}
	for _, t := range heavy {
		slack.weight = min(slack.weight, t.weight/inCover(t))
		slack.width += inCover(t) * t.width
	}
	for k, t := range heavy {
		heavy[k].weight = cleanSum(t.weight, -slack.weight*inCover(t))
	}
	r.need = max(cleanSum(r.need, -slack.weight*side), 0)
	r.terms = slices.DeleteFunc(append(r.terms, slack), func(t peeledTerm) bool { return t.weight <= 0 || t.width <= 0 })
	return true
}

// giveUpSurplus lowers each coefficient by what its term weighs beyond the need.
func (r *peeledRow) giveUpSurplus(p *problem, h half) {
	side, changed := safe.Of(p.side(h)), false
	for _, t := range r.terms {
		if t.place == none {
			continue
		}
		e := p.rows[h.row][t.place] // no entry comes or goes
		a := math.Abs(e.value)
		size := a - (t.weight - r.need)
		// Each peel rounds the weights and the need.
		doubt := safe.SumError(2*maxPeels, a+r.firstNeed)
		switch {
		case isIntegral(size) && doubt <= p.tol.Zero:
			size = math.Round(size)
		case isIntegral(a) && r.integral && doubt < widestRounding:
			size = math.Ceil(size - doubt) // the least valid size is integral
		case isIntegral(a):
			size = math.Ceil(size + doubt) // integral rows give better cuts
		default:
			size += doubt
		}
		if size < leastExcess || size > a*(1-leastCut)-r.margin {
			continue
		}
		p.lowerCoefficient(h, e, size, &side)
		changed = true
	}
	if changed {
		p.setOnlySide(h, tightenedSide(side))
	}
}
