package miplib

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/whittle/whittle/mip"
)

// scanNumber reads the unsigned decimal number that starts text and returns it
// with its length, which is 0 if there is none. The exponent's letter is E, or
// with fortran also D.
func scanNumber(text []byte, fortran bool) (value float64, length int) {
	mantissa, n := uint64(0), 0
	for ; n < len(text) && text[n]-'0' < 10; n++ {
		mantissa = mantissa*10 + uint64(text[n]-'0')
	}
	digits, exponent := n, 0
	if n < len(text) && text[n] == '.' {
		for n++; n < len(text) && text[n]-'0' < 10; n++ {
			mantissa = mantissa*10 + uint64(text[n]-'0')
		}
		exponent = digits + 1 - n
		digits = n - 1
	}
	if digits == 0 {
		return 0, 0
	}
	letter := n
	if n < len(text) && (text[n]|0x20 == 'e' || fortran && text[n]|0x20 == 'd') {
		if power, size := scanExponent(text[n+1:]); size > 0 {
			exponent += power
			n += 1 + size
		}
	}
	// Both operands are exact, so the one rounding is the right one (Clinger).
	if digits <= 19 && mantissa <= 1<<53 && -22 <= exponent && exponent <= 22 {
		if exponent < 0 {
			return float64(int64(mantissa)) / math.Pow10(-exponent), n
		}
		if exponent == 0 {
			return float64(int64(mantissa)), n
		}
		return float64(int64(mantissa)) * math.Pow10(exponent), n
	}
	return slowNumber(text[:n], letter), n
}

func scanExponent(text []byte) (power, length int) {
	const beyondAnyFloat = 1 << 30
	n := 0
	if n < len(text) && (text[n] == '+' || text[n] == '-') {
		n++
	}
	first := n
	for ; n < len(text) && text[n]-'0' < 10; n++ {
		power = min(power, beyondAnyFloat/10)*10 + int(text[n]-'0')
	}
	if n == first {
		return 0, 0
	}
	if text[0] == '-' {
		power = -power
	}
	return power, n
}

// slowNumber converts a well-formed number whose exponent, if any, is at text[letter].
func slowNumber(text []byte, letter int) float64 {
	var space [32]byte
	plain := append(space[:0], text...)
	if letter < len(plain) {
		plain[letter] = 'e'
	}
	// The one possible error is overflow, for which the value is an infinity.
	value, _ := strconv.ParseFloat(string(plain), 64)
	return value
}

// parseNumber converts a whole token: a decimal number or an infinity, with an optional sign.
func parseNumber(token []byte) (float64, error) {
	unsigned, sign := token, 1.0
	if len(token) > 1 && (token[0] == '-' || token[0] == '+') {
		unsigned, sign = token[1:], float64(','-int(token[0]))
	}
	if value, n := scanNumber(unsigned, true); n == len(unsigned) && n > 0 {
		return sign*value + 0, nil // adding 0 turns -0 into 0
	}
	if isInfinity(unsigned) {
		return sign * math.Inf(1), nil
	}
	return 0, notANumber(token)
}

func isInfinity(word []byte) bool { return is(word, "inf") || is(word, "infinity") }

func notANumber(token []byte) error {
	hint := ""
	switch {
	case bytes.ContainsRune(token, ','):
		hint = "; write a decimal point and no separator for thousands"
	case bytes.ContainsRune(token, '−'):
		hint = "; write the minus sign as a plain hyphen"
	}
	return fmt.Errorf("%q is not a number%s", excerpt(token), hint)
}

// parseCoefficient converts a token that must be finite.
func parseCoefficient(token []byte) (float64, error) {
	value, err := parseNumber(token)
	if math.Abs(value) >= mip.Infinity {
		return 0, infiniteCoefficient(value)
	}
	return value, err
}

func infiniteCoefficient(value float64) error {
	return fmt.Errorf("the value %g counts as infinite, which only a bound or a side may be", value)
}

// widen turns a huge bound into a true infinity.
func widen(bound float64) float64 {
	if math.Abs(bound) >= mip.Infinity {
		return math.Copysign(math.Inf(1), bound)
	}
	return bound
}

func parseFinite(token []byte) (float64, error) {
	value, err := parseNumber(token)
	if math.IsInf(value, 0) {
		return 0, fmt.Errorf("the value %s is not finite", excerpt(token))
	}
	return value, err
}
