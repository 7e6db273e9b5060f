package claims

import (
	"math"
	"math/rand/v2"
)

// A wide range or a big M is a power of ten from 1e6 to 1e9, or a number near one.
const (
	leastWideExponent, mostWideExponent = 6, 9
	widestRange                         = 1e9
)

// dice draws the random numbers of one case.
type dice struct{ *rand.Rand }

// integral returns an integer from least to most.
func (d dice) integral(least, most float64) float64 {
	return least + float64(d.Int64N(int64(most-least)+1))
}

func (d dice) count(least, most int) int { return least + d.IntN(most-least+1) }
func (d dice) oneIn(n int) bool          { return d.IntN(n) == 0 }
func (d dice) sign() float64             { return d.oneOf(-1, 1) }

// nonzero returns an integer of either sign whose magnitude is from 1 to most.
func (d dice) nonzero(most float64) float64 { return d.sign() * d.integral(1, most) }

func (d dice) oneOf(values ...float64) float64 { return values[d.IntN(len(values))] }

func (d dice) powerOfTen(least, most int) float64 { return math.Pow10(d.count(least, most)) }

func (d dice) wide() float64 {
	size := d.powerOfTen(leastWideExponent, mostWideExponent)
	if size < widestRange && d.oneIn(4) {
		return d.integral(size, 3*size)
	}
	return size
}

// some returns up to n of the columns, in random order.
func (d dice) some(cols []int, n int) []int {
	chosen := make([]int, min(n, len(cols)))
	for k, at := range d.Perm(len(cols))[:len(chosen)] {
		chosen[k] = cols[at]
	}
	return chosen
}

// draft is a problem under construction, with a planted integer value for each column.
// The judge checks the planted point like any other, so it need not be feasible.
type draft struct {
	dice
	problem
	planted []float64
	// small asks for the least sizes, since the model is one component among several.
	small bool
	// divided asks that rows be divided, which otherwise happens to one model in five.
	divided bool
}

type term struct {
	coef float64
	col  int
}

// size returns a count from least to most, or least for a component.
func (d *draft) size(least, most int) int {
	if d.small {
		return least
	}
	return d.count(least, most)
}

func (d *draft) column(c column, planted float64) int {
	d.planted = append(d.planted, planted)
	return d.addColumn(c)
}

func (d *draft) binary(cost, planted float64) int { return d.column(column{0, 1, cost, true}, planted) }

// narrow adds a column with a range of up to width, and plants any integer in it.
func (d *draft) narrow(width, cost float64, integer bool) int {
	lower := d.oneOf(0, 0, -d.integral(0, width))
	upper := lower + d.integral(1, width)
	return d.column(column{lower, upper, cost, integer}, d.integral(lower, upper))
}

func (d *draft) between(lower, upper float64, terms ...term) {
	r := row{lower, upper, make([]float64, len(d.cols))}
	for _, t := range terms {
		r.coefs[t.col] += t.coef
	}
	d.rows = append(d.rows, r)
}

func (d *draft) atLeast(side float64, terms ...term) { d.between(side, infinity, terms...) }
func (d *draft) atMost(side float64, terms ...term)  { d.between(-infinity, side, terms...) }
func (d *draft) equal(side float64, terms ...term)   { d.between(side, side, terms...) }

// activity returns the sum of the terms at the planted point.
func (d *draft) activity(terms ...term) float64 {
	sum := 0.0
	for _, t := range terms {
		sum += t.coef * d.planted[t.col]
	}
	return sum
}

// terms gives each column a coefficient of magnitude up to most.
func (d *draft) terms(cols []int, most float64) []term {
	terms := make([]term, len(cols))
	for k, j := range cols {
		terms[k] = term{d.nonzero(most), j}
	}
	return terms
}

// inequality adds a row with one side or two that the planted point meets with up to the given slack.
func (d *draft) inequality(slack float64, terms ...term) {
	activity := d.activity(terms...)
	lower, upper := activity-d.integral(0, slack), activity+d.integral(0, slack)
	switch d.IntN(5) {
	case 0:
		d.between(lower, upper, terms...)
	case 1, 2:
		d.atLeast(lower, terms...)
	default:
		d.atMost(upper, terms...)
	}
}

// implies adds the row Σ terms ≥ side, which bigM relaxes unless the binary has the given value.
func (d *draft) implies(binary int, value, bigM, side float64, terms ...term) {
	if value == 0 {
		d.atLeast(side, append(terms, term{bigM, binary})...)
	} else {
		d.atLeast(side-bigM, append(terms, term{-bigM, binary})...)
	}
}
