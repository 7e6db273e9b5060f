package linearize

import (
	"math"
	"math/bits"
	"slices"

	"github.com/whittle/whittle/internal/seq"
	"github.com/whittle/whittle/internal/sparse"
	"github.com/whittle/whittle/mip"
)

// A set of more than longSet members stays: a few branchings settle it, and its rows would slow every LP.
const longSet = 1000

// Sets over binaries stay out of the LP if there are more than fewPackings, and packingsPerRow for each other row.
const fewPackings, packingsPerRow = 500, 3

func (r *rewriter) set(k int, convexity *convexityRows) {
	set := r.given.SOS[k]
	set.Name = r.given.SOSName(k)
	switch {
	case len(set.Members) <= set.Order:
	case len(set.Members) > longSet, slices.ContainsFunc(set.Members, func(v mip.Var) bool { return !r.isBounded(v) }):
		r.kept.SOS = append(r.kept.SOS, set)
	case set.Order == 1:
		r.packings = append(r.packings, mip.SOS{Name: set.Name, Order: 1, Members: seq.Map(set.Members, r.switchOf)})
	default:
		if total := convexity.total(set.Members); r.isSafe(total) {
			r.codeSegments(set, total)
		} else {
			r.listSegments(set)
		}
	}
}

// addPackings makes rows of the sets over binaries, unless they would be most of the LP. Few of so many are ever tight.
func (r *rewriter) addPackings() {
	if len(r.packings) > packingsPerRow*(r.given.NumRows()+len(r.switches)) && len(r.packings) > fewPackings {
		r.kept.SOS = append(r.kept.SOS, r.packings...)
		return
	}
	for _, set := range r.packings {
		r.builder.AtMost(set.Name, 1, mip.Sum(set.Members...)...)
	}
}

// switchOf returns a binary without which the column is 0. All sets share it, so that they form cliques.
func (r *rewriter) switchOf(v mip.Var) mip.Var {
	if r.given.Integer[v] && r.lower[v] >= 0 && r.upper[v] <= 1 {
		return v
	}
	on, known := r.switches[v]
	if !known {
		on = r.binary(func(x []float64) bool { return r.isNonzero(x[v]) })
		r.zeroUnless(v, on)
		r.switches[v] = on
	}
	return on
}

// zeroUnless holds a column at 0 unless one of the binaries is 1.
func (r *rewriter) zeroUnless(v mip.Var, binaries ...mip.Var) {
	less := func(bound float64) []mip.Term {
		return append(seq.Map(binaries, func(on mip.Var) mip.Term { return on.Times(-bound) }), v.Times(1))
	}
	if r.upper[v] > 0 {
		r.builder.AtMost(r.given.ColName(int(v)), 0, less(r.upper[v])...)
	}
	if r.lower[v] < 0 {
		r.builder.AtLeast(r.given.ColName(int(v)), 0, less(r.lower[v])...)
	}
}

// segmentOf returns the place of the first of two neighbours that hold all nonzeros of a set of order 2.
func (r *rewriter) segmentOf(set mip.SOS, x []float64) int {
	first := slices.IndexFunc(set.Members, func(v mip.Var) bool { return r.isNonzero(x[v]) })
	return min(max(first, 0), len(set.Members)-2)
}

// listSegments gives each pair of neighbours a binary, of which one is 1.
func (r *rewriter) listSegments(set mip.SOS) {
	segments := make([]mip.Var, len(set.Members)-1)
	for s := range segments {
		segments[s] = r.binary(func(x []float64) bool { return r.segmentOf(set, x) == s })
	}
	r.builder.Equal(set.Name, 1, mip.Sum(segments...)...)
	for k, v := range set.Members {
		r.zeroUnless(v, segments[max(k-1, 0):min(k+1, len(segments))]...)
	}
}

// codeSegments numbers the pairs of neighbours in a Gray code, with a binary for each bit, for nonnegative members
// that add up to at most total (Vielma and Nemhauser, "Modeling disjunctive constraints with a logarithmic
// number of binary variables and constraints", 2011). A member is 0 if both its segments differ from a bit.
func (r *rewriter) codeSegments(set mip.SOS, total float64) {
	last := len(set.Members) - 2
	for bit := range bits.Len(uint(last)) {
		hasBit := func(segment int) bool { return (segment^segment>>1)>>bit&1 == 1 }
		on := r.binary(func(x []float64) bool { return hasBit(r.segmentOf(set, x)) })
		needOne, needZero := []mip.Term{on.Times(-total)}, []mip.Term{on.Times(total)}
		for k, v := range set.Members {
			switch before, after := hasBit(max(k-1, 0)), hasBit(min(k, last)); {
			case before && after:
				needOne = append(needOne, v.Times(1))
			case !before && !after:
				needZero = append(needZero, v.Times(1))
			}
		}
		r.builder.AtMost(set.Name, 0, needOne...)
		r.builder.AtMost(set.Name, total, needZero...)
	}
}

// convexityRows finds the rows that limit the sum of a set's members.
type convexityRows struct {
	model *mip.Model
	// rows is the matrix by rows, once it is needed.
	rows sparse.Matrix
}

// total returns the upper side of a row that is the sum of just these columns, if none can be negative. Otherwise it is +Inf.
func (c *convexityRows) total(members []mip.Var) float64 {
	m, total := c.model, math.Inf(1)
	if slices.ContainsFunc(members, func(v mip.Var) bool { return m.ColLower[v] < 0 }) {
		return total
	}
	if c.rows.Start == nil {
		c.rows = (*sparse.Matrix)(&m.Matrix).Transpose(m.NumRows())
	}
	sorted := seq.Map(slices.Sorted(slices.Values(members)), func(v mip.Var) int32 { return int32(v) })
	rows, _ := m.Column(int(members[0]))
	for _, i := range rows {
		index, value := c.rows.Line(int(i))
		if slices.Equal(index, sorted) && !slices.ContainsFunc(value, func(a float64) bool { return a != 1 }) {
			total = min(total, max(m.RowUpper[i], 0))
		}
	}
	return total
}
