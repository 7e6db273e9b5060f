package presolve

import "math"

const (
	// cancellation is the share of its operands below which a sum is round-off alone.
	cancellation = 1e-12
	// The round-off that large numbers are allowed is capped: a sum that counts as
	// zero is below largestCancelled, and isIntegral scales its margin up to integralScale.
	largestCancelled, integralScale = 1e-9, 1e4
	// roundOff is the share of its largest term that a sum of many rounded numbers may be off by.
	roundOff = 1e-9
	// shortScale is the inverse of a short number's last place.
	shortScale = 1 << 10
	// hugeBound is the magnitude from which a derived bound harms the numerics
	// more than it helps.
	hugeBound = 1e8
	// widestRounding caps the share of a whole step that rounding puts down to
	// round-off, which a huge side would make larger than the step.
	widestRounding = 0.1
	// leastImplying is the smallest coefficient through which a row may stand in for
	// a column's bound: the row's tolerance reaches the column divided by it.
	leastImplying = 1e-3
)

func isFinite(v float64) bool { return v*0 == 0 }

// cleanSum returns a + b, or zero if they cancel but for round-off.
func cleanSum(a, b float64) float64 {
	sum := a + b
	if math.Abs(sum) < cancellation*math.Abs(a) && math.Abs(sum) < largestCancelled {
		return 0
	}
	return sum
}

// updated returns old + change, or zero if they cancel but for the round-off of several eliminations.
func updated(old, change float64) float64 {
	if sum := old + change; math.Abs(sum) > cancelledEntry*math.Abs(old) {
		return sum
	}
	return 0
}

// nearlyEqual is true if a and b differ by round-off alone.
func nearlyEqual(a, b float64) bool { return a == b || math.Abs(a-b) < cancellation*math.Abs(a) }

// isIntegral is true if v is an integer but for round-off.
func isIntegral(v float64) bool {
	return math.Abs(v-math.Round(v)) <= cancellation*min(max(1, math.Abs(v)), integralScale)
}

// isShort is true for an integer or a short binary fraction. Such a number is taken
// to be exact. Any other, such as 0.1, was probably rounded when it was read or computed.
func isShort(v float64) bool { return v*shortScale == math.Trunc(v*shortScale) }

// isMultiple is true if v is an integer multiple of a: exactly if both are short, and otherwise but for round-off.
func isMultiple(v, a float64) bool {
	if isShort(v) && isShort(a) {
		return math.FMA(math.Round(v/a), a, -v) == 0
	}
	return isIntegral(v / a)
}

func isHuge(bound float64) bool { return isFinite(bound) && math.Abs(bound) > hugeBound }
