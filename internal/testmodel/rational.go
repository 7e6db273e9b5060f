package testmodel

import (
	"cmp"
	"math"
	"math/big"
)

// smallLimit bounds the parts of a small rational, so that a sum of two products fits in an int64.
const smallLimit = 1 << 31

// rational is an exact, immutable number: num/den in lowest terms while both
// are small, and otherwise large. Small numbers cost no allocation.
type rational struct {
	num, den int64
	large    *big.Rat
}

func integral(n int64) rational { return fraction(n, 1) }

// fraction returns num/den for a positive den.
func fraction(num, den int64) rational {
	if den != 1 {
		a, b := max(num, -num), den
		for b != 0 {
			a, b = b, a%b
		}
		num, den = num/a, den/a
	}
	if max(num, -num, den) >= smallLimit {
		return rational{large: big.NewRat(num, den)}
	}
	return rational{num: num, den: den}
}

// exactly returns the value of the finite float v.
func exactly(v float64) rational {
	const scale = 16
	if scaled := v * scale; scaled == math.Trunc(scaled) && math.Abs(v) < smallLimit {
		return fraction(int64(scaled), scale)
	}
	return fromBig(new(big.Rat).SetFloat64(v))
}

// simplest returns the first convergent of v's continued fraction that is within
// round-off of it, or if none is small, the value of v.
func simplest(v float64) rational {
	const roundOff = 1e-13
	size := math.Abs(v)
	num, den, lastNum, lastDen := 1.0, 0.0, 0.0, 1.0
	for rest := size; ; {
		term := math.Floor(rest)
		num, den, lastNum, lastDen = term*num+lastNum, term*den+lastDen, num, den
		if !(max(num, den) < smallLimit) {
			return exactly(v)
		}
		if math.Abs(num-size*den) <= roundOff*size*den {
			return rational{num: int64(math.Copysign(num, v)), den: int64(den)}
		}
		rest = 1 / (rest - term)
	}
}

func fromBig(r *big.Rat) rational {
	if r.Num().BitLen() < 32 && r.Denom().BitLen() < 32 {
		return rational{num: r.Num().Int64(), den: r.Denom().Int64()}
	}
	return rational{large: r}
}

func (a rational) big() *big.Rat {
	if a.large != nil {
		return a.large
	}
	return big.NewRat(a.num, a.den)
}

func (a rational) add(b rational) rational {
	if a.large != nil || b.large != nil {
		return fromBig(new(big.Rat).Add(a.big(), b.big()))
	}
	return fraction(a.num*b.den+b.num*a.den, a.den*b.den)
}

func (a rational) mul(b rational) rational {
	if a.large != nil || b.large != nil {
		return fromBig(new(big.Rat).Mul(a.big(), b.big()))
	}
	return fraction(a.num*b.num, a.den*b.den)
}

func (a rational) neg() rational {
	if a.large != nil {
		return rational{large: new(big.Rat).Neg(a.large)}
	}
	return rational{num: -a.num, den: a.den}
}

func (a rational) inverse() rational {
	if a.large != nil {
		return rational{large: new(big.Rat).Inv(a.large)}
	}
	return rational{num: a.den * int64(a.sign()), den: max(a.num, -a.num)}
}

func (a rational) sub(b rational) rational { return a.add(b.neg()) }
func (a rational) div(b rational) rational { return a.mul(b.inverse()) }

func (a rational) sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.num, 0)
}

func (a rational) compare(b rational) int {
	if a.large != nil || b.large != nil {
		return a.big().Cmp(b.big())
	}
	return cmp.Compare(a.num*b.den, b.num*a.den)
}

func (a rational) floor() rational {
	if a.large != nil {
		return fromBig(new(big.Rat).SetInt(new(big.Int).Div(a.large.Num(), a.large.Denom())))
	}
	if a.num < 0 {
		return integral((a.num - a.den + 1) / a.den)
	}
	return integral(a.num / a.den)
}

func (a rational) float() float64 {
	if a.large != nil {
		v, _ := a.large.Float64()
		return v
	}
	return float64(a.num) / float64(a.den)
}
