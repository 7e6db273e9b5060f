package claims

import (
	"math"
	"math/big"
	"slices"

	"github.com/whittle/whittle/mip"
)

// largestNumber keeps rewritten data where floats hold every integer, with room for a sum of a few.
const largestNumber = 1 << 50

// pointMap takes points across one rewrite, by changing a copy that the caller made.
type pointMap struct {
	forward, back func(Point) Point
}

// editor applies one rewrite to a problem, and notes if a result is rounded or too large.
type editor struct {
	dice
	*problem
	refused bool
}

// rewrites keep the feasible set and the objective, up to the map that they
// return. It is nil if the columns stay as they are.
var rewrites = []struct {
	name  string
	apply func(*editor) *pointMap
}{
	{"shuffle", (*editor).shuffle},
	{"scale-rows", (*editor).scaleRows},
	{"shift", (*editor).shift},
	{"shear", (*editor).shear},
	{"negate", (*editor).negate},
	{"split", (*editor).split},
}

// plus returns a + factor·b, where a or b may be infinite.
func (e *editor) plus(a, factor, b float64) float64 {
	if factor == 0 || b == 0 {
		return a
	}
	if math.IsInf(a, 0) || math.IsInf(b, 0) {
		return a + factor*b
	}
	sum, exact := plus(rat(a), factor, rat(b)).Float64()
	e.refused = e.refused || !exact || math.Abs(sum) > largestNumber
	return sum
}

// scaled returns the interval factor·[lower, upper].
func (e *editor) scaled(factor, lower, upper float64) (float64, float64) {
	a, b := e.plus(0, factor, lower), e.plus(0, factor, upper)
	return min(a, b), max(a, b)
}

// integers returns the integer columns that a rewrite may change, in random order.
func (e *editor) integers() []int {
	return slices.DeleteFunc(e.Perm(len(e.cols)), func(j int) bool { return !e.cols[j].integer || e.isLogical(j) })
}

func gather[T column | row | float64 | *big.Rat](from []T, order []int) []T {
	to := make([]T, len(order))
	for k, at := range order {
		to[k] = from[at]
	}
	return to
}

func (e *editor) shuffle() *pointMap {
	order, inverse := e.Perm(len(e.cols)), make([]int, len(e.cols))
	for k, j := range order {
		inverse[j] = k
	}
	e.cols, e.rows = gather(e.cols, order), gather(e.rows, e.Perm(len(e.rows)))
	e.logical = renumbered(&e.logical, func(v mip.Var) mip.Var { return mip.Var(inverse[v]) })
	for i := range e.rows {
		e.rows[i].coefs = gather(e.rows[i].coefs, order)
	}
	return &pointMap{func(x Point) Point { return gather(x, order) }, func(x Point) Point { return gather(x, inverse) }}
}

func (e *editor) scaleRows() *pointMap {
	for i := range e.rows {
		r := &e.rows[i]
		factor := e.sign() * e.oneOf(1, 1, 1, math.Ldexp(1, e.count(-6, 10)), e.oneOf(3, 7, 10, 1000))
		r.lower, r.upper = e.scaled(factor, r.lower, r.upper)
		for j, a := range r.coefs {
			r.coefs[j] = e.plus(0, factor, a)
		}
	}
	return nil
}

// shift replaces a few integer columns x by x + step.
func (e *editor) shift() *pointMap {
	steps := make([]float64, len(e.cols))
	for _, j := range e.some(e.integers(), e.count(1, 3)) {
		c, step := &e.cols[j], e.nonzero(e.oneOf(3, 100, 2e4, 1e7))
		steps[j] = step
		c.lower, c.upper, e.offset = e.plus(c.lower, 1, step), e.plus(c.upper, 1, step), e.plus(e.offset, -c.cost, step)
		for i := range e.rows {
			r := &e.rows[i]
			r.lower, r.upper = e.plus(r.lower, r.coefs[j], step), e.plus(r.upper, r.coefs[j], step)
		}
	}
	move := func(sign float64) func(Point) Point {
		return func(x Point) Point {
			for j, step := range steps {
				x[j] = plus(x[j], sign, rat(step))
			}
			return x
		}
	}
	return &pointMap{move(1), move(-1)}
}

// shear replaces an integer column x by z = x + factor·y, for another integer y. The bounds of x become a row.
func (e *editor) shear() *pointMap {
	integers := e.integers()
	if len(integers) < 2 {
		e.refused = true
		return nil
	}
	j, k, factor := integers[0], integers[1], e.nonzero(3)
	if e.cols[k].upper-e.cols[k].lower > e.cols[j].upper-e.cols[j].lower {
		// A narrow x as the difference of two wide columns would leave nothing short to branch on.
		j, k = k, j
	}
	x, y := &e.cols[j], &e.cols[k]
	y.cost = e.plus(y.cost, -factor, x.cost)
	for _, r := range e.rows {
		r.coefs[k] = e.plus(r.coefs[k], -factor, r.coefs[j])
	}
	bounds := row{x.lower, x.upper, make([]float64, len(e.cols))}
	bounds.coefs[j], bounds.coefs[k] = 1, -factor
	e.rows = append(e.rows, bounds)
	least, most := e.scaled(factor, y.lower, y.upper)
	x.lower, x.upper = e.plus(x.lower, 1, least), e.plus(x.upper, 1, most)
	move := func(factor float64) func(Point) Point {
		return func(x Point) Point {
			x[j] = plus(x[j], factor, x[k])
			return x
		}
	}
	return &pointMap{move(factor), move(-factor)}
}

// negate replaces some columns x by -x.
func (e *editor) negate() *pointMap {
	chosen := slices.DeleteFunc(e.Perm(len(e.cols))[:e.count(1, len(e.cols))], e.isLogical)
	for _, j := range chosen {
		c := &e.cols[j]
		c.lower, c.upper, c.cost = -c.upper, -c.lower, -c.cost
		for _, r := range e.rows {
			r.coefs[j] = -r.coefs[j]
		}
	}
	flip := func(x Point) Point {
		for _, j := range chosen {
			x[j] = new(big.Rat).Neg(x[j])
		}
		return x
	}
	return &pointMap{flip, flip}
}

// split replaces a column by the sum of two. The second is narrow, since
// branching never finishes with two wide integers that are alike.
func (e *editor) split() *pointMap {
	j := e.IntN(len(e.cols))
	c := e.cols[j]
	e.refused = e.isLogical(j)
	width := min(e.integral(1, 3), c.upper-c.lower)
	upper := e.plus(c.upper, -1, width)
	e.cols[j].upper = upper
	part := e.addColumn(column{0, width, c.cost, c.integer})
	for _, r := range e.rows {
		r.coefs[part] = r.coefs[j]
	}
	forward := func(x Point) Point {
		x = append(x, new(big.Rat))
		if violation(x[j], -infinity, upper) > 0 {
			x[j], x[part] = rat(upper), plus(x[j], -1, rat(upper))
		}
		return x
	}
	back := func(x Point) Point {
		x[j] = plus(x[j], 1, x[part])
		return x[:part]
	}
	return &pointMap{forward, back}
}
