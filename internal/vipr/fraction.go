package vipr

import (
	"bytes"
	"math/big"
	"strconv"
)

// fraction has a positive bottom, and need not be in lowest terms. Finding those would take most of a check.
type fraction struct{ top, bottom big.Int }

// parse reads p/q, or a decimal with or without an exponent.
func (f *fraction) parse(word []byte) bool {
	if top, bottom, isFraction := bytes.Cut(word, []byte("/")); isFraction {
		return parseInteger(&f.top, top) && parseInteger(&f.bottom, bottom) && f.bottom.Sign() > 0
	}
	f.bottom.SetInt64(1)
	if parseInteger(&f.top, word) {
		return true
	}
	exponent := 0
	if at := bytes.IndexAny(word, "eE"); at >= 0 {
		var err error
		if exponent, err = strconv.Atoi(string(word[at+1:])); err != nil || exponent < -maxExponent || exponent > maxExponent {
			return false
		}
		word = word[:at]
	}
	whole, decimals, _ := bytes.Cut(word, []byte("."))
	if bytes.ContainsAny(decimals, "+-") || !parseInteger(&f.top, append(bytes.Clone(whole), decimals...)) {
		return false
	}
	exponent -= len(decimals)
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		f.bottom.Set(power)
	} else {
		f.top.Mul(&f.top, power)
	}
	return true
}

func parseInteger(n *big.Int, word []byte) bool {
	const chunk, chunkBase = 18, 1e18
	digits := word
	if len(word) > 0 && (word[0] == '-' || word[0] == '+') {
		digits = word[1:]
	}
	if len(digits) == 0 {
		return false
	}
	var part big.Int
	for from, to := 0, (len(digits)-1)%chunk+1; from < len(digits); from, to = to, to+chunk {
		value := int64(0)
		for _, c := range digits[from:to] {
			if c < '0' || c > '9' {
				return false
			}
			value = 10*value + int64(c-'0')
		}
		if from == 0 {
			n.SetInt64(value)
		} else {
			n.Add(n.Mul(n, part.SetInt64(chunkBase)), part.SetInt64(value))
		}
	}
	if word[0] == '-' {
		n.Neg(n)
	}
	return true
}

// maxBits limits a common denominator, which a long sum could otherwise grow without end.
const maxBits = 1 << 22

// commonDenominator is the least multiple of the numbers that it has taken.
type commonDenominator struct{ value, quotient, rest big.Int }

func (d *commonDenominator) reset() { d.value.SetInt64(1) }

// take reports whether the result is within the limit.
func (d *commonDenominator) take(n *big.Int) bool {
	if n.BitLen() == 1 || n.Cmp(&d.value) == 0 {
		return true
	}
	if d.quotient.QuoRem(&d.value, n, &d.rest); d.rest.Sign() != 0 {
		d.value.Mul(&d.value, d.quotient.Quo(n, d.quotient.GCD(nil, nil, n, &d.rest)))
	}
	return d.value.BitLen() <= maxBits
}

// numerator sets n to that of top/bottom over the denominator, which must have taken bottom.
func (d *commonDenominator) numerator(n, top, bottom *big.Int) *big.Int {
	d.quotient.QuoRem(&d.value, bottom, &d.rest)
	return n.Mul(&d.quotient, top)
}
