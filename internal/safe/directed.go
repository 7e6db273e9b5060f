package safe

import "math"

const (
	// Epsilon is twice the largest relative error of one operation, which leaves room for second-order terms.
	Epsilon = 0x1p-52
	// MaxInteger is the magnitude up to which a float holds every integer.
	MaxInteger = 0x1p53
)

// twoSum returns a + b as rounded, and exactly what the rounding lost.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	part := sum - a
	return sum, (a - (sum - part)) + (b - part)
}

// twoProduct returns a·b as rounded, and exactly what the rounding lost.
func twoProduct(a, b float64) (product, lost float64) {
	product = float64(a * b) // the conversion forbids fusing it with a later sum
	return product, math.FMA(a, b, -product)
}

// raised returns the float after v if something positive was lost from v.
// Nothing is lost from a zero, and what is lost from an infinity is NaN or of the other sign.
func raised(v, lost float64) float64 {
	bits := int64(math.Float64bits(v))
	step := bits>>63 | 1
	if !(lost > 0) {
		step = 0 // in this form the choice needs no jump, which would be mispredicted half the time
	}
	return math.Float64frombits(uint64(bits + step))
}

// AddUp returns the least float that is at least a + b.
func AddUp(a, b float64) float64 { return raised(twoSum(a, b)) }

// AddDown returns the greatest float that is at most a + b.
func AddDown(a, b float64) float64 { return 0 - AddUp(-a, -b) }

// MulUp returns the least float that is at least a·b.
func MulUp(a, b float64) float64 { return raised(twoProduct(a, b)) }

// MulDown returns the greatest float that is at most a·b.
func MulDown(a, b float64) float64 { return 0 - MulUp(-a, b) }

// DivUp returns the least float that is at least a/b, for a positive b.
func DivUp(a, b float64) float64 {
	quotient := a / b
	return raised(quotient, math.FMA(-quotient, b, a))
}

// DivDown returns the greatest float that is at most a/b, for a positive b.
func DivDown(a, b float64) float64 { return 0 - DivUp(-a, b) }

// SumError bounds the error of a plain floating-point sum of so many products, whose magnitudes add up to size.
func SumError(terms int, size float64) float64 { return float64(terms+1) * Epsilon * size }
