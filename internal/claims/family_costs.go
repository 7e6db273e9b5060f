package claims

import "math"

// plain adds narrow columns without costs, and rows with small coefficients.
func (d *draft) plain(integer func() bool) {
	cols := make([]int, d.count(5, 12))
	for k := range cols {
		cols[k] = d.narrow(d.oneOf(1, 1, 5), 0, integer())
	}
	for range d.count(2, 6) {
		terms := d.terms(d.some(cols, d.count(2, 8)), d.oneOf(1, 9, 60))
		if d.oneIn(6) {
			d.equal(d.activity(terms...), terms...)
		} else {
			d.inequality(8, terms...)
		}
	}
}

// extremeCosts has costs that are all tiny, all huge, or of two sizes far apart.
func (d *draft) extremeCosts() {
	d.plain(func() bool { return !d.oneIn(5) })
	exponent := d.count(-9, 13)
	other := min(max(exponent+int(d.oneOf(0, 0, -9, -6, 6, 9)), -9), 13)
	for j := range d.cols {
		d.cols[j].cost = d.integral(-99, 99) * d.oneOf(math.Pow10(exponent), math.Pow10(other))
	}
}

// largeObjectives has integer costs whose last digits decide among solutions
// with objectives of up to 2^53.
func (d *draft) largeObjectives() {
	d.plain(func() bool { return true })
	const mostMultiple = 3
	reach := 0.0
	for _, c := range d.cols {
		reach += c.reach()
	}
	unit := math.Floor(math.Ldexp(d.Float64()+1, d.count(30, 52))/reach/mostMultiple) - 9
	for j := range d.cols {
		d.cols[j].cost = unit*d.integral(-mostMultiple, mostMultiple) + d.integral(-9, 9)
	}
}

// linear has no integers, wide ranges, and in some rows and costs numbers of very different sizes.
func (d *draft) linear() {
	reach, cols := d.wide(), make([]int, d.count(5, 12))
	for k := range cols {
		cost := d.integral(-9, 9) * d.oneOf(1, 1, 1, 0x1p-24)
		if d.oneIn(3) {
			cols[k] = d.narrow(5, cost, false)
		} else {
			cols[k] = d.column(column{d.oneOf(0, -reach), reach, cost, false}, d.integral(0, d.oneOf(20, reach)))
		}
	}
	for range d.count(3, 10) {
		terms := d.terms(d.some(cols, d.count(2, 5)), 9)
		if d.cols[terms[0].col].upper < reach {
			terms[0].coef *= d.oneOf(1, 1e3, reach)
		}
		if d.oneIn(4) {
			d.equal(d.activity(terms...), terms...)
		} else {
			d.inequality(d.oneOf(10, reach), terms...)
		}
	}
}
