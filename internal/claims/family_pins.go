package claims

import "math"

// pins has continuous columns that rows hold in place, for one value of an integer or for all. Large terms
// cancel in these rows, which are divided. So their round-off decides whether the columns have any room.
func (d *draft) pins() {
	d.divided = true
	anchor := d.pinned(d.oneOf(0, 0, 1))
	var all []int
	for range d.size(1, 3) {
		on, cols := d.pinned(d.oneOf(1, 1, 3)), []int{}
		for range d.count(1, 3) {
			j := d.narrow(d.oneOf(1, 3, 12), d.integral(-9, 9), false)
			d.planted[j] = d.oneOf(d.planted[j], d.cols[j].lower, d.cols[j].upper)
			cols = append(cols, j)
		}
		all = append(append(all, on), cols...)
		for range d.count(2, 4) {
			terms := d.terms(d.some(cols, d.count(1, 2)), d.oneOf(1, 1, 4))
			if !d.oneIn(4) {
				terms = append(terms, term{d.slackening(on) * d.oneOf(d.integral(1, 12), d.cancelling(on)), on})
			}
			if d.oneIn(2) {
				terms = append(terms, term{d.slackening(anchor) * d.cancelling(anchor), anchor})
			}
			d.between(d.activity(terms...), d.activity(terms...)+d.oneOf(0, infinity, infinity, infinity), terms...)
		}
	}
	for range d.size(0, 2) {
		d.inequality(3, d.terms(d.some(all, d.count(2, 4)), 5)...)
	}
}

// pinned adds an integer column of a width, often far from zero, and plants it at a bound.
func (d *draft) pinned(width float64) int {
	lower := d.oneOf(0, d.nonzero(100), d.nonzero(1e4))
	return d.column(column{lower, lower + width, d.integral(-20, 20), true}, lower+d.oneOf(0, width))
}

// slackening returns the sign with which a term rises as column j leaves its planted bound.
func (d *draft) slackening(j int) float64 {
	if d.planted[j] == d.cols[j].lower {
		return 1
	}
	return -1
}

// cancelling returns a coefficient that gives column j a term of 1e7 to 1e11.
func (d *draft) cancelling(j int) float64 {
	size := d.powerOfTen(7, 10)
	return math.Ceil(d.integral(size, 10*size) / max(1, d.cols[j].reach()))
}
