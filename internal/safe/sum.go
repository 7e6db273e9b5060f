package safe

import "math"

// Sum is a sum of products that brackets its exact value. The zero Sum is 0.
// After an infinite term the bracket is the whole line.
type Sum struct {
	high, low float64
	// The exact value is within Epsilon·lost of high + low.
	lost float64
	size float64
}

// Of returns the sum whose only term is v.
func Of(v float64) Sum { return Sum{high: v, size: math.Abs(v)} }

// Quotient returns a/b.
func Quotient(a, b float64) Sum {
	high := a / b
	low := math.FMA(-high, b, a) / b
	return Sum{high, low, math.Abs(low), math.Abs(high)}
}

// Add adds v.
func (s *Sum) Add(v float64) { s.addPair(v, 0) }

// AddProduct adds a·b.
func (s *Sum) AddProduct(a, b float64) { s.addPair(twoProduct(a, b)) }

func (s *Sum) addPair(high, low float64) {
	sum, carry := twoSum(s.high, high)
	carry += low
	s.high = sum
	s.low += carry
	s.lost += math.Abs(carry) + math.Abs(s.low)
	s.size += math.Abs(high)
}

// AddScaled adds factor·t.
func (s *Sum) AddScaled(t Sum, factor float64) {
	s.AddProduct(t.high, factor)
	if t.lost != 0 {
		s.AddProduct(t.low, factor)
		s.lost += t.lost * math.Abs(factor)
	}
}

// Neg returns -s.
func (s Sum) Neg() Sum { return Sum{-s.high, -s.low, s.lost, s.size} }

// Value returns the sum rounded to a float.
func (s Sum) Value() float64 {
	if math.IsNaN(s.low) {
		return s.high // it has overflowed
	}
	return s.high + s.low
}

// Size returns the sum of the terms' magnitudes.
func (s Sum) Size() float64 { return s.size }

// IsZero reports whether the sum is known to be exactly 0.
func (s Sum) IsZero() bool { return s.lost == 0 && s.high == 0 }

// Upper returns a float that is at least the exact sum.
func (s Sum) Upper() float64 {
	switch {
	case s.lost == 0:
		return s.high
	case math.IsNaN(s.lost):
		return math.Inf(1)
	}
	return AddUp(s.high, AddUp(s.low, Epsilon*s.lost))
}

// Lower returns a float that is at most the exact sum.
func (s Sum) Lower() float64 { return 0 - s.Neg().Upper() }

// The methods below treat s as the side of an inequality … + coef·x ≤ s, in which lower ≤ x ≤ upper.
// Each changes that term, and raises the side by as much as the change can cost.
// If the cost has no limit, they leave the side alone and report false.

// Drop takes the term out.
func (s *Sum) Drop(coef Sum, lower, upper float64) bool {
	if coef.IsZero() {
		return true
	}
	value, doubt := coef.high+coef.low, 2*Epsilon*coef.lost
	least := lower
	switch {
	case !(math.Abs(value) > doubt): // it has cancelled so far that its sign is unknown
		coef, least = Of(-2*doubt), max(math.Abs(lower), math.Abs(upper))
	case value < 0:
		least = upper
	}
	return s.substitute(coef, least)
}

// Replace gives the term another coefficient.
func (s *Sum) Replace(coef Sum, value, lower, upper float64) bool {
	coef.Add(-value)
	return s.Drop(coef, lower, upper)
}

// Round gives the term a float next to its coefficient, and returns that. It rounds
// so that the smaller bound pays, and so fails only for a column with no bound.
func (s *Sum) Round(coef Sum, lower, upper float64) (value float64, ok bool) {
	if coef.lost == 0 {
		return coef.high, true
	}
	value, least := coef.Lower(), lower
	if math.Abs(upper) < math.Abs(lower) {
		value, least = coef.Upper(), upper
	}
	if least == 0 {
		return value, true
	}
	coef.Add(-value)
	return value, s.substitute(coef, least)
}

func (s *Sum) substitute(coef Sum, x float64) bool {
	if math.IsInf(x, 0) {
		return false
	}
	if x != 0 {
		s.AddScaled(coef, -x)
	}
	return true
}
