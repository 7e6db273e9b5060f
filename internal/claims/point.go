package claims

import (
	"math"
	"math/big"
	"slices"
)

// Point has an exact value for each column. The values are shared and never changed.
type Point []*big.Rat

func pointOf(x []float64) Point {
	point := make(Point, len(x))
	for j, v := range x {
		point[j] = rat(v)
	}
	return point
}

// Floats returns the nearest floats, or nil for a nil point.
func (x Point) Floats() []float64 {
	if x == nil {
		return nil
	}
	values := make([]float64, len(x))
	for j, v := range x {
		values[j] = float(v)
	}
	return values
}

// rat returns the value of the finite float v.
func rat(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

func float(v *big.Rat) float64 {
	nearest, _ := v.Float64()
	return nearest
}

// plus returns a + factor·b.
func plus(a *big.Rat, factor float64, b *big.Rat) *big.Rat {
	sum := rat(factor)
	return sum.Add(a, sum.Mul(sum, b))
}

// dot returns Σ coefs·x, and roughly Σ |coefs·x|.
func dot(coefs []float64, x Point) (sum *big.Rat, terms float64) {
	sum = new(big.Rat)
	for j, a := range coefs {
		if a != 0 && x[j].Sign() != 0 {
			sum, terms = plus(sum, a, x[j]), terms+math.Abs(a*float(x[j]))
		}
	}
	return sum, terms
}

// violation returns how far v lies outside [lower, upper].
func violation(v *big.Rat, lower, upper float64) float64 {
	switch {
	case lower > -infinity && v.Cmp(rat(lower)) < 0:
		return float(plus(rat(lower), -1, v))
	case upper < infinity && v.Cmp(rat(upper)) > 0:
		return float(plus(v, -1, rat(upper)))
	}
	return 0
}

// holds reports whether x is feasible, with no tolerance.
func (p *problem) holds(x Point) bool {
	for j, c := range p.cols {
		if c.integer && !x[j].IsInt() || violation(x[j], c.lower, c.upper) > 0 {
			return false
		}
	}
	meets := func(r row) bool {
		activity, _ := dot(r.coefs, x)
		return violation(activity, r.lower, r.upper) == 0
	}
	return !slices.ContainsFunc(p.rows, func(r row) bool { return !meets(r) }) && p.meetsLogical(meets)
}

// objective returns the objective at x, and the size of its terms without the constant.
func (p *problem) objective(x Point) (value *big.Rat, terms float64) {
	costs := make([]float64, len(p.cols))
	for j, c := range p.cols {
		costs[j] = c.cost
	}
	value, terms = dot(costs, x)
	return value.Add(value, rat(p.offset)), terms
}

// worseBy returns how much worse the objective a is than b.
func (p *problem) worseBy(a, b *big.Rat) float64 { return p.sense.Sign() * float(plus(a, -1, b)) }
