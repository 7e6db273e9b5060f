package claims

// These families are for techniques of the search that each look for one structure.

// networks sends flow from a source or two to a few demands, over arcs that must be paid for.
// A flow may have a lower bound, a balance may be an inequality, and a row may be scaled.
func (d *draft) networks() {
	bigM, unit, integer := d.wide(), d.oneOf(1, 1, 1e3, 1e4), d.oneIn(5)
	balances := make([][]term, d.size(4, 6))
	addArc := func(from, to int, planted float64) {
		lower := d.oneOf(0, 0, 0, 0, -d.integral(0, 2))
		flow := d.column(column{lower, d.oneOf(bigM, infinity), d.oneOf(0, 0, d.integral(0, 3)), integer}, planted)
		balances[from], balances[to] = append(balances[from], term{-1, flow}), append(balances[to], term{1, flow})
		if !d.oneIn(6) {
			when := d.oneOf(1, 1, 1, 0)
			open := d.binary((2*when-1)*d.integral(1, 30*unit), when)
			d.implies(open, 1-when, d.oneOf(bigM, bigM, planted+d.integral(1, 9*unit)), 0, term{-1, flow})
		}
	}
	carried := 0.0
	for node := len(balances) - 1; node > 0; node-- {
		carried = max(carried+d.oneOf(0, 1, d.integral(-2*unit, 9*unit)), 0)
		addArc(node-1, node, carried)
	}
	for range d.size(2, 5) {
		ends := d.Perm(len(balances))
		addArc(ends[0], ends[1], 0)
	}
	for _, terms := range balances {
		scale := d.oneOf(1, 1, 1, -1, 3)
		for k := range terms {
			terms[k].coef *= scale
		}
		if side := d.activity(terms...); d.oneIn(5) {
			d.inequality(unit, terms...)
		} else {
			d.equal(side, terms...)
		}
	}
}

// clauses has costs of very unlike sizes on binaries and small integers, under covering and packing rows. A few
// rows have large coefficients or a continuous column. Every range is narrow enough for a proof by clause learning.
func (d *draft) clauses() {
	unit := d.oneOf(1, 1, 1e3, 1e6)
	var all []int
	for range d.size(8, 14) {
		cost := d.oneOf(1, 1, d.nonzero(9), d.integral(0, 9*unit))
		if d.oneIn(5) {
			all = append(all, d.narrow(d.oneOf(5, 1e5), cost, !d.oneIn(3)))
		} else {
			all = append(all, d.binary(cost, d.integral(0, 1)))
		}
	}
	for range d.size(8, 18) {
		terms := d.terms(d.some(all, d.count(2, 4)), d.oneOf(1, 1, 1, 5, 1e7))
		d.atLeast(d.activity(terms...)-d.oneOf(0, 0, 1), terms...)
	}
}
