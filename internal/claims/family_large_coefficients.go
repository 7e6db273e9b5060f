package claims

import "math"

// nearlyParallel has pairs of wide or free integers x, y. A short row holds kx + y
// to a few values, and two rows that are nearly M times that row bound x.
func (d *draft) nearlyParallel() {
	var firsts []int
	for range d.size(1, 3) {
		bigM, k, reach := d.powerOfTen(4, 8), d.nonzero(5), d.oneOf(d.wide(), infinity)
		at, level := d.integral(-30, 30), d.integral(-2, 2)
		x := d.column(column{-reach, reach, d.nonzero(30), true}, at)
		y := d.column(column{-reach, reach, d.oneOf(0, d.nonzero(5)), true}, level-k*at)
		above := []term{{k*bigM + d.integral(1, 3), x}, {bigM, y}}
		below := []term{{k*bigM - d.integral(1, 3), x}, {bigM, y}}
		width := d.integral(0, 2)
		d.atLeast(d.activity(above...)-d.integral(0, 30), above...)
		if d.oneIn(2) {
			d.atLeast(d.activity(below...)-d.integral(0, 30), below...)
		} else {
			d.atMost(d.activity(above...)+width*bigM+d.integral(0, 30), above...)
		}
		d.between(level, level+width, term{k, x}, term{1, y})
		firsts = append(firsts, x)
	}
	for range d.size(1, 3) {
		firsts = append(firsts, d.narrow(5, d.integral(-20, 20), !d.oneIn(4)))
	}
	if !d.oneIn(4) {
		d.inequality(20, d.terms(firsts, 4)...)
	}
}

// knapsacks has weights of nine or ten digits, and sides that are at or one off
// the weight of a set of items that is worth taking.
func (d *draft) knapsacks() {
	items, most := make([]int, d.size(4, 13)), d.oneOf(1, 1, 1, 3)
	for k := range items {
		taken := d.oneOf(0, most)
		items[k] = d.column(column{0, most, -d.integral(10, 60) - min(taken, 1)*d.integral(0, 40), true}, taken)
	}
	for k := range d.size(1, 3) {
		least, weights := d.powerOfTen(8, 9), make([]term, len(items))
		for at, j := range items {
			weights[at] = term{d.integral(least, 10*least-1), j}
		}
		if k > 0 && d.oneIn(3) {
			d.atLeast(d.activity(weights...)+d.oneOf(1, 0, -1), weights...)
		} else {
			d.atMost(d.activity(weights...)+d.oneOf(-1, -1, 0, 1), weights...)
		}
	}
}

// equations has sides of up to 1e13, and one wide integer for each equation, so that
// the narrow columns decide the rest. A side that is one off mostly leaves no solution.
func (d *draft) equations() {
	digits := d.count(1, 9)
	most, reach := math.Pow10(digits), d.powerOfTen(max(1, 9-digits), 12-digits)
	var wide, narrow []int
	for range d.size(1, 3) {
		upper := d.oneOf(reach, 10*reach, infinity)
		wide = append(wide, d.column(column{0, upper, d.integral(0, 9), true}, d.integral(0, reach)))
	}
	for range d.size(1, 5) {
		narrow = append(narrow, d.narrow(d.oneOf(1, 1, 2), d.integral(-9, 9), true))
	}
	for k := range wide {
		terms := d.terms(append(d.some(narrow, d.count(0, len(narrow))), wide...), most)
		factor := d.oneOf(1, 1, 2, 3, 11)
		for at := range terms {
			if terms[at].col == wide[k] {
				// A dominant diagonal keeps the equations independent.
				terms[at].coef = d.integral(2*most+1, 3*most)
			}
			terms[at].coef *= factor
		}
		d.equal(d.activity(terms...)+d.oneOf(0, 0, 0, 0, 1), terms...)
	}
}

// lattices has a few dense equations over more integers than they determine, beside other rows and a continuous column.
func (d *draft) lattices() {
	var integers []int
	for range d.size(3, 7) {
		integers = append(integers, d.narrow(d.oneOf(1, 2, 5), d.integral(-9, 9), true))
	}
	most := d.powerOfTen(2, 7)
	for range d.count(1, 2) {
		terms := d.terms(integers, most)
		if d.oneIn(2) {
			slack := d.column(column{d.oneOf(0, -d.wide()), d.wide(), d.integral(0, 3), !d.oneIn(4)}, d.integral(0, 20))
			terms = append(terms, term{d.oneOf(1, 2, d.nonzero(most)), slack})
		}
		d.equal(d.activity(terms...)+d.oneOf(0, 0, 0, 0, 1), terms...)
	}
	for range d.count(0, 2) {
		d.inequality(5, d.terms(append(d.some(integers, 3), d.narrow(9, d.integral(-9, 9), false)), 9)...)
	}
}

// balances defines wide columns by short equations whose ratios, such as 3/7, are not
// floats. These are the rows that presolve substitutes.
func (d *draft) balances() {
	reach := d.wide()
	var all []int
	for range d.size(2, 5) {
		all = append(all, d.narrow(d.oneOf(1, 6), d.integral(-9, 9), true))
	}
	for range d.size(1, 2) {
		all = append(all, d.column(column{0, reach, d.integral(-9, 9), false}, d.oneOf(0, reach, d.integral(0, reach))))
	}
	for range d.size(1, 5) {
		terms := d.terms(d.some(all, d.count(1, 3)), d.oneOf(1, 9, 1000))
		at := d.oneOf(d.integral(0, 20), d.integral(0, reach))
		defined := d.column(column{d.oneOf(0, -reach, -infinity), d.oneOf(reach, infinity), d.integral(-9, 9), false}, at)
		terms = append(terms, term{d.nonzero(d.oneOf(1, 9, 1000)), defined})
		d.equal(d.activity(terms...), terms...)
		all = append(all, defined)
	}
	for range d.size(1, 4) {
		d.inequality(d.oneOf(0, 10, reach), d.terms(d.some(all, d.count(2, 4)), 9)...)
	}
}
