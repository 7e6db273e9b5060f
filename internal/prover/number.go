package prover

import (
	"math"
	"math/big"
	"strconv"
)

// decimal returns the shortest decimal that reads as v, or nil for an infinity.
func decimal(v float64) *big.Rat {
	if math.IsInf(v, 0) {
		return nil
	}
	if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return big.NewRat(int64(v), 1)
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return exact
}

// binary returns the finite v itself.
func binary(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

func nearest(v *big.Rat) float64 {
	f, _ := v.Float64()
	return f
}

// ratio returns about a/b, for integers of any size.
func ratio(a, b *big.Int) float64 {
	if a.IsInt64() && b.IsInt64() {
		return float64(a.Int64()) / float64(b.Int64())
	}
	x := new(big.Float).SetPrec(53).SetInt(a)
	f, _ := x.Quo(x, new(big.Float).SetPrec(53).SetInt(b)).Float64()
	return f
}

// toBits rounds v to so many significant bits.
func toBits(v float64, bits int) float64 {
	fraction, exponent := math.Frexp(v)
	return math.Ldexp(math.Round(math.Ldexp(fraction, bits)), exponent-bits)
}

func floor(v *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(v.Num(), v.Denom())) }

func ceil(v *big.Rat) *big.Rat { return negated(floor(negated(v))) }

func negated(v *big.Rat) *big.Rat { return new(big.Rat).Neg(v) }

func one() *big.Rat { return big.NewRat(1, 1) }

// widenToMultiple makes n the least common multiple of itself and divisor.
func widenToMultiple(n, divisor *big.Int) {
	var part big.Int
	if part.Rem(n, divisor).Sign() != 0 {
		n.Mul(n, part.Quo(divisor, part.GCD(nil, nil, n, divisor)))
	}
}

// fractionWriter writes fractions over one denominator in lowest terms, which VIPR's own checker needs.
type fractionWriter struct {
	// The denominator is odd·2^twos. Mostly odd is 1, and no divisor has to be looked for.
	odd                 big.Int
	twos                uint
	top, bottom, common big.Int
}

func (w *fractionWriter) setDenominator(denominator *big.Int) {
	w.twos = denominator.TrailingZeroBits()
	w.odd.Rsh(denominator, w.twos)
}

// append writes numerator, which must not be 0, over the denominator.
func (w *fractionWriter) append(text []byte, numerator *big.Int) []byte {
	shared := min(numerator.TrailingZeroBits(), w.twos)
	w.top.Rsh(numerator, shared)
	w.bottom.Set(&w.odd)
	if w.odd.BitLen() > 1 {
		w.common.GCD(nil, nil, &w.top, &w.odd)
		w.top.Quo(&w.top, &w.common)
		w.bottom.Quo(&w.bottom, &w.common)
	}
	text = appendInteger(text, &w.top)
	if w.bottom.Lsh(&w.bottom, w.twos-shared).BitLen() > 1 {
		text = appendInteger(append(text, '/'), &w.bottom)
	}
	return text
}

func appendInteger(text []byte, n *big.Int) []byte {
	if n.IsInt64() {
		return strconv.AppendInt(text, n.Int64(), 10)
	}
	return n.Append(text, 10)
}
