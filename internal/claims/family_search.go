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

// rings has binaries in rings of one length, and each row in all its turns, so that turning the rings is a symmetry.
// With mirrors, so is reversing them. Costs may differ in their last digits, which breaks it.
func (d *draft) rings() {
	length, unit, mirrors := d.count(4, 7), d.oneOf(1, 1, 1e3, 1e6), d.oneIn(2)
	rings := make([][]int, d.size(2, 3))
	for k := range rings {
		cost, planted, uneven := d.nonzero(9)*unit, d.integral(0, 1), d.oneIn(8)
		for at := range length {
			if uneven && at == 1 {
				cost++
			}
			rings[k] = append(rings[k], d.binary(cost, planted))
		}
	}
	for range d.size(2, 3) {
		type entry struct {
			coef     float64
			ring, at int
		}
		pattern, most := make([]entry, d.count(3, 5)), d.oneOf(1, 5, 5, 1e7)
		for k := range pattern {
			pattern[k] = entry{d.nonzero(most), d.IntN(len(rings)), d.IntN(length)}
		}
		slack, directions := d.integral(0, most), []int{1}
		if mirrors {
			directions = append(directions, length-1)
		}
		for _, direction := range directions {
			for turn := range length {
				terms := make([]term, len(pattern))
				for k, e := range pattern {
					terms[k] = term{e.coef, rings[e.ring][(direction*e.at+turn)%length]}
				}
				d.atLeast(d.activity(terms...)-slack, terms...)
			}
		}
	}
}
